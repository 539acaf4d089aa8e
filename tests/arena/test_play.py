"""Whole games, on Showdown's simulator and through its server."""

import csv
import dataclasses
import json
import re
import shlex
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from bot.errors import ForewarnError
from bot.lab.arena.contestants import parse_contestant
from bot.lab.arena.games import Conditions, Game
from bot.lab.arena.referees.live import LiveReferee
from bot.lab.arena.referees.simulator import SimulatorReferee
from bot.lab.arena.runner import play_batches
from bot.lab.arena.worker import GameWorker
from bot.play.decider import Decider
from sets_db.teams import load_teams
from tests.arena.helpers import UNHURRIED_MS
from tests.formats import MAIN_FORMATS

ROOT = Path(__file__).parents[2]
RANDOM = parse_contestant("random")
QUICK = Conditions("gen9randombattle", UNHURRIED_MS, 1, keep_logs=True)


def play_of(result):
    return [line for line in result.log if line.split("|")[1] in ("move", "switch", "-damage", "win")]


def program(tmp_path, manners):
    (tmp_path / "manners").write_text(manners)
    words = [
        sys.executable,
        Path(__file__).with_name("outside_program.py"),
        "{url}",
        "{name}",
        tmp_path / "manners",
    ]
    return f"program:Outsider={shlex.join(map(str, words))}"


@pytest.mark.parametrize("format_id", MAIN_FORMATS)
async def test_the_simulator_plays_every_format_without_a_fault(format_id):
    conditions = Conditions(format_id, UNHURRIED_MS, 1, teams=tuple(load_teams(None, format_id)))
    async with SimulatorReferee() as referee:
        result = await referee.play(Game(conditions, (RANDOM, RANDOM), 1))
    assert result.pokemon_left[1 - result.winner] == 0
    for usage in result.usage:
        assert usage.decisions >= result.turns > 5
        assert (usage.fallbacks, usage.invalid_choices, usage.timeouts) == (0, 0, 0)


async def test_an_agent_on_the_simulator_hears_nothing_of_the_foes_hidden_state(monkeypatch):
    heard = {}
    hear = Decider.hear
    monkeypatch.setattr(
        Decider, "hear", lambda self, line: (heard.setdefault(self, []).append(line), hear(self, line))
    )
    async with SimulatorReferee() as referee:
        await referee.play(Game(QUICK, (RANDOM, RANDOM), 0))
    assert len(heard) == 2
    for (own, foe), lines in zip([("p1", "p2"), ("p2", "p1")], heard.values(), strict=True):
        requests = [json.loads(line[9:]) for line in lines if line.startswith("|request|")]
        assert {request["side"]["id"] for request in requests} == {own}
        foe_lines = [line for line in lines if re.match(rf"\|(switch|-damage|-heal)\|{foe}", line)]
        assert {most for line in foe_lines for most in re.findall(r"\|\d+/(\d+)", line)} == {"100"}


async def test_a_seed_gives_the_same_game_live_and_on_the_simulator():
    # Its generator also draws a tier, which the battle announces.
    conditions = dataclasses.replace(QUICK, format_id="gen9battlefactory")
    game = Game(conditions, (RANDOM, RANDOM), 1)
    async with SimulatorReferee() as referee:
        simulated, twin = await referee.play(game), await referee.play(dataclasses.replace(game, index=0))
    async with LiveReferee() as referee:
        live = await referee.play(
            dataclasses.replace(game, conditions=dataclasses.replace(conditions, referee="live"))
        )
    assert len(play_of(live)) > 50
    assert play_of(live) == play_of(simulated)
    previews = [[line for line in it.log if line.startswith("|poke|")] for it in (twin, simulated)]
    assert previews[0] == previews[1] != []
    assert live.board_rating == simulated.board_rating == -twin.board_rating != 0
    assert (live.winner, live.turns, live.pokemon_left) == (
        simulated.winner,
        simulated.turns,
        simulated.pokemon_left,
    )
    assert [usage.decisions for usage in live.usage] == [usage.decisions for usage in simulated.usage]


