"""`forewarn verify`, on gen 1 because its battles are the quickest to make."""

import gzip
import json
import shlex

import pytest

from bot.lab.verify.traces import Showdown

RUN = ("verify", "--format", "gen1randombattle", "--seed", 5, "--battles", 3)


@pytest.fixture(scope="module")
def recorded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("traces")
    with Showdown(folder) as showdown:
        showdown.legal_names("gen1randombattle")
        steps = [len(showdown.battle("gen1randombattle", 5, index).steps) for index in range(3)]
    return {path.name: path.read_bytes() for path in folder.iterdir()}, steps


@pytest.fixture
def traces(tmp_path, recorded):
    for name, content in recorded[0].items():
        (tmp_path / name).write_bytes(content)
    return tmp_path


def falsify(folder, index, step):
    """Make a kept battle say that Showdown counted one more turn."""
    (path,) = folder.glob(f"*-5-{index}.*")
    trace = json.loads(gzip.decompress(path.read_bytes()))
    trace["steps"][step]["state"]["turn"] += 1
    path.write_bytes(gzip.compress(json.dumps(trace).encode()))


def test_json_counts_battles_and_steps(cli, recorded):
    ran = cli(*RUN, "--json")
    report = json.loads(ran.out)
    total = sum(recorded[1])
    assert [report[key] for key in ("battles", "battles_exact", "steps", "steps_exact")] == [
        3,
        3,
        total,
        total,
    ]
    assert ran.status == 0


def test_narration_counts_the_steps_that_were_told_alike(cli, tmp_path):
    def run():
        return json.loads(cli(*RUN, "--narration", "--traces", tmp_path, "--json").out)

    report = run()
    assert report["steps_equal"] == report["steps"] > 0
    (path,) = tmp_path.glob("*-5-1-*")
    trace = json.loads(gzip.decompress(path.read_bytes()))
    trace["steps"][2]["views"][1]["lines"].insert(0, "|-crit|p1a: Mew")
    trace["steps"][4]["views"][0]["request"] = trace["steps"][4]["views"][1]["request"]
    path.write_bytes(gzip.compress(json.dumps(trace).encode()))
    report = run()
    assert (report["steps"] - report["steps_equal"], report["battles_equal"]) == (2, 2)
    assert [(it["index"], it["step"], it["side"]) for it in report["discrepancies"]] == [(1, 2, 1), (1, 4, 0)]
    ran = cli(*RUN, "--narration", "--traces", tmp_path, "--threshold", 100)
    assert "-|-crit|p1a: Mew" in ran.out
    assert ran.status == 1


def test_moves_never_exercised_are_named(cli, traces):
    few, more = (
        set(
            json.loads(cli(*RUN, "--traces", traces, "--json", "--battles", count).out)["never_exercised"][
                "moves"
            ]
        )
        for count in (1, 3)
    )
    assert more < few
    assert f"Never exercised, {len(more)} moves: {min(more)}" in cli(*RUN, "--traces", traces).out


def test_steps_after_a_mismatch_count_as_not_exact(cli, traces, recorded):
    falsify(traces, 1, 4)
    report = json.loads(cli(*RUN, "--traces", traces, "--json").out)
    steps = recorded[1]
    assert (report["battles_exact"], report["steps_exact"]) == (2, steps[0] + 4 + steps[2])


def test_too_few_exact_battles_fail_the_command(cli, traces):
    falsify(traces, 1, 4)
    ran = cli(*RUN, "--traces", traces, "--json")
    assert (ran.status, json.loads(ran.out)["battles_exact"]) == (1, 2)
    assert "only 66.67% of the battles are exact, and the threshold is 99.5%" in ran.err
    assert [cli(*RUN, "--traces", traces, "--threshold", it).status for it in (66, 67)] == [0, 1]


def test_a_mismatch_shows_a_diff_and_the_command_that_replays_it(cli, traces):
    falsify(traces, 1, 4)
    out = cli(*RUN, "--traces", traces).out
    diff, _, rest = out.partition("Replay: forewarn ")
    assert diff.startswith("Battle 1, step 4")
    assert "\n  turn: engine " in diff
    again = cli(*shlex.split(rest.splitlines()[0]), "--traces", traces).out
    assert again.startswith(diff)
    assert "0 of 1 battles exact" in again


def test_the_summary_groups_mismatches_by_field(cli, traces):
    falsify(traces, 0, 2)
    falsify(traces, 2, 3)
    assert "    2 turn  (battles 0 2" in cli(*RUN, "--traces", traces, "--summary").out


def test_workers_give_the_same_report(cli, traces):
    falsify(traces, 1, 4)
    options = (*RUN, "--traces", traces, "--json")
    assert cli(*options, "--workers", 2).out == cli(*options).out


def test_a_damaged_kept_battle_is_played_again(cli, traces):
    (path,) = traces.glob("*-5-0.*")
    path.write_bytes(path.read_bytes()[:200])
    assert "3 of 3 battles exact" in cli(*RUN, "--traces", traces).out


def test_an_unknown_format_is_one_clear_line(cli):
    ran = cli("verify", "--format", "gen9doublesou")
    assert ran.status == 1
    assert ran.err.startswith("forewarn: unsupported format 'gen9doublesou'; choose one that")


def test_beliefs_are_checked_on_the_same_battles(cli):
    report = json.loads(cli(*RUN, "--battles", 1, "--beliefs", "--json").out)
    assert report.keys() >= {"decisions", "state_exact", "truth_kept", "log_loss", "log_loss_reveals_only"}
    assert report["decisions"] > 0


def test_options_of_the_engine_check_are_refused_with_beliefs(cli):
    ran = cli(*RUN, "--beliefs", "--copies")
    assert ran.status == 2
    assert "do not go with --beliefs" in ran.err
