"""A long `faults` run in pieces. Each finished piece leaves its report, so the same command carries on."""

import json
import shutil
import sys
import time
from collections import Counter
from dataclasses import asdict, replace
from typing import Any

from benchmarks.soak import faults
from benchmarks.soak.audit import Plan, Report
from bot.files import write_whole


async def run(plan: Plan) -> Report:
    """Every second piece spares the bot's processes, since only a process that lives can be seen to grow."""
    reports: list[Report] = []
    while (left := plan.games - sum(each.figures["games"] for each in reports)) > 0:
        number = len(reports) + 1
        folder = plan.folder / f"piece-{number}"
        piece = replace(plan, folder=folder, games=min(left, plan.piece), seed=plan.seed + number)
        if not (folder / "report.json").exists():
            await _play(piece, faults.ALL_FAULTS if number % 2 else faults.OUTSIDE_FAULTS)
        reports.append(Report(**json.loads((folder / "report.json").read_bytes())))
        print(f"Piece {number}: {'passed' if reports[-1].passed else 'FAILED'}", file=sys.stderr)
    figures = _add_up([each.figures for each in reports])
    return Report({"pieces": len(reports), **figures}, _add_up([each.failures for each in reports]))


async def _play(plan: Plan, kinds: tuple[str, ...]) -> None:
    # The foe's account of a piece that was interrupted is gone, so its store could not be checked.
    shutil.rmtree(plan.folder, ignore_errors=True)
    plan.folder.mkdir(parents=True)
    began = time.monotonic()
    report = await faults.run(plan, kinds)
    report.figures["seconds"] = round(time.monotonic() - began)
    write_whole(plan.folder / "report.json", json.dumps(asdict(report), indent=2).encode())


def _add_up(pieces: list[dict[str, Any]]) -> dict[str, Any]:
    """Numbers are summed, tables of numbers are summed by key, and lists are joined."""
    total: dict[str, Any] = {}
    for name, value in (item for piece in pieces for item in piece.items()):
        value = Counter(value) if isinstance(value, dict) else value
        total[name] = total[name] + value if name in total else value
    return total
