"""Keeps the sets of the formats in play up to date, or says that they are old.

Run as a program, it refreshes one format. That takes many seconds of Python, so the service never does it in
its own process.
"""

import asyncio
import contextlib
import os
import sys
import time

from bot.client.local.node import apart_from_terminal
from bot.client.showdown.battle import Battle
from bot.client.showdown.listener import BattleListener
from bot.client.showdown.protocol import one_line
from bot.logs import get_logger
from engine.formats import FORMATS
from sets_db.errors import SetsError
from sets_db.format_facts import has_published_data

log = get_logger(__name__)

CHECK_SECONDS = 86400.0
_LONGEST_REFRESH = 900.0
_REFRESHED = "refreshed"


class SetsKeeper(BattleListener):
    """Looks at a format when a game begins in it, and at most once a day."""

    def __init__(self, *, downloads: bool, is_local: bool) -> None:
        self.downloads = downloads
        # Stands in for the sites that publish the sets.
        self.mirror = ""
        # A server on this machine is the pinned one, which the built-in sets were made from.
        self._is_local = is_local
        self._checked_at: dict[str, float] = {}
        self._due: asyncio.Queue[str] = asyncio.Queue()

    def began(self, battle: Battle, resumed: bool) -> None:
        name, now = battle.format.id, time.monotonic()
        if now >= self._checked_at.get(name, -CHECK_SECONDS) + CHECK_SECONDS:
            self._checked_at[name] = now
            self._due.put_nowait(name)

    async def run(self) -> None:
        while True:
            format_id = await self._due.get()
            if not has_published_data(FORMATS[format_id]):
                continue
            if self.downloads:
                await self._refresh(format_id)
            with contextlib.suppress(SetsError):
                await asyncio.to_thread(self._warn_if_old, format_id)

    async def _refresh(self, format_id: str) -> None:
        try:
            status, said = await _run_child(format_id, self.mirror)
        except OSError as error:
            status, said = 1, error.strerror or "it took too long"
        if status:
            log.warning("cannot refresh the sets; the old ones stay", format=format_id, cause=said)
        elif said == _REFRESHED:
            log.info("sets refreshed", format=format_id)

    def _warn_if_old(self, format_id: str) -> None:
        from sets_db.sources.refresh import STALE_AFTER, data_age

        age, remedy = data_age(FORMATS[format_id]), f"forewarn sets update --format {format_id}"
        if age is None and not self._is_local:
            log.warning(
                "playing with the built-in sets, which may be out of date", format=format_id, remedy=remedy
            )
        elif age is not None and age >= STALE_AFTER:
            log.warning("the sets are old", format=format_id, days=age.days, remedy=remedy)


async def _run_child(format_id: str, mirror: str) -> tuple[int, str]:
    """Its exit status and its last line."""
    child = await asyncio.create_subprocess_exec(
        *(sys.executable, "-P", "-m", __name__, format_id, mirror),
        stdin=asyncio.subprocess.DEVNULL,
        stdout=asyncio.subprocess.PIPE,
        stderr=asyncio.subprocess.STDOUT,
        **apart_from_terminal(),
    )
    try:
        output, _ = await asyncio.wait_for(child.communicate(), _LONGEST_REFRESH)
    finally:
        if child.returncode is None:
            with contextlib.suppress(ProcessLookupError):
                child.kill()
        status = await child.wait()
    return status, one_line(output.decode(errors="replace").strip().rpartition("\n")[2])


def _main(format_id: str, mirror: str) -> None:
    from sets_db.sources.refresh import refresh_if_stale

    if hasattr(os, "nice"):
        os.nice(10)
    try:
        if refresh_if_stale(FORMATS[format_id], mirror or None):
            print(_REFRESHED)
    except SetsError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    _main(*sys.argv[1:])
