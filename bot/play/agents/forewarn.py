"""The Forewarn agent: sample worlds from the beliefs, search them, and take the most visited choice."""

import math
import os
import random
import time
import traceback
from collections.abc import Sequence
from dataclasses import replace

from pydantic import Field, field_validator

from bot.logs import get_logger
from bot.play.agents.base import Agent, Budget, Decision
from bot.play.agents.best_choice import best_choice
from bot.play.agents.fallback import fallback_choice
from bot.play.agents.inline import InlinePool
from bot.play.agents.options import Options
from bot.play.agents.picking import pick_team
from bot.play.agents.pool import WorkerPool
from bot.play.agents.speed import slow_notice
from bot.play.agents.task import Result, Task
from bot.play.belief.observer import Observation
from bot.play.network.network import choose_network
from bot.play.tracker.request import Choice
from engine import COMPILED
from engine.position import Position

_LOG = get_logger("forewarn.agent")
# The worlds that one worker searches in 100 ms. Longer thinking takes more, by its square root.
_WORLDS_PER_WORKER = 8 if COMPILED else 2
_MOST_WORLDS = 48
# Kept back from the hard limit, for adding up the reports and handing the answer over.
_LIMIT_MARGIN = 0.015


class ForewarnOptions(Options):
    # Worlds for each decision. By default it goes by the workers and the time.
    worlds: int | None = Field(None, ge=1, le=256)
    # Search this many iterations instead of by the clock, so that a seed repeats a game exactly.
    iterations: int | None = Field(None, ge=1, le=10**9)
    # "off" evaluates by hand. A file from `forewarn train forewarn` stands in for its generation's network.
    network: str = "on"

    @field_validator("network")
    @classmethod
    def _readable(cls, name: str) -> str:
        choose_network(name, 9, any_gen=True)
        return name

    def build(self, workers: int | None, seed: int | None) -> Agent:
        workers = usable_cores() if workers is None else workers
        return ForewarnAgent(WorkerPool(workers) if workers else InlinePool(), self, seed)


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class ForewarnAgent(Agent):
    def __init__(self, pool: WorkerPool | InlinePool, options: ForewarnOptions, seed: int | None) -> None:
        self._pool = pool
        self._options = options
        self._rng = random.Random(seed)

    @property
    def worker_pids(self) -> list[int]:
        return self._pool.pids

    async def start(self) -> None:
        _warn_if_slow()
        await self._pool.start()

    async def close(self) -> None:
        await self._pool.close()

    async def decide(self, observation: Observation, choices: Sequence[Choice], budget: Budget) -> Decision:
        if len(choices) == 1:
            return Decision(choices[0])
        _warn_if_slow()
        start, cpu_start = time.monotonic(), time.thread_time()
        # Both read the observation before the first await, after which the battle may have moved on.
        fallback = fallback_choice(observation, choices)
        try:
            worlds = observation.sample_worlds(self._world_count(min(budget.target, budget.limit)), self._rng)
        except Exception as error:
            _LOG.exception("no world could be sampled", game=observation.game_id, turn=observation.turn)
            reason = f"no world could be sampled ({error!r})"
            return Decision(fallback, fallback=reason, error=traceback.format_exc())
        own_cpu = time.thread_time() - cpu_start

        deadline = start + max(budget.limit - _LIMIT_MARGIN, 0.8 * budget.limit)
        seconds = min(budget.target, deadline - start)
        results: list[Result] = []

        async def search(positions: list[Position], allowed: int, share: float) -> list[Result]:
            """A search with that share of the decision's time or iterations."""
            now = time.monotonic()
            if results and now >= deadline:
                return []
            tasks = self._share_out(positions, allowed, share)
            target = min((now if results else start) + share * seconds, deadline)
            reports = await self._pool.search(tasks, target, deadline)
            found = [(tasks[index], reports[index]) for index in sorted(reports)]
            results.extend(found)
            return found

        if choices[0].picks:
            decision = await pick_team(worlds, choices, search, self._rng)
        else:
            allowed = sum({1 << choice.code for choice in choices})
            decision = best_choice(observation, choices, await search(worlds, allowed, 1.0))
        fault = next((report.fault for _, report in results if report.fault), "")
        if fault:
            _LOG.error(
                "the search met an error", game=observation.game_id, turn=observation.turn, error=fault
            )
        if decision is None:
            reason = (
                f"the search failed ({fault.splitlines()[-1]})" if fault else "no worker answered in time"
            )
            return Decision(fallback, cpu_seconds=own_cpu, fallback=reason, error=fault)
        return replace(
            decision,
            iterations=sum(report.iterations for _, report in results),
            cpu_seconds=own_cpu + sum(report.cpu_seconds for _, report in results),
            error=fault,
        )

    def _world_count(self, seconds: float) -> int:
        scale = 1.0 if self._options.iterations else math.sqrt(max(seconds, 0.0) / 0.1)
        usual = max(round(_WORLDS_PER_WORKER * scale), 1) * self._pool.size
        return self._options.worlds or min(usual, _MOST_WORLDS)

    def _share_out(self, worlds: list[Position], allowed: int, share: float) -> list[Task]:
        """One task for each worker. With fewer worlds than workers, some search the same one."""
        workers, iterations = self._pool.size, share * (self._options.iterations or 0)
        return [
            Task(
                worlds[worker % len(worlds) :: workers],
                allowed,
                self._rng.getrandbits(60),
                math.ceil(iterations / workers),
                self._options.network,
            )
            for worker in range(workers)
        ]


def _warn_if_slow() -> None:
    if notice := slow_notice():
        _LOG.warning(notice)
