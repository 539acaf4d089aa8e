"""Searching in the calling process, for a caller that already has a process for each core."""

import asyncio
import time
from collections.abc import Sequence

from bot.play.agents.schedule import is_settled
from bot.play.agents.sliced_search import SlicedSearch, warm_up
from bot.play.agents.task import Report, Task
from bot.play.network.threads import one_blas_thread

# The event loop gets a turn this often.
_SLICE_SECONDS = 0.01


class InlinePool:
    """A `WorkerPool` without workers. Only a search's own slices count towards its target."""

    size = 1

    @property
    def pids(self) -> list[int]:
        return []

    async def start(self) -> None:
        warm_up()

    async def search(self, tasks: Sequence[Task], target: float, deadline: float) -> dict[int, Report]:
        (task,) = tasks
        left = (deadline if task.iterations else target) - time.monotonic()
        spent = 0.0
        search = SlicedSearch(task)
        try:
            while True:
                start = time.monotonic()
                with one_blas_thread():
                    report = search.think(min(_SLICE_SECONDS, left - spent, deadline - start))
                spent += time.monotonic() - start
                settled = not task.iterations and is_settled([report], spent, left - spent)
                if report.finished or settled or spent >= left or time.monotonic() >= deadline:
                    return {0: report}
                await asyncio.sleep(0)
        finally:
            search.close()

    async def close(self) -> None:
        """There is nothing to release."""
