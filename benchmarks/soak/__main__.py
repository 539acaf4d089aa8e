"""Prints one JSON report, and exits 0 if nothing in it failed."""

import argparse
import asyncio
import json
import sys
import tempfile
import time
from collections.abc import Callable, Coroutine
from pathlib import Path
from typing import Any

import engine
from benchmarks.soak import memory, pieces, throttle
from benchmarks.soak.audit import Plan, Report

# With the number of games that each plays by default.
_RUNS: dict[str, tuple[Callable[[Plan], Coroutine[Any, Any, Report]], int]] = {
    "faults": (pieces.run, 3000),
    "throttle": (throttle.run, 20),
    "memory": (memory.run, 1000),
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.soak", description=__doc__)
    parser.add_argument("run", choices=_RUNS)
    parser.add_argument("--games", type=int)
    parser.add_argument("--agent", default=Plan.agent)
    parser.add_argument("--think-ms", type=int, default=Plan.think_ms)
    parser.add_argument("--workers", type=int, default=Plan.workers)
    parser.add_argument("--seed", type=int, default=Plan.seed, help="for the timing of faults")
    parser.add_argument(
        "--folder", type=Path, help="for logs and stores; `faults` carries on from what is there"
    )
    parser.add_argument("--piece", type=int, default=Plan.piece, help="the games in each piece of `faults`")
    parser.add_argument("--formats", nargs="+", default=Plan.formats, help="for `faults`")
    options = parser.parse_args()
    run, games = _RUNS[options.run]
    folder = (options.folder or Path(tempfile.mkdtemp(prefix="forewarn-soak-"))).resolve()
    folder.mkdir(parents=True, exist_ok=True)
    print(f"The bot's log and store are in {folder}", file=sys.stderr)
    plan = Plan(
        folder,
        options.games or games,
        options.agent,
        options.think_ms,
        options.workers,
        options.seed,
        tuple(options.formats),
        options.piece,
    )
    began = time.monotonic()
    report = asyncio.run(run(plan))
    facts = {"agent": plan.agent, "compiled": engine.COMPILED, "seconds": round(time.monotonic() - began)}
    print(
        json.dumps(
            {"passed": report.passed, **facts, **report.figures, "failures": report.failures}, indent=2
        )
    )
    return 0 if report.passed else 1


if __name__ == "__main__":
    sys.exit(main())
