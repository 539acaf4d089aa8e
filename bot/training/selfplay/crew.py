"""Sharing jobs out as the arena shares games: to a process for each core, or to a Dask cluster."""

import asyncio
import contextlib
from collections.abc import AsyncIterator, Callable, Iterable
from functools import partial
from typing import Any, Self, TypeVar

from bot.agents.forewarn import usable_cores
from bot.arena import cluster
from bot.arena.child import Child
from bot.network.threads import one_blas_thread

Key = TypeVar("Key")
Answer = TypeVar("Answer")


def _do(job: Callable[[], Answer]) -> Answer:
    with one_blas_thread():
        return job()


class _Hand:
    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        pass

    async def play(self, job: Callable[[], Any]) -> Any:
        return job()


class Crew:
    def __init__(self, hands: list[Callable[[Callable[[], Any]], Any]]) -> None:
        self._hands = hands

    async def share(
        self, jobs: Iterable[tuple[Key, Callable[[], Answer]]], record: Callable[[Key, Answer], None]
    ) -> None:
        """Jobs must pickle, and give the same answer wherever they run. Each is recorded once."""
        waiting = iter(jobs)

        async def keep_busy(hand: Callable[[Callable[[], Any]], Any]) -> None:
            for key, job in waiting:
                record(key, await hand(partial(_do, job)))

        try:
            async with asyncio.TaskGroup() as group:
                for hand in self._hands:
                    group.create_task(keep_busy(hand))
        except ExceptionGroup as failures:
            raise failures.exceptions[0] from None


@contextlib.asynccontextmanager
async def gather_crew(jobs: int | None, scheduler: str | None) -> AsyncIterator[Crew]:
    async with contextlib.AsyncExitStack() as stack:
        if scheduler is not None:
            remote = await stack.enter_async_context(cluster.connect(scheduler))
            yield Crew([remote.run] * (jobs or await remote.threads()))
        else:
            children = [Child(_Hand(), "a self-play process") for _ in range(jobs or usable_cores())]
            yield Crew([(await stack.enter_async_context(child)).play for child in children])
