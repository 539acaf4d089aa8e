import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import engine
from bot.client.local.bridge import Bridge
from bot.lab.bench.workload import SCRIPT, draw_workload

ROOT = Path(__file__).parents[2]
BRIEF = ("--seconds", "0.05", "--memory-seconds", "0.1", "--workers", "2")


def script(name, *args):
    command = [sys.executable, str(ROOT / "benchmarks" / name), *map(str, args)]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=False)


def test_bench_reports_every_figure(cli):
    ran = cli("bench", "--json", *BRIEF)
    assert ran.status == 0
    results = json.loads(ran.out)
    assert results["compiled"] is engine.COMPILED
    for key in (
        "steps_per_s",
        "showdown_steps_per_s",
        "iterations_per_s",
        "network_iterations_per_s",
        "scaling",
        "worker_peak_mb",
    ):
        assert results[key] > 0


def test_no_position_that_is_timed_is_an_endgame():
    with Bridge(SCRIPT) as showdown:
        positions = [each for seed in range(1, 6) for each in draw_workload(showdown, seed).positions()]
    standing = [sum(mon.hp > 0 for mon in side.team) for each in positions for side in each.sides]
    assert (min(standing), max(standing)) == (3, 6)


@pytest.mark.parametrize("flag", ["--seconds=0", "--seconds=nan", "--workers=0", "--memory-seconds=x"])
def test_a_bad_flag_gets_one_line(cli, flag):
    ran = cli("bench", flag)
    assert ran.status == 2
    assert flag.split("=")[0] in ran.err
    assert len(ran.err.splitlines()) == 1


def test_a_setting_against_itself_scores_exactly_half():
    ran = script("paired_match.py", "", "", "--format", "gen1randombattle", "--games", 4, "--iterations", 3)
    assert "50.0% ± 0.0%" in ran.stdout


def test_fitting_changes_only_its_own_generation(tmp_path):
    shipped = (ROOT / "engine" / "search" / "weights.json").read_bytes()
    copy = tmp_path / "weights.json"
    copy.write_bytes(shipped)
    ran = script("fit_evaluation.py", "--gen", 1, "--games", 4, "--iterations", 5, "--weights", copy)
    assert ran.returncode == 0, ran.stderr
    before, after = json.loads(shipped), json.loads(copy.read_bytes())
    assert [key for key in before if before[key] != after[key]] == ["gen1"]