def test_live_json_has_the_promised_keys(cli, tmp_path):
    flags = "--format", "gen8ou", "--games", 2, "--jobs", 1, "--json", "--replays", tmp_path, "--timer"
    ran = cli("arena", "random", "poke-env:heuristics", "--think-ms", UNHURRIED_MS, *flags)
    assert ran.status == 0, ran.err
    summary = json.loads(ran.out)
    assert summary["games"] == summary["wins"] + summary["losses"] + summary["ties"] == 2
    assert (summary["score"], summary["ci95"]) == (0, [0, 0.6576])
    assert (summary["search_errors"], summary["timer"]) == (0, True)
    assert [summary[key] for key in ("fallbacks", "invalid_choices", "timeouts", "referee")] == [
        0,
        0,
        0,
        "live",
    ]
    assert all(summary[side]["mean_cpu_ms"] > 0 and summary[side]["mean_think_ms"] > 0 for side in "ab")
    pages = [path.read_text(encoding="utf-8") for path in tmp_path.iterdir()]
    assert ["|win|" in page and "Battle timer is ON" in page for page in pages] == [True, True]


def test_a_users_own_player_may_live_in_bot_py_print_and_raise(cli, tmp_path, monkeypatch):
    (tmp_path / "bot.py").write_text(
        "from poke_env.player import RandomPlayer\n"
        "class Mine(RandomPlayer):\n"
        "    def choose_move(self, battle):\n"
        "        print('thinking')\n"
        "        assert battle.turn != 1\n"
        "        return super().choose_move(battle)\n"
    )
    monkeypatch.chdir(tmp_path)
    ran = cli("arena", "bot:Mine", program(tmp_path, "play"), "--games", 1, "--jobs", 1, "--json")
    assert ran.status == 0, ran.err
    summary = json.loads(ran.out)
    assert (summary["games"], summary["b"]["name"]) == (1, "program:Outsider")
    assert summary["fallbacks"] == summary["search_errors"] >= 1
    assert "assert battle.turn != 1" in ran.err
    assert summary["b"]["decisions"] > 5


async def test_a_program_that_crashes_or_stalls_is_restarted_and_gives_no_win(tmp_path):
    players = RANDOM, parse_contestant(program(tmp_path, "forfeit silence crash crash"))
    # In that game the program is p1, whose time runs out first even if our agent is slow too.
    impatient = dataclasses.replace(QUICK, think_ms=10, patience_seconds=1)
    games = ([Game(impatient if index == 1 else QUICK, players, index)] for index in range(5))
    results = []
    with pytest.raises(
        ForewarnError, match="program:Outsider crashed, fell silent or broke a limit in 3 games"
    ):
        await play_batches(games, [GameWorker()], results.append)
    outcomes = [(result.ending, result.winner, result.void) for result in results]
    assert outcomes == [("forfeit", 0, False), ("timer", 0, True), ("crash", 0, True), ("crash", 0, True)]


