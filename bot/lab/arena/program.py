"""An outside program that logs in to the local server and accepts challenges."""

import asyncio
import os
import tempfile
from typing import NoReturn, Self
from urllib.parse import urlsplit

from bot.client.local.node import apart_from_terminal
from bot.errors import ForewarnError
from bot.lab.arena.child import StoppedError
from bot.lab.arena.games import Game
from bot.lab.arena.processes import cpu_seconds, end_with_its_group

_TAIL_BYTES = 2000


class Program:
    def __init__(self, game: Game, seat: int, url: str) -> None:
        self._contestant = game.players[seat]
        self._values = {
            "{url}": url,
            "{port}": str(urlsplit(url).port),
            "{name}": self._contestant.username(seat),
            "{format}": game.conditions.format_id,
        }

    async def __aenter__(self) -> Self:
        command = list(self._contestant.command)
        for placeholder, value in self._values.items():
            command = [word.replace(placeholder, value) for word in command]
        self._output = tempfile.TemporaryFile("a+b")  # noqa: SIM115
        try:
            self._process = await asyncio.create_subprocess_exec(
                *command,
                stdin=asyncio.subprocess.DEVNULL,
                stdout=self._output,
                stderr=self._output,
                **apart_from_terminal(),
            )
        except OSError as error:
            self._output.close()
            raise ForewarnError(f"cannot run {self._contestant.name}: {error.strerror}") from error
        return self

    async def __aexit__(self, *_: object) -> None:
        end_with_its_group(self._process)
        await self._process.wait()
        self._output.close()

    @property
    def running(self) -> bool:
        return self._process.returncode is None

    @property
    def cpu_seconds(self) -> float:
        return cpu_seconds(self._process.pid) if self.running else 0.0

    async def watch(self) -> NoReturn:
        """Raise when it ends by itself."""
        status = await self._process.wait()
        self._output.seek(max(0, self._output.seek(0, os.SEEK_END) - _TAIL_BYTES))
        last_words = self._output.read().decode(errors="replace").strip().rpartition("\n")[2][:300]
        said = f": {''.join(filter(str.isprintable, last_words))}" if last_words else ""
        raise StoppedError(f"{self._contestant.name} stopped with status {status}{said}")
