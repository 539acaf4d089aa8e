import csv
import dataclasses

import pytest

from bot.errors import ForewarnError
from bot.lab.arena.board import board_rating
from bot.lab.arena.calibration import by_tenth
from bot.lab.arena.contestants import Kind, parse_contestant, sweep
from bot.lab.arena.games import Conditions, Game, Outcome, PlayerReport, Usage
from bot.lab.arena.journal import Journal
from bot.lab.arena.match import Match
from bot.lab.arena.reports import write_csv, write_html
from bot.lab.arena.standings import Standing
from bot.lab.arena.stats import Sprt
from bot.lab.arena.tables import board_table, ratings_table
from engine.sets import PokemonSet
from sets_db.teams import Team

CONDITIONS = Conditions("gen9randombattle", 100, 1)
PLAYERS = parse_contestant("forewarn"), parse_contestant("poke-env:heuristics")
VERSION_1 = (
    '{"forewarn_arena": 1, "format": "gen9randombattle", "think_ms": 100, "seed": 1, "referee": null,'
    ' "workers": null, "teams": "a683096011db3975", "rotation": "cycle"}\n'
    '{"players": ["forewarn", "poke-env:heuristics"], "index": 1, "winner": 0, "ending": "normal",'
    ' "void": false, "turns": 20, "pokemon_left": [3, 0], "board_rating": null,'
    ' "usage": [{"decisions": 20, "think_seconds": 2.0,'
    ' "longest_seconds": 0.2, "cpu_seconds": 1.0, "fallbacks": 1, "invalid_choices": 0, "timeouts": 0},'
    ' {"decisions": 0, "think_seconds": 0.0, "longest_seconds": 0.0, "cpu_seconds": 0.0, "fallbacks": 0,'
    ' "invalid_choices": 0, "timeouts": 0}]}\n'
)


def result(index, winning_seat, ending="normal", players=PLAYERS):
    game = Game(CONDITIONS, players, index)
    side = None if winning_seat is None else winning_seat ^ game.first_seat
    left = [3 * (side == 0), 3 * (side == 1)]
    reports = PlayerReport(Usage(20, 2.0, 0.2, 1.0, fallbacks=1)), PlayerReport(Usage())
    return Outcome(side, ending, 20, left, []).result(game, *reports)


def teams(*names):
    return tuple(Team(name, (), name) for name in names)


@pytest.mark.parametrize("rotation", ["cycle", "random", "fixed"])
def test_the_games_of_a_pair_differ_only_in_who_takes_which_side(rotation):
    conditions = Conditions("gen9ou", 100, 1, teams=teams(*"abc"), rotation=rotation)
    first, second, third = (Game(conditions, PLAYERS, index).deal() for index in range(3))
    assert first["names"] == second["names"][::-1]
    assert first | {"names": []} == second | {"names": []}
    assert first["seed"] != third["seed"]
    assert not set(first["teamSeeds"]) & set(third["teamSeeds"])


def test_a_cycle_meets_every_pairing_and_own_teams_stay_with_their_owner():
    conditions = Conditions("gen9ou", 100, 1, teams=teams(*"ab"), teams_b=teams(*"wxyz"))
    dealt = ["".join(team.name for team in Game(conditions, PLAYERS, index).teams) for index in range(16)]
    assert sorted(dealt) == sorted(2 * [a + b for a in "ab" for b in "wxyz"])


def test_a_summary_counts_ties_as_halves_and_sets_the_outside_players_defaults_apart():
    match = Match(CONDITIONS, PLAYERS, 7)
    endings = [(0, "normal"), (0, "forfeit"), (None, "normal"), (1, "timer"), (0, "timer"), (0, "crash")]
    for index, (winner, ending) in enumerate(endings):
        match.add(result(index, winner, ending))
    match.add(result(0, 1))
    summary = match.summary()
    counts = [summary[key] for key in ("games", "wins", "losses", "ties", "void", "score", "fallbacks")]
    assert counts == [4, 2, 1, 1, 2, 0.625, 6]
    assert [summary["a"][key] for key in ("mean_think_ms", "mean_cpu_ms", "margin")] == [100, 50, 3]
    assert [game.index for game in match.unplayed()] == [6]


def test_a_decided_match_stops_at_the_end_of_a_pair():
    match = Match(CONDITIONS, PLAYERS, 1000, Sprt(0, 30))
    running = []
    for game in match.unplayed():
        running.append(game)
        if len(running) == 2:
            match.add(result(running.pop(0).index, 0))
    assert match.summary()["sprt"]["verdict"] == "H1"
    assert running[-1].index < 50
    assert running[-1].index % 2 == 1


