"""Keeping several hands busy from one stream of tasks."""

import asyncio
from collections.abc import Awaitable, Callable, Iterable
from contextlib import AbstractAsyncContextManager
from typing import TypeVar

_Hand = TypeVar("_Hand")
_Task = TypeVar("_Task")


async def share_out(
    tasks: Iterable[_Task],
    hands: Iterable[AbstractAsyncContextManager[_Hand]],
    do: Callable[[_Hand, _Task], Awaitable[None]],
) -> None:
    """A task is drawn only when a hand is free, so it may depend on what has been done by then.

    Hands open and close side by side. The first failure stops them all, and is raised.
    """
    waiting = iter(tasks)

    async def keep_busy(hand: AbstractAsyncContextManager[_Hand]) -> None:
        async with hand as opened:
            for task in waiting:
                await do(opened, task)

    try:
        async with asyncio.TaskGroup() as group:
            for hand in hands:
                group.create_task(keep_busy(hand))
    except ExceptionGroup as failures:
        raise failures.exceptions[0] from None
