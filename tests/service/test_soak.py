"""The short form of benchmarks/soak."""

import sys

import pytest

from benchmarks.soak import faults, throttle
from benchmarks.soak.audit import Plan


async def test_games_outlive_cuts_stalls_and_kills(tmp_path):
    report = await faults.run(Plan(tmp_path, games=6), faults.QUICK_FAULTS, turns_apart=6)
    assert report.passed, report
    assert report.figures["games_resumed"] > 0
    assert report.figures["faults"]["kill_bot"] > 0


@pytest.mark.skipif(sys.platform == "darwin", reason="macOS has only one loopback address")
async def test_nothing_is_dropped_under_the_servers_throttle(tmp_path):
    report = await throttle.run(Plan(tmp_path, games=2, agent="random"), most_turns=1)
    assert report.passed, report
