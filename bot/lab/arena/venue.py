"""A place where any game can be played."""

import asyncio
import contextlib
from collections.abc import Callable
from typing import Self

from bot.lab.arena.child import Child, Plays
from bot.lab.arena.games import Game, Referee, Result
from bot.lab.arena.live import LiveTable
from bot.lab.arena.playouts import EngineTable
from bot.lab.arena.simulator import SimulatorTable

_TABLES: dict[Referee, Callable[[], Plays[Game, Result]]] = {
    "engine": EngineTable,
    "showdown": SimulatorTable,
    "live": LiveTable,
}


class _Tables:
    """Opens each kind of table when a game first needs it."""

    async def __aenter__(self) -> Self:
        self._stack = contextlib.AsyncExitStack()
        self._opened: dict[Referee, Plays[Game, Result]] = {}
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._stack.aclose()

    async def play(self, games: list[Game]) -> list[Result]:
        referee = games[0].referee
        if referee not in self._opened:
            self._opened[referee] = await self._stack.enter_async_context(_TABLES[referee]())
        return [await self._opened[referee].play(game) for game in games]


class Venue:
    """Plays batches of games of one match, each game after the other."""

    async def __aenter__(self) -> Self:
        self._stack = contextlib.AsyncExitStack()
        self._here = await self._stack.enter_async_context(_Tables())
        self._apart: Child[list[Game], list[Result]] | None = None
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._stack.aclose()

    async def play(self, games: list[Game]) -> list[Result]:
        # Live players have processes of their own already.
        if games[0].referee == "live":
            return await self._here.play(games)
        if self._apart is None:
            self._apart = await self._stack.enter_async_context(Child(_Tables(), "a table's process"))
        return await self._apart.play(games)


def play_batch(games: list[Game]) -> list[Result]:
    """A task for a cluster. It keeps nothing between calls, so it can be run again anywhere."""

    async def play() -> list[Result]:
        async with Venue() as venue:
            return await venue.play(games)

    return asyncio.run(play())