@pytest.mark.parametrize("format_id", ["gen9ou", "gen1ou"])
def test_the_board_rating_is_duels_won_less_duels_lost(format_id):
    fire, water = PokemonSet("charizard", ("flamethrower",)), PokemonSet("blastoise", ("surf",))
    grass, idle = PokemonSet("venusaur", ("razorleaf",)), PokemonSet("magikarp", ("splash",))
    assert board_rating(format_id, [water, water], [fire, idle, water]) == 4
    assert board_rating(format_id, [fire, idle, water], [water, water]) == -4
    assert board_rating(format_id, [water], [grass]) == -1
    assert board_rating(format_id, [idle], [PokemonSet("slowpoke", ("growl",))]) == 0


def test_each_player_is_scored_by_its_own_side_of_the_board():
    match = Match(CONDITIONS, PLAYERS, 3)
    for index, (rating, winner) in enumerate([(15, 0), (-4, 0), (4, 1)]):
        match.add(dataclasses.replace(result(index, winner), board_rating=rating))
    assert board_table([match.summary()]).rows == [
        ["forewarn", "-", "-", "50% of 2", "-", "100% of 1"],
        ["poke-env:heuristics", "0% of 1", "-", "50% of 2", "-", "-"],
    ]


def test_braces_sweep_only_our_agents():
    assert sweep("forewarn:a={1,2},b={x,y}") == [f"forewarn:a={a},b={b}" for a in "12" for b in "xy"]
    assert sweep("program:Bot=run {url}") == ["program:Bot=run {url}"]


@pytest.mark.parametrize("text", ["my.players:Best", "folder/my bot.py:Best", "poke-env:Max-Power"])
def test_poke_env_players(text):
    assert parse_contestant(text).kind is Kind.POKE_ENV


def test_a_version_1_journal_opens_even_after_a_kill_in_mid_line(tmp_path):
    path = tmp_path / "games.jsonl"
    path.write_text(VERSION_1 + '{"players": ["forew')
    later = dataclasses.replace(result(0, 1), chances=(by_tenth([0.4, 0.45, 0.1]), ()))
    with Journal(path, CONDITIONS) as journal:
        assert journal.earlier == [result(1, 0)]
        journal.add(later)
        with pytest.raises(ForewarnError, match="another run"):
            Journal(path, CONDITIONS).__enter__()
    with Journal(path, CONDITIONS) as journal:
        assert journal.earlier == [result(1, 0), later]


@pytest.mark.parametrize(
    ("text", "changes", "cause"),
    [
        (VERSION_1, {"think_ms": 5}, "think_ms 100, not 5"),
        (VERSION_1, {"teams": teams("a")}, "other teams"),
        (VERSION_1 + "[1]\n", {}, "line 3"),
        (VERSION_1.replace('"turns": 20', '"turns": "many"'), {}, "line 2"),
        (VERSION_1.replace('"turns"', '"chances": [[[10, 1, 1.0]], []], "turns"'), {}, "line 2"),
        (VERSION_1.replace('"turns"', '"chances": [[[5, 1, NaN]], []], "turns"'), {}, "line 2"),
        ('{"forewarn_arena": 2}\n', {}, "later Forewarn"),
        ("my notes", {}, "not a file of arena results"),
    ],
)
def test_a_journal_that_does_not_fit_is_refused_and_left_alone(tmp_path, text, changes, cause):
    path = tmp_path / "games.jsonl"
    path.write_text(text)
    with pytest.raises(ForewarnError, match=cause):
        Journal(path, dataclasses.replace(CONDITIONS, **changes)).__enter__()
    assert path.read_text() == text


def test_names_stay_text_in_reports(tmp_path):
    players = PLAYERS[0], parse_contestant("=<script>.py:Player")
    match = Match(CONDITIONS, players, 2)
    match.add(result(0, 0, players=players))
    write_html(tmp_path / "report.html", [match])
    write_csv(tmp_path / "games.csv", [match])
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "&lt;script&gt;" in page
    assert page.count("<script") == page.count("</script") == 1
    assert "http" not in page
    (row,) = csv.DictReader((tmp_path / "games.csv").read_text(encoding="utf-8-sig").splitlines())
    assert (row["b"], row["score"], row["a_left"]) == ("'=<script>.py:Player", "1.0", "3")


def test_a_rating_that_rounds_to_nothing_has_no_minus_sign():
    rows = [Standing("a", elo, 10.0, 2, 0.5, {}) for elo in (-1e-9, -1.2)]
    assert [row[1] for row in ratings_table(rows).rows] == ["+0", "-1"]