def test_an_interrupted_tournament_leaves_no_process_and_carries_on(cli, tmp_path, eventually, all_ended):
    journal = tmp_path / "games.jsonl"
    flags = ["--format", "gen1randombattle", "--resume", str(journal), "--json"]
    endless = "arena", "random", "random:", "--games", "1000000", "--jobs", "2"
    command = [sys.executable, "-m", "forewarn", *endless, *flags]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        try:
            eventually(lambda: journal.exists() and journal.read_text().count("\n") > 2)
            children = psutil.Process(process.pid).children(recursive=True)
        finally:
            process.send_signal(signal.SIGINT)
        played = json.loads(process.stdout.read())["games"]
    assert process.returncode == 130
    assert children
    eventually(lambda: all_ended(children))

    before = journal.read_text()
    games = max(json.loads(line)["index"] for line in before.splitlines()[1:]) + 3
    files = "--csv", tmp_path / "games.csv", "--html", tmp_path / "report.html"
    ran = cli("tournament", "random:", "random", "--games", games, "--jobs", 1, *flags, *files)
    assert ran.status == 0, ran.err
    assert [rating["games"] for rating in json.loads(ran.out)["ratings"]] == [games, games]
    assert journal.read_text().removeprefix(before).count("\n") == games - played
    rows = csv.DictReader((tmp_path / "games.csv").read_text(encoding="utf-8-sig").splitlines())
    assert [int(row["game"]) for row in rows] == list(range(1, games + 1))
    assert "Ratings" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_demo_shows_its_reasoning_and_ends_with_the_score_and_a_replay(cli, tmp_path, monkeypatch):
    # The hard limit is counted in ticks, and a busy machine must cause no fallback.
    monkeypatch.setattr("bot.client.showdown.clock.TICK", 60.0)
    flags = "--games", 1, "--think-ms", 20, "--workers", 1, "--seed", 1, "--web-port", 0
    ran = cli("demo", *flags, "--replays", tmp_path)
    assert ran.status == 0, ran.err
    assert re.search(r"^  1  win +\d+% .* v .*: \w", ran.out, re.MULTILINE)
    assert "Watch it think at http://127.0.0.1:" in ran.out
    assert re.search(r"believes .+: .+ \d+%", ran.out)
    assert re.search(r"Score: (1 won, 0|0 won, 1) lost", ran.out)
    (replay,) = tmp_path.iterdir()
    assert str(replay) in ran.out
    assert "|win|" in replay.read_text(encoding="utf-8")


def test_agents_lists_names_that_the_arena_takes(cli):
    names = [entry["name"] for entry in json.loads(cli("agents", "--json").out)]
    assert {"forewarn", "random", "poke-env:heuristics"} <= set(names)
    assert [parse_contestant(name).name for name in names] == names
    assert all(name in cli("agents").out for name in names)


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        ("arena forewarm random", "did you mean forewarn?"),
        ("arena random heuristics", "did you mean poke-env:heuristics?"),
        ("arena random poke-env:heuristic", "did you mean poke-env:heuristics?"),
        ("arena random nowhere.to.be:Found --jobs 1", "No module named 'nowhere'"),
        ("arena random program:Bot=no-such-program", "no-such-program was not found"),
        ("arena random program:Bot", "program:NAME=COMMAND"),
        ("arena random program:Bot=false --jobs 1 --csv team.txt", "program:Bot stopped with status 1"),
        ("arena program:One=true program:Two=true", "two programs"),
        ("arena random random --format gen9doublesou", "unsupported format"),
        ("arena random random --team team.txt", "takes no team"),
        ("arena random random --format gen9ou --team team.txt", "not legal in gen9ou"),
        ("arena random random --live --referee showdown", "--referee"),
        ("arena random random --scheduler nonsense://127.0.0.1:1", "cannot reach a Dask scheduler"),
        ("arena random random --sprt --elo0 50", "--elo0"),
        ("arena random random --csv team.txt/games.csv", "cannot write"),
        ("arena random random --csv same --resume same", "different files"),
        ("tournament random", "two or more"),
        ("tournament random random", "entered twice"),
    ],
)
def test_a_mistake_gets_one_line(cli, tmp_path, monkeypatch, args, cause):
    monkeypatch.chdir(tmp_path)
    Path("team.txt").write_text(
        "Koraidon @ Leftovers\nAbility: Orichalcum Pulse\nEVs: 252 Atk\n- Flare Blitz\n"
    )
    ran = cli(*args.split())
    assert Path("team.txt").read_text().startswith("Koraidon")
    assert ran.status in (1, 2)
    assert ran.out == ""
    assert ran.err.count("\n") == 1
    assert cause in ran.err
