import asyncio
import json
import math

import pytest

from bot.lab.arena.calibration import by_tenth
from bot.lab.arena.contestants import parse_contestant
from bot.lab.arena.games import Conditions, Game, Outcome, PlayerReport, Usage
from bot.lab.arena.live_players import AgentClient
from bot.lab.arena.match import Match
from bot.lab.arena.referees.engine import EngineReferee
from bot.lab.arena.referees.live import LiveReferee
from bot.lab.arena.referees.simulator import SimulatorReferee
from bot.lab.arena.tables import calibration_table
from bot.play.agents.base import Decision
from bot.play.agents.random_choice import RandomAgent
from tests.arena.helpers import UNHURRIED_MS

CONDITIONS = Conditions("gen1randombattle", UNHURRIED_MS, 1)
# Not "random", whom the engine would play without asking.
PLAYERS = parse_contestant("random:"), parse_contestant("random")
EMPTY = {"decisions": 0, "games": 0, "mean_chance": None, "mean_score": None}


def test_a_tenth_holds_its_lower_edge_and_the_last_holds_certainty():
    assert by_tenth([0.0, None, math.nan, 0.0999, 0.1, 0.7, 0.9, 1.0]) == (
        (0, 2, 0.0999),
        (1, 1, 0.1),
        (7, 1, 0.7),
        (9, 2, 1.9),
    )


def test_each_player_is_held_to_its_own_score_decision_by_decision():
    match = Match(CONDITIONS, PLAYERS, 4)
    games = [
        (0, "normal", [0.72, 0.74, 0.76], [0.25]),
        (1, "forfeit", [0.78, 0.15], []),
        (None, "normal", [0.75], []),
        (1, "timer", [0.95], [0.05]),
    ]
    for index, (winner, ending, ours, theirs) in enumerate(games):
        game = Game(CONDITIONS, PLAYERS, index)
        outcome = Outcome(None if winner is None else winner ^ game.first_seat, ending, 9, [0, 0], [])
        match.add(outcome.result(game, *(PlayerReport(Usage(), by_tenth(it)) for it in (ours, theirs))))
    a, b = map(match.summary().get, "ab")
    low = {"decisions": 1, "games": 1, "mean_chance": 0.15, "mean_score": 0}
    high = {"decisions": 5, "games": 3, "mean_chance": 0.75, "mean_score": 0.7}
    assert a["calibration"] == [EMPTY, low, *[EMPTY] * 5, high, EMPTY, EMPTY]
    assert a["calibration_error"] == round((0.15 + 5 * 0.05) / 6, 4)
    assert (b["calibration"][2]["mean_score"], b["calibration_error"]) == (0, 0.25)
    assert calibration_table([match.summary()]).rows[0] == [
        "random:",
        "6.7%",
        "-",
        "0% of 1",
        *"-----",
        "70% of 3",
        *"--",
    ]


@pytest.mark.parametrize("referee", [EngineReferee, SimulatorReferee, lambda: LiveReferee(AgentClient)])
async def test_every_referee_keeps_each_games_chances_by_seat(referee, monkeypatch):
    given = [[], []]

    async def decide(self, observation, choices, budget):
        chance = (observation.turn * (3 + 4 * observation.side) % 20) / 19
        given[observation.side].append(chance)
        return Decision(choices[0], chance)

    monkeypatch.setattr(RandomAgent, "decide", decide)
    async with asyncio.timeout(300), referee() as opened:
        for index in range(2):
            given[:] = [], []
            game = Game(CONDITIONS, PLAYERS, index)
            result = await opened.play(game)
            assert all(given)
            assert [result.chances[seat] for seat in game.seats] == list(map(by_tenth, given))


def test_the_summary_is_the_same_from_a_journal_and_null_for_a_player_without_chances(cli, tmp_path):
    match = "arena", "forewarn:iterations=20,worlds=1,network=off", "random", "--format", CONDITIONS.format_id
    flags = "--games", 2, "--jobs", 1, "--think-ms", UNHURRIED_MS, "--resume", tmp_path / "games", "--json"
    played = json.loads(cli(*match, *flags).out)
    assert json.loads(cli(*match, *flags, "--html", tmp_path / "report").out) == played
    a, b = played["a"], played["b"]
    assert a["decisions"] >= sum(row["decisions"] for row in a["calibration"]) > a["decisions"] / 2
    assert f"<td>{a['calibration_error']:.1%}</td>" in (tmp_path / "report").read_text(encoding="utf-8")
    assert (b["calibration"], b["calibration_error"]) == (None, None)
