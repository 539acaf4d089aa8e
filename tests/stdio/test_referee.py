"""The referee holds a bot to each of the Arena's limits."""

import json
import re
import shlex
import sys
import tempfile
from pathlib import Path

import psutil
import pytest

from bot.lab.arena.contestants import parse_contestant
from bot.lab.arena.games import Conditions, Game
from bot.lab.arena.referees.simulator import SimulatorReferee
from bot.lab.arena.stdio import process, seat
from bot.lab.arena.stdio.sandbox import can_confine
from bot.play.agents.random_choice import RandomAgent
from sets_db.teams import load_teams
from tests.arena.helpers import UNHURRIED_MS

ROOT = Path(__file__).parents[2]
# Its games are short.
CONDITIONS = Conditions("gen91v1", UNHURRIED_MS, 1, teams=tuple(load_teams(None, "gen91v1")), series=2)


def scratch_folders():
    return Path(tempfile.gettempdir()).resolve().iterdir()


def scripted(*words):
    return "stdio:Scripted=" + shlex.join(
        map(str, [sys.executable, Path(__file__).with_name("scripted_bot.py"), *words])
    )


@pytest.fixture
async def play(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    async with SimulatorReferee() as referee:

        async def play_game(*words, index=0):
            players = parse_contestant(scripted(*words)), parse_contestant("random")
            return await referee.play(Game(CONDITIONS, players, index))

        yield play_game


async def test_a_process_plays_a_series_and_is_told_its_team_and_clock(play, capfd):
    results = [await play("play", index=index) for index in range(3)]
    assert [(it.ending, it.usage[0].invalid_choices) for it in results] == [("normal", 0)] * 3
    heard = re.findall(r"^BOT (\d+) (.*)", capfd.readouterr().err, re.MULTILINE)
    first, second, third = (pid for pid, line in heard if line == "|init|battle")
    assert first == second != third
    assert [line for _, line in heard[:3]] == [
        f"|utm|{CONDITIONS.teams[0].packed}",
        "|init|battle",
        "|player|p1|Bot A||",
    ]
    assert "|inactive|Time left: 150.0 sec this turn | 150.0 sec total | 0.0 sec grace" in {
        it for _, it in heard
    }
    assert sum(line.startswith("|win|Bot ") for pid, line in heard if pid == first) == 2


@pytest.mark.parametrize(
    ("manner", "limit", "ending", "cause"),
    [
        ("slow-start", (process, "START_SECONDS", 0.2), "timer", "not ready within"),
        ("silence", (seat, "BANK_SECONDS", 0.2), "timer", "time ran out"),
        ("play", (process, "MOST_MEMORY", 1 << 20), "crash", "MiB of memory"),
        ("threads", None, "crash", "257 processes and threads"),
        ("flood", None, "crash", "more than 64 lines"),
        ("long-line", None, "crash", "more than 65536 bytes"),
        ("default", None, "crash", "3 invalid choices"),
        ("crash", None, "crash", "it ended"),
    ],
)
async def test_a_broken_limit_loses_the_game(play, monkeypatch, caplog, manner, limit, ending, cause):
    monkeypatch.setattr(process, "_EXIT_SECONDS", 0.2)
    if limit:
        monkeypatch.setattr(*limit)
    result = await play(manner, index=1)
    assert (result.winner, result.ending, result.void) == (1, ending, True)
    assert result.usage[0].invalid_choices == 3 * (manner == "default")
    assert cause in caplog.text


async def test_a_bot_and_its_helpers_are_stopped_while_the_foe_thinks(play, monkeypatch, capfd, eventually):
    decide, states, pids = RandomAgent.decide, [], []

    async def look(*args):
        pids.extend(
            (pids == [] and re.search(r"BOT helper (\d+) (\d+)", capfd.readouterr().err).groups()) or ()
        )
        for pid in pids:
            states.append(
                eventually(lambda pid=pid: psutil.Process(int(pid)).status() == psutil.STATUS_STOPPED, 30)
            )
        return await decide(*args)

    monkeypatch.setattr(RandomAgent, "decide", look)
    result = await play("helper")
    assert (result.ending, result.usage[1].search_errors) == ("normal", 0)
    assert len(states) >= 2


async def test_a_bot_can_write_only_in_its_scratch_folder(play, tmp_path, capfd):
    if not can_confine():
        pytest.skip("this system gives users no namespaces")
    await play("writer", tmp_path)
    outcomes = re.findall(r"BOT (wrote|refused) in (.*)", capfd.readouterr().err)
    assert [outcome for outcome, _ in outcomes] == ["wrote", "wrote", "refused"]
    await play("play")
    assert outcomes[0][1] not in map(str, scratch_folders())


async def test_a_bot_may_bring_its_own_team(play, capfd):
    await play("own-team", "Pikachu||lightball|static|thunderbolt||4,,,,,|F||||")
    told = capfd.readouterr().err
    assert "BOT has Pikachu" in told
    assert "|utm|" not in told


@pytest.mark.parametrize(
    ("policy", "choice", "fault"),
    [
        ({"team 1": 0.9995, "team 2": 0}, "team 12", ""),
        (None, "team 1", "must come before"),
        ({"team 1": 1}, "team 1", "exactly these"),
        ({"team 1": 1, "team 2": 0, "team 3": 0}, "team 1", "exactly these"),
        ({"team 1": 2, "team 2": -1}, "team 1", "from 0 to 1"),
        ({"team 1": True, "team 2": 0}, "team 1", "from 0 to 1"),
        ({"team 1": float("nan"), "team 2": 1}, "team 2", "from 0 to 1"),
        ({"team 1": 0.5, "team 2": 0.498}, "team 1", "add up"),
        ({"team 1": 1, "team 2": 0}, "team 21", "above 0"),
    ],
)
def test_a_policy_line_is_checked(policy, choice, fault):
    said = seat.policy_fault(json.dumps(policy) if policy else "", choice, ["team 1", "team 2"])
    assert fault in said
    assert bool(said) == bool(fault)


def test_a_stdio_bot_cannot_meet_a_player_that_needs_a_server(cli):
    ran = cli("arena", scripted("play"), "poke-env:random")
    assert (ran.status, "without a server" in ran.err) == (1, True)
