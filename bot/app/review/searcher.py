"""The search as reviews and analyses use it: by the clock, or repeatably by a count."""

import contextlib
from collections.abc import AsyncIterator
from dataclasses import dataclass
from typing import Final

from bot.lab.arena.processes import lower_priority
from bot.play.agents.forewarn import ForewarnAgent, ForewarnOptions, usable_cores
from bot.play.agents.inline import InlinePool
from bot.play.agents.pool import WorkerPool
from engine import COMPILED

# About what one core of a laptop does.
ITERATIONS_PER_MS: Final = 100 if COMPILED else 2


@dataclass(frozen=True)
class Searcher:
    agent: ForewarnAgent
    pool: WorkerPool | InlinePool
    think_ms: int
    seed: int | None


@contextlib.asynccontextmanager
async def searching(
    think_ms: int, workers: int | None, seed: int | None = None, *, low_priority: bool = False
) -> AsyncIterator[Searcher]:
    """With a seed, the time stands for a number of iterations, since the clock never repeats a search."""
    workers = usable_cores() if workers is None else workers
    pool = WorkerPool(workers) if workers else InlinePool()
    iterations = None if seed is None else think_ms * ITERATIONS_PER_MS * pool.size
    agent = ForewarnAgent(pool, ForewarnOptions.model_construct(iterations=iterations), seed)
    try:
        await agent.start()
        for pid in agent.worker_pids if low_priority else ():
            lower_priority(pid)
        yield Searcher(agent, pool, think_ms, seed)
    finally:
        await agent.close()
