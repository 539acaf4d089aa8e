"""Sharing jobs out as the arena shares games: to a process for each core, or to a Dask cluster."""

import asyncio
import contextlib
import os
from collections.abc import AsyncIterator, Awaitable, Callable, Iterable
from functools import partial
from typing import Any, Self, TypeVar

from bot.lab.arena import cluster
from bot.lab.arena.child import Child
from bot.lab.arena.dispatch import dispatch
from bot.lab.arena.processes import lower_priority
from bot.play.agents.forewarn import usable_cores
from bot.play.network.threads import one_blas_thread

Key = TypeVar("Key")
Answer = TypeVar("Answer")
_Job = Callable[[], Any]
_Worker = Callable[[_Job], Awaitable[Any]]
_NAME = "a self-play process"


class JobRunner:
    def __init__(self, low_priority: bool = False) -> None:
        self._low_priority = low_priority

    async def __aenter__(self) -> Self:
        if self._low_priority:
            lower_priority(os.getpid())
        return self

    async def __aexit__(self, *_: object) -> None:
        pass

    async def play(self, job: _Job) -> Any:
        with one_blas_thread():
            return job()


def _run_in_child(job: _Job) -> Any:
    """A task for a cluster. A job holds the GIL, so on a worker's own threads all would share one core."""

    async def run() -> Any:
        async with Child(JobRunner(), _NAME) as child:
            return await child.play(job)

    return asyncio.run(run())


class JobPool:
    def __init__(self, workers: list[_Worker]) -> None:
        self._workers = workers

    async def run(
        self, jobs: Iterable[tuple[Key, Callable[[], Answer]]], record: Callable[[Key, Answer], None]
    ) -> None:
        """Jobs must pickle, and give the same answer wherever they run. Each is recorded once."""

        async def run_one(worker: _Worker, keyed: tuple[Key, Callable[[], Answer]]) -> None:
            key, job = keyed
            record(key, await worker(job))

        # The workers stay open from one call to the next.
        await dispatch(jobs, [contextlib.nullcontext(it) for it in self._workers], run_one)


@contextlib.asynccontextmanager
async def open_job_pool(
    jobs: int | None, scheduler: str | None, low_priority: bool = False
) -> AsyncIterator[JobPool]:
    async with contextlib.AsyncExitStack() as stack:
        if scheduler is not None:
            remote = await stack.enter_async_context(cluster.connect(scheduler))
            yield JobPool(
                [lambda job: remote.run(partial(_run_in_child, job))] * (jobs or await remote.threads())
            )
        else:
            children = [Child(JobRunner(low_priority), _NAME) for _ in range(jobs or usable_cores())]
            yield JobPool([(await stack.enter_async_context(child)).play for child in children])
