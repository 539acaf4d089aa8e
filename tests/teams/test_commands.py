import json

import pytest

from engine.formats import get_format
from sets_db.teams import load_teams, parse_teams
from sets_db.teams.writing import export_text

QUICK = ("--jobs", 1, "--agent", "forewarn:iterations=16,worlds=1")


def built_in(format_id, number=0):
    format = get_format(format_id)
    return export_text(load_teams(None, format)[number].sets, format)


def saved(path, text):
    path.write_text(text, encoding="utf-8")
    return path


def test_a_team_is_tested_against_the_legal_teams_of_a_field(cli, tmp_path):
    team, field = saved(tmp_path / "mine.txt", built_in("gen9ou")), tmp_path / "field"
    field.mkdir()
    saved(field / "banned.txt", built_in("gen9ubers"))
    saved(field / "weak.txt", "Magikarp\nEVs: 1 HP\n- Splash\n")
    saved(field / "backup.txt", f"=== typo ===\nMewthree\n- Psychic\n=== sound ===\n{built_in('gen9ou', 1)}")
    ran = cli("team", "test", team, "--against", field, "--games", 4, "--json", *QUICK)
    report = json.loads(ran.out)
    assert (ran.status, report["games"], report["field"], report["search_errors"]) == (0, 4, 2, 0)
    assert report["score"] == report["wins"] / 4
    assert report["ci95"][0] < report["score"] <= report["ci95"][1]
    assert len(report["skipped"]) == 2
    assert "Mewthree" in ran.err
    assert "banned is not legal in gen9ou" in ran.err
    by_foe = {row["name"]: (row["games"], row["score"]) for row in report["matchups"]}
    assert by_foe["weak"] == (2, 1)
    assert (report["threats"][-1]["name"], report["threats"][-1]["faints"]) == ("Magikarp", 1)
    assert report["threats"][0]["damage"] > 0.5
    assert [row["name"] for row in report["members"]][:2] == ["Great Tusk", "Slowking-Galar"]
    assert sum(row["share"] for row in report["members"]) == pytest.approx(1, abs=0.001)
    assert sum(row["games"] for row in report["leads"]) == 4


def test_a_format_that_picks_is_tested_against_usage(cli, tmp_path):
    team = saved(tmp_path / "mine.txt", built_in("gen91v1"))
    ran = cli("team", "test", team, "--format", "gen91v1", "--games", 2, *QUICK)
    assert ran.status == 0
    for part in (
        "2 games:",
        "95% interval",
        "Worst match-ups",
        "usage 2: ",
        "hurt most",
        "share",
        "Best leads",
    ):
        assert part in ran.out


def test_a_build_completes_a_team_and_resumes(cli, tmp_path, validator_of):
    format = get_format("gen11v1")
    field = saved(tmp_path / "field.txt", built_in(format.id))
    team = saved(tmp_path / "mine.txt", "Tauros\n\nMagikarp\n- Splash\n")
    out, journal = tmp_path / "built.txt", tmp_path / "build.jsonl"
    flags = "team", "build", team, "--format", format.id, "--against", field, "--resume", journal, *QUICK
    flags += "--rounds", 2, "--candidates", 4, "--games", 2
    ran = cli(*flags, "--json", "--out", out)
    report = json.loads(ran.out)
    (built,) = load_teams(out, format)
    assert (ran.status, report["completed"], report["rounds"], report["games"]) == (0, True, 2, 2)
    assert report["gain"] == report["after"]["score"] - report["before"]["score"]
    assert [it.species for it in built.sets[:2]] == ["tauros", "magikarp"]
    assert len(built.sets) == 3
    assert not validator_of(format)(built)
    assert "Round 2: " in ran.err

    written = journal.read_bytes()
    again = cli(*flags, "--minutes", 0)
    assert parse_teams(again.out, format)[0].packed == report["packed"]
    assert "2 fresh games" in again.err
    other = cli(*flags, "--seed", 2)
    assert (other.status, journal.read_bytes()) == (1, written)
    assert "differs in its seed" in other.err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("test", "--format", "gen9randombattle"), "deals its own teams"),
        (("test", "--name", "other"), "no team named 'other'"),
        (("build", "--format", "gen9lc"), "mine is not legal in gen9lc"),
        (("build", "--minutes", "inf"), "finite"),
        (("build", "--out", "same", "--resume", "same"), "different files"),
    ],
)
def test_bad_input_is_named(cli, tmp_path, words, cause):
    ran = cli("team", *words, saved(tmp_path / "mine.txt", built_in("gen9ou")))
    assert ran.status
    assert not ran.out
    assert cause in ran.err
