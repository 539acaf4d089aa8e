"""Reports are made from summaries alone. `released/` was written by version 0.1.0."""

import json
import re
import shutil
from html import escape
from pathlib import Path

from bot.lab.arena.tables import describe

RELEASED = Path(__file__).with_name("released")


def test_a_released_journal_gives_the_released_summary(cli, tmp_path):
    journal = shutil.copy(RELEASED / "games.jsonl", tmp_path)
    match = "arena", "forewarn:iterations=20", "random", "--format", "gen1randombattle", "--games", 2
    now = json.loads(cli(*match, "--resume", journal, "--json").out)
    then = json.loads((RELEASED / "summary.json").read_bytes())
    for side in "ab":
        assert then.pop(side).items() < now[side].items()
    assert then.items() < now.items()


def test_a_released_summary_can_be_described():
    lines, tables = describe([json.loads((RELEASED / "summary.json").read_bytes())])
    assert lines[1].startswith("2 games: 2 won, 0 lost")
    assert [row[-2:] for row in tables[-1].rows] == [["0", "-"]] * 2


def test_a_page_carries_the_data_that_it_shows_and_keeps_namesakes_apart(cli, tmp_path):
    flags = "--games", 6, "--jobs", 1, "--sprt", "--json", "--html", tmp_path / "report.html"
    summary = json.loads(cli("arena", "random", "random", *flags).out)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    data = json.loads(re.search(r'id="forewarn-report">(.*?)</script>', page)[1])
    assert data["matches"] == [summary]
    lines, tables = describe(data["matches"])
    assert lines[-1].startswith("SPRT: undecided")
    assert all(f"<p>{escape(line)}</p>" in page for line in lines)
    ratings, _, _, board, usage = tables
    for table in ratings, board, usage:
        assert sorted(row[0] for row in table.rows) == ["random (A)", "random (B)"]
    assert [sum(band["games"] for band in summary[side]["board_bands"]) for side in "ab"] == [6, 6]


def test_every_output_names_the_teams(cli, tmp_path):
    (tmp_path / "mine.txt").write_text("=== [gen1ou] Mine ===\nTauros\n- Body Slam\n", encoding="utf-8")
    foes = {"@Fish": "Magikarp\n- Splash", "Ghost": "Gengar\n- Thunderbolt"}
    text = "\n".join(f"=== [gen1ou] {name} ===\n{team}\n" for name, team in foes.items())
    (tmp_path / "foes.txt").write_text(text, encoding="utf-8")
    teams = (
        "--team",
        tmp_path / "mine.txt",
        "--team-b",
        tmp_path / "foes.txt",
        "--csv",
        tmp_path / "games.csv",
    )
    match = "arena", "random", "random", "--format", "gen1ou", "--games", 4, "--jobs", 1, *teams
    assert json.loads(cli(*match, "--json").out)["team_matchups"] == [
        {"a": "Mine", "b": "@Fish", "games": 2, "points": 2},
        {"a": "Mine", "b": "Ghost", "games": 2, "points": 0},
    ]
    assert re.search(r"foe's teams.*Ghost +2 +0.0%.*@Fish +2 +100.0%", cli(*match).out, re.DOTALL)
    assert (tmp_path / "games.csv").read_text("utf-8-sig").splitlines()[-1].endswith(",Mine,'@Fish")


def test_games_from_before_an_import_are_not_joined_to_those_after(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("sets_db.priors.cache_dir", lambda: tmp_path)
    monkeypatch.setattr("sets_db.sources.merging.cache_dir", lambda: tmp_path)
    match = "arena", "random", "random", "--format", "gen1ou", "--games", 2, "--jobs", 1
    assert "Priors: " in cli(*match, "--resume", tmp_path / "games.jsonl").out
    (tmp_path / "mine.json").write_text('{"Tauros": {"Mine": {"moves": ["Body Slam"]}}}', encoding="utf-8")
    assert cli("sets", "import", tmp_path / "mine.json", "--format", "gen1ou").status == 0
    assert "sets were imported" in cli(*match, "--resume", tmp_path / "games.jsonl").err
    assert "mine.json" in json.loads(cli(*match, "--json").out)["priors"]
