"""A worker that can play any game, with whichever referee it needs."""

import asyncio
import contextlib
from collections.abc import Callable
from typing import Self

from bot.lab.arena.child import Child, Plays
from bot.lab.arena.games import Game, RefereeName, Result
from bot.lab.arena.referees.engine import EngineReferee
from bot.lab.arena.referees.live import LiveReferee
from bot.lab.arena.referees.simulator import SimulatorReferee

_REFEREES: dict[RefereeName, Callable[[], Plays[Game, Result]]] = {
    "engine": EngineReferee,
    "showdown": SimulatorReferee,
    "live": LiveReferee,
}


class Referees:
    """Opens each kind of referee when a game first needs it."""

    async def __aenter__(self) -> Self:
        self._stack = contextlib.AsyncExitStack()
        self._opened: dict[RefereeName, Plays[Game, Result]] = {}
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._stack.aclose()

    async def play(self, games: list[Game]) -> list[Result]:
        referee = games[0].referee
        if referee not in self._opened:
            self._opened[referee] = await self._stack.enter_async_context(_REFEREES[referee]())
        return [await self._opened[referee].play(game) for game in games]


class GameWorker:
    """Plays batches of games of one match, each game after the other."""

    async def __aenter__(self) -> Self:
        self._stack = contextlib.AsyncExitStack()
        self._here = await self._stack.enter_async_context(Referees())
        self._apart: Child[list[Game], list[Result]] | None = None
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._stack.aclose()

    async def play(self, games: list[Game]) -> list[Result]:
        # Live players have processes of their own already.
        if games[0].referee == "live":
            return await self._here.play(games)
        if self._apart is None:
            self._apart = await self._stack.enter_async_context(Child(Referees(), "a referee's process"))
        return await self._apart.play(games)


def play_batch(games: list[Game]) -> list[Result]:
    """A task for a cluster. It keeps nothing between calls, so it can be run again anywhere."""

    async def play() -> list[Result]:
        async with GameWorker() as worker:
            return await worker.play(games)

    return asyncio.run(play())
