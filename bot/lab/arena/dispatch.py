"""Keeping several workers busy from one stream of tasks."""

import asyncio
from collections.abc import Awaitable, Callable, Iterable
from contextlib import AbstractAsyncContextManager
from typing import TypeVar

_Worker = TypeVar("_Worker")
_Task = TypeVar("_Task")


async def dispatch(
    tasks: Iterable[_Task],
    workers: Iterable[AbstractAsyncContextManager[_Worker]],
    run: Callable[[_Worker, _Task], Awaitable[None]],
) -> None:
    """A task is drawn only when a worker is free, so it may depend on what has been done by then.

    Workers open and close side by side. The first failure stops them all, and is raised.
    """
    waiting = iter(tasks)

    async def keep_busy(worker: AbstractAsyncContextManager[_Worker]) -> None:
        async with worker as opened:
            for task in waiting:
                await run(opened, task)

    try:
        async with asyncio.TaskGroup() as group:
            for worker in workers:
                group.create_task(keep_busy(worker))
    except ExceptionGroup as failures:
        raise failures.exceptions[0] from None
