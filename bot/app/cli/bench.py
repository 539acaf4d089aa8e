"""`forewarn bench`."""

import json
import math
import sys
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from bot.app.cli.notices import warn_if_slow

if TYPE_CHECKING:
    from bot.lab.bench.measure import Results


def _a_number(value: float) -> float:
    if math.isnan(value):
        raise typer.BadParameter("it must be a number")
    return value


def bench(
    seconds: Annotated[
        float, typer.Option(min=0.01, max=600, callback=_a_number, help="How long to time each rate.")
    ] = 2.0,
    memory_seconds: Annotated[
        float, typer.Option(min=0.01, max=600, callback=_a_number, help="How long to search for peak memory.")
    ] = 30.0,
    workers: Annotated[
        int | None,
        typer.Option(min=1, max=256, help="Workers to scale to.", show_default="one for each core"),
    ] = None,
    seed: Annotated[int, typer.Option(min=0, max=2**31 - 1, help="Fixes the teams and the luck.")] = 1,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
) -> None:
    """Measure the engine and the search on gen9randombattle teams, beside Showdown's simulator.

    Example: forewarn bench --json
    """
    from bot.lab.bench.measure import run_bench

    warn_if_slow()
    results = run_bench(seconds, memory_seconds, workers, seed, lambda it: print(f"{it}...", file=sys.stderr))
    print(json.dumps(asdict(results)) if as_json else _as_text(results))


def _as_text(results: "Results") -> str:
    rows = {
        "Engine": "compiled" if results.compiled else "interpreted",
        "Random playouts, one core": (
            f"{results.steps_per_s:,} steps/s ({results.times_showdown:,g} x Showdown)"
        ),
        "Showdown's simulator": f"{results.showdown_steps_per_s:,} steps/s",
        "Search, one core": f"{results.iterations_per_s:,} iterations/s",
        "The same with the network": f"{results.network_iterations_per_s:,} iterations/s",
        "Search, one worker": f"{results.one_worker_iterations_per_s:,} iterations/s",
        f"Search, all {results.workers} workers": (
            f"{results.all_workers_iterations_per_s:,} iterations/s ({results.scaling:g} x one)"
        ),
        f"A worker in a {results.memory_search_s:g} s search": f"{results.worker_peak_mb} MB at most",
    }
    return "\n".join(f"{name:<30}{value}" for name, value in rows.items())
