"""Sharing jobs out as the arena shares games: to a process for each core, or to a Dask cluster."""

import asyncio
import contextlib
from collections.abc import AsyncIterator, Awaitable, Callable, Iterable
from functools import partial
from typing import Any, Self, TypeVar

from bot.lab.arena import cluster
from bot.lab.arena.child import Child
from bot.lab.arena.sharing import share_out
from bot.play.agents.forewarn import usable_cores
from bot.play.network.threads import one_blas_thread

Key = TypeVar("Key")
Answer = TypeVar("Answer")
_Job = Callable[[], Any]
_Doer = Callable[[_Job], Awaitable[Any]]
_NAME = "a self-play process"


class _Hand:
    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        pass

    async def play(self, job: _Job) -> Any:
        with one_blas_thread():
            return job()


def _do_apart(job: _Job) -> Any:
    """A task for a cluster. A job holds the GIL, so on a worker's own threads all would share one core."""

    async def do() -> Any:
        async with Child(_Hand(), _NAME) as child:
            return await child.play(job)

    return asyncio.run(do())


class Crew:
    def __init__(self, hands: list[_Doer]) -> None:
        self._hands = hands

    async def share(
        self, jobs: Iterable[tuple[Key, Callable[[], Answer]]], record: Callable[[Key, Answer], None]
    ) -> None:
        """Jobs must pickle, and give the same answer wherever they run. Each is recorded once."""

        async def do(hand: _Doer, keyed: tuple[Key, Callable[[], Answer]]) -> None:
            key, job = keyed
            record(key, await hand(job))

        # The hands stay open from one call to the next.
        await share_out(jobs, [contextlib.nullcontext(hand) for hand in self._hands], do)


@contextlib.asynccontextmanager
async def gather_crew(jobs: int | None, scheduler: str | None) -> AsyncIterator[Crew]:
    async with contextlib.AsyncExitStack() as stack:
        if scheduler is not None:
            remote = await stack.enter_async_context(cluster.connect(scheduler))
            yield Crew([lambda job: remote.run(partial(_do_apart, job))] * (jobs or await remote.threads()))
        else:
            children = [Child(_Hand(), _NAME) for _ in range(jobs or usable_cores())]
            yield Crew([(await stack.enter_async_context(child)).play for child in children])
