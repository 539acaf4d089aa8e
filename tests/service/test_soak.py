"""The short form of benchmarks/soak."""

import sys

import pytest

from benchmarks.soak import faults, pieces, throttle
from benchmarks.soak.audit import Plan, Report


async def test_games_outlive_cuts_stalls_kills_and_a_restart_of_the_server(tmp_path):
    report = await faults.run(
        Plan(tmp_path, games=10), ("restart_server", *faults.QUICK_FAULTS), turns_apart=12
    )
    assert report.passed, report
    assert report.figures["games_resumed"] > 0
    assert report.figures["faults"]["kill_bot"] > 0
    assert len(report.figures["games_by_format"]) == len(Plan.formats)


async def test_a_long_run_carries_on_after_its_last_whole_piece(tmp_path, monkeypatch):
    asked = []

    async def play(plan, kinds):
        asked.append((plan.folder.name, plan.games, "kill_bot" in kinds, list(plan.folder.iterdir())))
        (plan.folder / "games.db").touch()
        if len(asked) == 2:
            raise ConnectionError
        return Report(
            {"games": plan.games, "faults": {"cut": 1}}, {"missing_from_store": int(len(asked) == 1)}
        )

    monkeypatch.setattr(faults, "run", play)
    plan = Plan(tmp_path, games=25, piece=10)
    with pytest.raises(ConnectionError):
        await pieces.run(plan)
    report = await pieces.run(plan)
    assert asked[2:] == [("piece-2", 10, False, []), ("piece-3", 5, True, [])]
    assert (report.figures["games"], report.figures["faults"]) == (25, {"cut": 3})
    assert report.failures == {"missing_from_store": 1}


@pytest.mark.skipif(sys.platform == "darwin", reason="macOS has only one loopback address")
async def test_nothing_is_dropped_under_the_servers_throttle(tmp_path):
    report = await throttle.run(Plan(tmp_path, games=2, agent="random"), most_turns=1)
    assert report.passed, report
