"""Sharing games out among tables, one table to a core."""

import asyncio
import contextlib
from collections import Counter
from collections.abc import Callable, Iterator

from bot.arena.child import Child, Plays
from bot.arena.games import Game, Result
from bot.arena.live import LiveTable
from bot.arena.simulator import SimulatorTable
from bot.errors import ForewarnError
from bot.local.install import showdown_dir

_MOST_VOID_IN_A_ROW = 3


async def play_games(games: Iterator[Game], tables: int, record: Callable[[Result], None]) -> None:
    """Call `record` as each game ends. `games` is read as tables come free, so it may depend on results."""
    await asyncio.to_thread(showdown_dir)
    void_streaks: Counter[tuple[str, str]] = Counter()

    async def keep_table() -> None:
        async with contextlib.AsyncExitStack() as stack:
            opened: dict[bool, Plays[Game, Result]] = {}
            for game in games:
                if game.live not in opened:
                    table = LiveTable() if game.live else Child(SimulatorTable(), "a simulator table")
                    opened[game.live] = await stack.enter_async_context(table)
                result = await opened[game.live].play(game)
                record(result)
                void_streaks[result.players] = void_streaks[result.players] + 1 if result.void else 0
                if void_streaks[result.players] >= _MOST_VOID_IN_A_ROW:
                    loser = result.players[int(result.winner == 0)]
                    raise ForewarnError(
                        f"{loser} crashed or fell silent in {_MOST_VOID_IN_A_ROW} games running"
                    )

    try:
        async with asyncio.TaskGroup() as group:
            for _ in range(tables):
                group.create_task(keep_table())
    except ExceptionGroup as failures:
        raise failures.exceptions[0] from None
