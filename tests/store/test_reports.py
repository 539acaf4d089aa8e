"""`forewarn stats` and `forewarn export`."""

import csv
import json
from datetime import datetime
from html.parser import HTMLParser

import pytest

from bot.app.store.export import export
from bot.app.store.store import Store
from bot.csv_files import safe_cell
from tests.store.helpers import SERVER, decision, game

HOSTILE = "|c| Foe|</script><script>alert(1)</script><!--<script>"


@pytest.fixture
def path(tmp_path):
    games = [
        game(1, team="Rain", rating_before=1040, rating_after=1015, result="loss", ended_at=1_700_000_900),
        game(2, team="Rain", rating_before=1000, rating_after=1040, opponent_rating=1100, room="x-secretpw"),
        game(3, team="=Sun", opponent="[/bold]<b>é", opponent_id="boldb", result="tie", source="challenge"),
        game(4, format="gen9randombattle", result="unknown"),
        game(5, account="other", rating_before=1500, rating_after=1520),
        game(6, result=None),
    ]
    with Store(tmp_path / "games.db", create=True) as store:
        for each in games:
            store.save_game(each, f"|turn|1\n{HOSTILE}")
        store.save_decision(games[0].key, decision(win_chance=0.4))
    return store.path


def test_stats_as_json(cli, path):
    stats = json.loads(cli("stats", "--store", path, "--json").out)
    assert [stats[key] for key in ("games", "wins", "losses", "ties", "unknown")] == [5, 2, 1, 1, 1]
    assert stats["by_format"][0] == {
        "format": "gen9ou",
        "server": SERVER,
        "account": "bot",
        "games": 3,
        "wins": 1,
        "losses": 1,
        "ties": 1,
        "unknown": 0,
        "rating": 1015,
        "peak_rating": 1040,
        "rating_change": 15,
    }
    assert [(row["team"], row["games"]) for row in stats["by_team"]] == [("Rain", 2), ("=Sun", 1)]
    assert [(row["games"], row["peak_rating"]) for row in stats["by_opponent"]] == [(4, 1100), (1, None)]
    assert json.loads(cli("stats", "--store", path, "--json", "--username", "Other").out)["games"] == 1


def test_stats_as_tables(cli, path):
    shown = cli("stats", "--store", path).out
    assert "2 won, 1 lost, 1 tied" in shown
    assert "2 accounts together" in shown
    assert "together" not in cli("stats", "--store", path, "--username", "Other").out
    assert "[/bold]<b>é" in shown


def test_stats_against_one_opponent_keeps_the_true_rating(cli, path):
    stats = json.loads(cli("stats", "--store", path, "--json", "--opponent", "Bold B").out)
    assert (stats["games"], stats["ties"], stats["rating_change"]) == (1, 1, None)
    assert [(row["rating"], row["peak_rating"]) for row in stats["by_format"]] == [(1015, 1040)]


def test_stats_by_period(cli, tmp_path):
    def stats(*flags):
        return json.loads(cli("stats", "--store", store.path, "--json", *flags).out)

    # A Saturday, a Sunday, and both ends of a Monday.
    moments = ["2020-10-31 12:00", "2020-11-01 23:59", "2020-11-02 00:00", "2020-11-02 23:59"]
    with Store(tmp_path / "games.db", create=True) as store:
        for number, moment in enumerate(moments):
            store.save_game(game(number, started_at=int(datetime.fromisoformat(moment).timestamp())))
    for period, games in {
        "day": [("2020-10-31", 1), ("2020-11-01", 1), ("2020-11-02", 2)],
        "week": [("2020-10-26", 2), ("2020-11-02", 2)],
        "month": [("2020-10", 1), ("2020-11", 3)],
    }.items():
        assert [(row["period"], row["wins"]) for row in stats("--by", period)["by_period"]] == games
    assert stats("--since", "2020-11-02", "--until", "2020-11-02")["games"] == 2
    assert [stats(flag, "7d")["games"] for flag in ("--since", "--until")] == [0, 4]
    assert "2020-11" in cli("stats", "--store", store.path, "--by", "month").out
    for mistake in ("yesterday", "9999-12-31"):
        assert "such as 2026-10-31" in cli("stats", "--until", mistake).err


def test_export_reports_each_step_to_its_end(path, tmp_path):
    reached = {}
    with Store(path) as store:
        export(store, tmp_path / "out", progress=lambda step, *counts: reached.update({step: counts}))
    assert list(reached.values()) == [(0, 6), (5, 5), (5, 5), (5, 5)]


def test_stats_before_any_game(cli, tmp_path):
    assert "No finished games" in cli("stats").out
    assert "no store at" in cli("stats", "--store", tmp_path / "typo.db").err


def test_export(cli, path, tmp_path):
    folder = tmp_path / "out"
    assert "5 games" in cli("export", folder, "--store", path).out
    games, decisions = (
        list(csv.DictReader((folder / name).read_text(encoding="utf-8-sig").splitlines()))
        for name in ("games.csv", "decisions.csv")
    )
    assert [row["result"] for row in games] == ["loss", "win", "tie", "unknown", "win"]
    assert (games[2]["team"], games[2]["opponent"]) == ("'=Sun", "[/bold]<b>é")
    assert games[0]["started_at"] == "2023-11-14T22:13:21Z"
    assert "secretpw" not in str(games)
    assert [(row["game_id"], row["choice"], row["win_chance"]) for row in decisions] == [("1", "Surf", "0.4")]

    tags = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append(tag)
    page = (folder / "replays" / "3-battle-gen9ou-3.html").read_text(encoding="utf-8")
    parser.feed(page)
    assert (tags.count("script"), tags.count("b")) == (2, 0)
    assert "<!--" not in page


def test_export_onto_a_file(cli, path):
    assert "not a folder" in cli("export", path, "--store", path).err


@pytest.mark.parametrize(
    ("cell", "written"),
    [
        *((text, f"'{text}") for text in ("=1+1", "+1", "-1", "@A1", " =1", "\tx", "\uff1d1")),
        ("a;=1", "a;'=1"),
        ("U-turn + Tera Bug", "U-turn + Tera Bug"),
        (-25, -25),
    ],
)
def test_cells_are_never_formulas(cell, written):
    assert safe_cell(cell) == written
