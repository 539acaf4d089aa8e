"""A real Dask scheduler and two workers, on loopback."""

import contextlib
import json
import os
import subprocess
import sys
from pathlib import Path

import psutil

from tests.arena.helpers import UNHURRIED_MS

ROOT = Path(__file__).parents[2]
LOOPBACK = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
GAMES = 12


def games_in(journal):
    rows = map(json.loads, journal.read_text().splitlines()[1:])
    return sorted((row["index"], row["winner"], row["turns"]) for row in rows)


def test_a_worker_killed_in_mid_run_loses_no_game_and_doubles_none(cli, tmp_path, eventually, all_ended):
    contact = tmp_path / "scheduler.json"
    match = "arena", "random", "random", "--referee", "showdown", "--format", "gen1randombattle", "--json"
    match += "--think-ms", UNHURRIED_MS
    with contextlib.ExitStack() as stack:

        def start(*args, **options):
            env = os.environ | {"PYTHONPATH": str(ROOT), "DASK_TEMPORARY_DIRECTORY": str(tmp_path)}
            command = [sys.executable, "-m", *map(str, args)]
            process = stack.enter_context(subprocess.Popen(command, cwd=tmp_path, env=env, **options))
            stack.callback(process.kill)
            return process

        start("distributed.cli.dask_scheduler", *LOOPBACK, "--port", 0, "--scheduler-file", contact)
        flags = *LOOPBACK, "--scheduler-file", contact, "--nthreads", 1, "--no-nanny"
        workers = [psutil.Process(start("distributed.cli.dask_worker", *flags).pid) for _ in range(2)]
        eventually(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        flags = "--games", GAMES, "--scheduler", address, "--jobs", 2, "--resume", tmp_path / "cluster.jsonl"
        arena = start("forewarn", *match, *flags, stdout=subprocess.PIPE)

        # It has a table and that table's simulator.
        victim = eventually(
            lambda: next((one for one in workers if len(one.children(recursive=True)) > 1), None)
        )
        orphans = victim.children(recursive=True)
        victim.kill()
        summary = json.loads(arena.communicate(timeout=300)[0])
        assert (arena.returncode, summary["games"]) == (0, GAMES)
        eventually(lambda: all_ended(orphans))

    assert cli(*match, "--games", GAMES, "--jobs", 1, "--resume", tmp_path / "local.jsonl").status == 0
    assert games_in(tmp_path / "cluster.jsonl") == games_in(tmp_path / "local.jsonl")
    assert [index for index, *_ in games_in(tmp_path / "cluster.jsonl")] == list(range(GAMES))
