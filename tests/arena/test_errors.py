"""An error in a player is counted and shown, and a score that rests on one fails the run."""

import asyncio
import json

import pytest

from bot.lab.arena.contestants import parse_contestant
from bot.lab.arena.games import Conditions, Game
from bot.lab.arena.live_players import AgentClient
from bot.lab.arena.referees.live import LiveReferee
from bot.lab.arena.referees.simulator import SimulatorReferee
from bot.lab.arena.worker import Referees
from bot.play.agents import sliced_search
from bot.play.agents.random_choice import RandomAgent
from bot.play.belief.observer import Observer
from tests.arena.helpers import UNHURRIED_MS

FLAGS = "--format", "gen1randombattle", "--games", 2, "--jobs", 1, "--think-ms", UNHURRIED_MS, "--json"


def fail(*_):
    raise ZeroDivisionError("a planted fault")


@pytest.fixture
def in_this_process(monkeypatch):
    monkeypatch.setattr("bot.lab.arena.runner.GameWorker", Referees)


@pytest.mark.parametrize(
    ("agent", "owner", "name"),
    [
        ("random:", RandomAgent, "decide"),
        ("random:", Observer, "observe"),
        ("forewarn:iterations=4,worlds=1", sliced_search, "evaluators_for"),
    ],
)
def test_an_agent_that_always_fails_fails_the_run(
    cli, tmp_path, monkeypatch, in_this_process, agent, owner, name
):
    monkeypatch.setattr(owner, name, fail)
    command = "arena", agent, "max-damage", *FLAGS, "--resume", tmp_path / "games"
    # The second run finds the games in the journal.
    for ran in cli(*command), cli(*command):
        summary = json.loads(ran.out)
        assert ran.status == 1
        assert summary["search_errors"] == summary["fallbacks"] > summary["a"]["decisions"] / 2
        assert "ZeroDivisionError: a planted fault" in ran.err.partition(f"The first error of {agent}")[2]
        assert f"met an error in {summary['search_errors']} of" in ran.err


def test_an_error_that_the_search_survives_counts_too(cli, monkeypatch, in_this_process):
    build, calls = sliced_search.build_battle, iter(range(10**6))
    monkeypatch.setattr(sliced_search, "build_battle", lambda *args: (build if next(calls) else fail)(*args))
    ran = cli("tournament", "forewarn:iterations=4,worlds=2", "max-damage", *FLAGS)
    (summary,) = json.loads(ran.out)["matches"]
    assert (ran.status, summary["search_errors"], summary["fallbacks"]) == (1, 1, 0)
    assert summary["b"]["search_errors"] == 0
    assert "a planted fault" in ran.err


@pytest.mark.parametrize("open_referee", [SimulatorReferee, lambda: LiveReferee(AgentClient)])
async def test_showdowns_referees_keep_errors_by_seat(open_referee, monkeypatch):
    monkeypatch.setattr(RandomAgent, "decide", fail)
    players = parse_contestant("max-damage"), parse_contestant("random:")
    async with asyncio.timeout(300), open_referee() as referee:
        result = await referee.play(Game(Conditions("gen1randombattle", UNHURRIED_MS, 1), players, 1))
    assert [usage.search_errors for usage in result.usage] == [0, result.usage[1].fallbacks]
    assert ["a planted fault" in text for text in result.tracebacks] == [False, True]


def test_a_users_player_that_always_raises_fails_the_run(cli, tmp_path):
    (tmp_path / "mine.py").write_text(
        "from poke_env.player import Player\n"
        "class Broken(Player):\n"
        "    def choose_move(self, battle):\n"
        "        return 1 / 0\n"
    )
    ran = cli("arena", f"{tmp_path}/mine.py:Broken", "random", *FLAGS, "--games", 1)
    summary = json.loads(ran.out)
    assert ran.status == 1
    assert summary["search_errors"] == summary["a"]["decisions"] > 0
    assert "return 1 / 0" in ran.err
