"""A real Dask scheduler and two workers, on loopback."""

import json
import subprocess

from tests.arena.helpers import UNHURRIED_MS

GAMES = 12


def games_in(journal):
    rows = map(json.loads, journal.read_text().splitlines()[1:])
    return sorted((row["index"], row["winner"], row["turns"]) for row in rows)


def test_a_worker_killed_in_mid_run_loses_no_game_and_doubles_none(
    cli, tmp_path, eventually, all_ended, start_module, start_cluster
):
    match = "arena", "random", "random", "--referee", "showdown", "--format", "gen1randombattle", "--json"
    match += "--think-ms", UNHURRIED_MS
    address, workers = start_cluster(workers=2, threads=1)
    flags = "--games", GAMES, "--scheduler", address, "--jobs", 2, "--resume", tmp_path / "cluster.jsonl"
    arena = start_module("forewarn", *match, *flags, stdout=subprocess.PIPE)

    # It has a referee's process and that one's simulator.
    victim = eventually(lambda: next((one for one in workers if len(one.children(recursive=True)) > 1), None))
    orphans = victim.children(recursive=True)
    victim.kill()
    summary = json.loads(arena.communicate(timeout=900)[0])
    assert (arena.returncode, summary["games"]) == (0, GAMES)
    eventually(lambda: all_ended(orphans))

    assert cli(*match, "--games", GAMES, "--jobs", 1, "--resume", tmp_path / "local.jsonl").status == 0
    assert games_in(tmp_path / "cluster.jsonl") == games_in(tmp_path / "local.jsonl")
    assert [index for index, *_ in games_in(tmp_path / "cluster.jsonl")] == list(range(GAMES))
