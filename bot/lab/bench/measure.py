"""The measurements of `forewarn bench`. Rates are by the wall clock, so they need a quiet machine."""

import asyncio
import contextlib
import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import cycle

import psutil

from bot.client.local.bridge import Bridge
from bot.errors import ForewarnError
from bot.lab.bench.workload import FORMAT, SCRIPT, Workload, draw_workload
from bot.play.agents.forewarn import usable_cores
from bot.play.agents.pool import WorkerPool
from bot.play.agents.sliced_search import SlicedSearch
from bot.play.agents.task import Report, Task
from bot.play.network.threads import one_blas_thread
from engine import COMPILED
from engine.chance import Chance
from engine.position import Position
from engine.search.mcts import ANY_CHOICE
from engine.search.playout import play_out

_ENDLESS = 10**15
# Rates that are compared take turns, since a machine's speed drifts from one second to the next.
_TURNS = 4
_MEMORY_LOOK_SECONDS = 0.02
# No turn waits for these workers, so one that a busy machine holds up is not taken for hung.
_PATIENCE_SECONDS = 60.0


@dataclass(frozen=True)
class Results:
    compiled: bool
    steps_per_s: int
    showdown_steps_per_s: int
    times_showdown: float
    iterations_per_s: int
    network_iterations_per_s: int
    workers: int
    one_worker_iterations_per_s: int
    all_workers_iterations_per_s: int
    scaling: float
    memory_search_s: float
    worker_peak_mb: int


def run_bench(
    seconds: float, memory_seconds: float, workers: int | None, seed: int, announce: Callable[[str], None]
) -> Results:
    workers = workers or usable_cores()
    announce("Timing random playouts, in turn with Showdown's simulator")
    with Bridge(SCRIPT) as showdown:
        workload = draw_workload(showdown, seed)
        showdown_steps, steps = _step_rates(showdown, workload, seconds)
    announce("Timing the search")
    positions = workload.positions()
    each = seconds / len(positions)
    iterations = iterations_per_second(positions, each, seed)
    with one_blas_thread():
        with_network = iterations_per_second(positions, each, seed, "on")
    announce(f"Timing one worker, in turn with {workers}")
    one, every = asyncio.run(_pool_rates(positions, (1, workers), each, seed))
    announce(f"Watching a worker's memory for {memory_seconds:g} s")
    peak = asyncio.run(_peak_memory(positions, memory_seconds, seed))
    return Results(
        compiled=COMPILED,
        steps_per_s=round(steps),
        showdown_steps_per_s=round(showdown_steps),
        times_showdown=round(steps / showdown_steps, 1),
        iterations_per_s=round(iterations),
        network_iterations_per_s=round(with_network),
        workers=workers,
        one_worker_iterations_per_s=round(one),
        all_workers_iterations_per_s=round(every),
        scaling=round(every / one, 2),
        memory_search_s=memory_seconds,
        worker_peak_mb=round(peak / 1e6),
    )


def _step_rates(showdown: Bridge, workload: Workload, seconds: float) -> tuple[float, float]:
    """Showdown's and ours."""
    message = {"op": "playouts", "format": FORMAT, "seed": workload.seed, "pairs": workload.pairs}
    # The first run lets Node's compiler warm up.
    showdown.call(message | {"seconds": seconds})
    theirs = ours = 0.0
    for _ in range(_TURNS):
        spent = showdown.call(message | {"seconds": seconds / _TURNS})
        theirs += spent["steps"] / spent["seconds"]
        ours += steps_per_second(workload, seconds / _TURNS)
    return theirs / _TURNS, ours / _TURNS


def steps_per_second(workload: Workload, seconds: float) -> float:
    chance = Chance(workload.seed + 1)
    games = cycle([(start, start.clone()) for start in workload.battles()])
    steps = 0
    began = time.perf_counter()
    while (spent := time.perf_counter() - began) < seconds or not steps:
        start, battle = next(games)
        battle.copy_from(start)
        steps += play_out(battle, chance)
    return steps / spent


def iterations_per_second(
    positions: Sequence[Position], seconds_each: float, seed: int, network: str = "off"
) -> float:
    """One search of each position in this process, with the time to set it up counted."""
    iterations = 0
    began = time.perf_counter()
    for position in positions:
        search = SlicedSearch(Task([position], ANY_CHOICE, seed, network=network))
        iterations += _checked(search.think(seconds_each)).iterations
        search.close()
    return iterations / (time.perf_counter() - began)


async def _pool_rates(
    positions: Sequence[Position], sizes: Sequence[int], each: float, seed: int
) -> list[float]:
    """Every worker makes the same searches by the clock, so that only the number of workers differs."""
    iterations, seconds = [0] * len(sizes), [0.0] * len(sizes)
    async with contextlib.AsyncExitStack() as stack:
        pools = [WorkerPool(size, patience=_PATIENCE_SECONDS) for size in sizes]
        for pool in pools:
            stack.push_async_callback(pool.close)
            await pool.start()
            # A worker's first search also makes its tree.
            await _search_on_all(pool, positions[0], each, seed)
        for position in positions:
            for place, pool in enumerate(pools):
                began = time.perf_counter()
                iterations[place] += await _search_on_all(pool, position, each, seed)
                seconds[place] += time.perf_counter() - began
    return [count / spent for count, spent in zip(iterations, seconds, strict=True)]


async def _search_on_all(pool: WorkerPool, position: Position, seconds: float, seed: int) -> int:
    tasks = [Task([position], ANY_CHOICE, seed)] * pool.size
    reports = await pool.search(tasks, time.monotonic() + seconds, math.inf)
    if not reports:
        raise ForewarnError("the search failed: no worker answered")
    # As in a game, a worker that is late adds nothing.
    return sum(_checked(report).iterations for report in reports.values())


async def _peak_memory(positions: Sequence[Position], seconds: float, seed: int) -> int:
    pool = WorkerPool(1, patience=_PATIENCE_SECONDS)
    try:
        await pool.start()
        started = psutil.Process(pool.pids[0])
        # On Windows, a virtual environment's Python is a launcher that runs the real one.
        worker = [started, *started.children()][-1]
        task = Task(list(positions), ANY_CHOICE, seed, _ENDLESS, "on")
        search = asyncio.ensure_future(pool.search([task], 0.0, time.monotonic() + seconds))
        peak = 0
        while not search.done():
            peak = max(peak, worker.memory_info().rss)
            await asyncio.wait([search], timeout=_MEMORY_LOOK_SECONDS)
        for report in search.result().values():
            _checked(report)
        return peak
    except psutil.Error:
        raise ForewarnError("the search worker ended while its memory was being watched") from None
    finally:
        await pool.close()


def _checked(report: Report) -> Report:
    if report.fault:
        raise ForewarnError(f"the search failed: {report.fault.splitlines()[-1]}")
    return report
