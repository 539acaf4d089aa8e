"""A bot's process: started in time, stopped between its turns, and held to its share of the machine."""

import asyncio
import contextlib
import os
import signal
import sys
from asyncio.subprocess import PIPE, Process
from collections.abc import Sequence
from tempfile import TemporaryDirectory
from typing import Self

import psutil

from bot.client.local.node import apart_from_terminal
from bot.client.stdio.protocol import OWN_TEAM, READY
from bot.errors import ForewarnError
from bot.lab.arena.contestants import Contestant
from bot.lab.arena.games import Ending
from bot.lab.arena.processes import cpu_seconds, end_with_its_group, family
from bot.lab.arena.stdio.sandbox import confined, scratch_environment

START_SECONDS = 60.0
MOST_LINES = 64
LONGEST_LINE = 64 << 10
MOST_THREADS = 256
MOST_MEMORY = 14 << 30
# Looking for a bot's processes costs more than some decisions do.
_TURNS_BETWEEN_CENSUSES = 10
_EXIT_SECONDS = 5.0


class RuleBrokenError(Exception):
    """The bot in this seat loses the game."""

    def __init__(self, seat: int, reason: str, ending: Ending = "crash") -> None:
        super().__init__(reason)
        self.seat = seat
        self.ending = ending


class BotProcess:
    """Plays a series of games in one seat. Its standard error is ours."""

    def __init__(
        self, contestant: Contestant, seat: int, process: Process, scratch: TemporaryDirectory[str]
    ) -> None:
        self.contestant = contestant
        self.seat = seat
        self.games_played = 0
        # Packed, if it brought one.
        self.own_team = ""
        self._process = process
        self._scratch = scratch
        self._family: list[psutil.Process] = []
        self._turns = 0
        self._lines_read = 0

    @classmethod
    async def start(cls, contestant: Contestant, seat: int) -> Self:
        scratch = TemporaryDirectory(prefix="forewarn-bot-", ignore_cleanup_errors=True)
        try:
            process = await asyncio.create_subprocess_exec(
                *confined(contestant.command),
                stdin=PIPE,
                stdout=PIPE,
                env=scratch_environment(scratch.name),
                limit=LONGEST_LINE,
                **apart_from_terminal(),
            )
        except OSError as error:
            scratch.cleanup()
            raise ForewarnError(f"cannot run {contestant.name}: {error.strerror}") from error
        return cls(contestant, seat, process, scratch)

    async def wait_until_ready(self) -> None:
        try:
            async with asyncio.timeout(START_SECONDS):
                while (line := await self.read_line()) != READY and not line.startswith(OWN_TEAM):
                    pass
        except TimeoutError:
            raise RuleBrokenError(
                self.seat, f"it was not ready within {START_SECONDS:g} seconds", "timer"
            ) from None
        self.own_team = line.removeprefix(OWN_TEAM) if line != READY else ""
        self.stop()

    @property
    def cpu_seconds(self) -> float:
        return cpu_seconds(self._process.pid)

    def send(self, lines: Sequence[str]) -> None:
        assert self._process.stdin
        if not self._process.stdin.is_closing():
            self._process.stdin.write("".join(f"{line}\n" for line in lines).encode())

    async def read_line(self) -> str:
        assert self._process.stdout
        try:
            line = await self._process.stdout.readline()
        except ValueError:
            raise RuleBrokenError(self.seat, f"it wrote a line of more than {LONGEST_LINE} bytes") from None
        if not line:
            raise RuleBrokenError(self.seat, "it ended, or closed its output")
        self._lines_read += 1
        if self._lines_read > MOST_LINES:
            raise RuleBrokenError(self.seat, f"it wrote more than {MOST_LINES} lines for one decision")
        return line.decode(errors="replace").strip()

    def stop(self) -> None:
        """As a container is paused: the process group, and the descendants that have left it."""
        if sys.platform != "win32":
            self._signal_group(signal.SIGSTOP)
        if self._turns % _TURNS_BETWEEN_CENSUSES == 0:
            self._take_census()
        self._turns += 1
        self._lines_read = 0
        for process in self._family:
            with contextlib.suppress(psutil.Error):
                process.suspend()

    def resume(self) -> None:
        for process in self._family:
            with contextlib.suppress(psutil.Error):
                process.resume()
        if sys.platform != "win32":
            self._signal_group(signal.SIGCONT)

    async def close(self) -> None:
        assert self._process.stdin
        try:
            self.resume()
            self._process.stdin.close()
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(self._process.wait(), _EXIT_SECONDS)
        finally:
            for process in self._family:
                with contextlib.suppress(psutil.Error):
                    process.kill()
            end_with_its_group(self._process)
            self._scratch.cleanup()
            # Output that nobody reads would keep its pipe, and so the wait, from ending.
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(self._process.communicate(), _EXIT_SECONDS)

    def _signal_group(self, number: int) -> None:
        with contextlib.suppress(OSError):
            os.killpg(self._process.pid, number)

    def _take_census(self) -> None:
        self._family = family(self._process.pid)
        threads = memory = 0
        for process in self._family:
            with contextlib.suppress(psutil.Error):
                threads += process.num_threads()
                memory += process.memory_info().rss
        if threads > MOST_THREADS:
            raise RuleBrokenError(
                self.seat, f"it has {threads} processes and threads, of {MOST_THREADS} allowed"
            )
        if memory > MOST_MEMORY:
            raise RuleBrokenError(
                self.seat, f"it holds {memory >> 20} MiB of memory, of {MOST_MEMORY >> 20} allowed"
            )
