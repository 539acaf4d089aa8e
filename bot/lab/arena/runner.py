"""Sharing games out among workers: one to a core on this machine, or one to a thread of a cluster."""

import asyncio
import itertools
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from bot.client.local.install import showdown_dir
from bot.errors import ForewarnError
from bot.lab.arena import cluster
from bot.lab.arena.child import Plays
from bot.lab.arena.dispatch import dispatch
from bot.lab.arena.games import Game, Result
from bot.lab.arena.match import Match
from bot.lab.arena.worker import GameWorker
from bot.play.agents.forewarn import usable_cores

_MOST_VOID_IN_A_ROW = 3
# Enough games to outweigh the cost of handing them over. On a cluster that includes starting processes.
# Each is for games that are played unwatched on the engine, and then for any others.
_LOCAL_BATCH = (100, 1)
_CLUSTER_BATCH = (2000, 6)


async def play_matches(
    matches: Sequence[Match],
    record: Callable[[Result], None],
    jobs: int | None = None,
    scheduler: str | None = None,
) -> None:
    """Call `record` with each result. It must add it to its match, which says what is still to play."""
    cores = max(match.first_game.cores for match in matches)
    if scheduler is not None:
        async with cluster.connect(scheduler) as remote:
            workers = [remote] * (jobs or max(1, await remote.threads() // cores))
            await play_batches(_batches(matches, _CLUSTER_BATCH), workers, record)
        return
    if any(match.first_game.referee != "engine" for match in matches):
        await asyncio.to_thread(showdown_dir)
    count = jobs or max(1, usable_cores() // cores)
    await play_batches(_batches(matches, _LOCAL_BATCH), [GameWorker() for _ in range(count)], record)


def _batches(matches: Sequence[Match], sizes: tuple[int, int]) -> Iterator[list[Game]]:
    for match in matches:
        games, first = match.unplayed(), match.first_game
        quick = first.referee == "engine" and first.blind and not first.conditions.keep_logs
        while batch := list(itertools.islice(games, sizes[0] if quick else sizes[1])):
            yield batch


async def play_batches(
    batches: Iterator[list[Game]],
    workers: Sequence[Plays[list[Game], list[Result]]],
    record: Callable[[Result], None],
) -> None:
    void_streaks: Counter[tuple[str, str]] = Counter()

    async def play(worker: Plays[list[Game], list[Result]], batch: list[Game]) -> None:
        for result in await worker.play(batch):
            record(result)
            streak = void_streaks[result.players] = void_streaks[result.players] + 1 if result.void else 0
            if streak >= _MOST_VOID_IN_A_ROW:
                loser = result.players[int(result.winner == 0)]
                raise ForewarnError(
                    f"{loser} crashed, fell silent or broke a limit in {streak} games running"
                )

    await dispatch(batches, workers, play)
