"""The arena is fair, whoever referees."""

import asyncio
import json
import random

import pytest

from bot.lab.arena.contestants import parse_contestant
from bot.lab.arena.games import Conditions, Game
from bot.lab.arena.referees.engine import EngineReferee
from bot.lab.arena.referees.simulator import SimulatorReferee
from bot.play.agents.base import Decision
from bot.play.agents.random_choice import RandomAgent
from engine.formats import get_format
from sets_db.teams import load_teams, parse_teams
from tests.arena.helpers import UNHURRIED_MS
from tests.formats import MAIN_FORMATS

RANDOM = parse_contestant("random")
OURS = "Snorlax||leftovers|thickfat|amnesia,rest||4,,,,,|M||||"
LEAD = "Blissey||{item}|{ability}|softboiled,{move}|{nature}|{evs}|F||||,,,,,{tera}"
BENCH = "Gengar||{item}|cursedbody|{attack}|{nature}|{evs}|F||||,,,,,{tera}"
SECRETS = (
    {"item": "shedshell", "ability": "naturalcure", "move": "seismictoss", "attack": "hex", "tera": "Fairy"}
    | {"nature": "Bold", "evs": "252,,252,,,"},
    {"item": "lumberry", "ability": "serenegrace", "move": "icebeam", "attack": "haze", "tera": "Ghost"}
    | {"nature": "Calm", "evs": "4,,,,252,"},
)


@pytest.mark.parametrize("format_id", MAIN_FORMATS)
async def test_a_game_on_the_engine_ends_repeats_and_has_its_twins_teams(format_id):
    conditions = Conditions(format_id, UNHURRIED_MS, 1, teams=tuple(load_teams(None, format_id)))
    first, second = (Game(conditions, (RANDOM, RANDOM), index) for index in (2, 3))
    assert first.referee == "engine"
    result, again, twin = [await EngineReferee().play(game) for game in (first, first, second)]
    assert result == again
    assert result.pokemon_left[1 - result.winner] == 0 < result.pokemon_left[result.winner]
    assert result.board_rating == -twin.board_rating


def match(cli, *args):
    return json.loads(cli("arena", *args, "--json", "--jobs", 1, "--think-ms", UNHURRIED_MS).out)


def test_neither_side_of_the_engine_has_an_edge(cli, tmp_path):
    """A's own score would be a half even if p1 always won, since the players change sides."""
    match(
        cli,
        "random",
        "random",
        "--format",
        "gen1randombattle",
        "--games",
        400,
        "--resume",
        tmp_path / "games",
    )
    games = [json.loads(line) for line in (tmp_path / "games").read_text().splitlines()[1:]]
    assert len(games) == 400
    # Three standard errors, if the two games of a pair always went to the same side.
    assert sum(game["winner"] == game["index"] % 2 for game in games) == pytest.approx(200, abs=42)


@pytest.mark.parametrize("referee_class", [EngineReferee, SimulatorReferee])
async def test_a_game_without_luck_has_the_one_right_result(referee_class):
    """Each hit takes 100 HP. Blissey has 652, and outlasts two faster Mankey with 222 each."""
    format, player = get_format("gen9anythinggoes"), parse_contestant("max-damage")
    one, two = (
        tuple(parse_teams("]".join([f"{species}|||{ability}|seismictoss||4,,,,,|F||||"] * count), format))
        for species, ability, count in (("Blissey", "naturalcure", 1), ("Mankey", "defiant", 2))
    )
    conditions = Conditions(format.id, UNHURRIED_MS, 1, teams=one, teams_b=two)
    async with referee_class() as referee:
        results = [await referee.play(Game(conditions, (player, player), index)) for index in (0, 1)]
    assert [(it.winner, it.turns, it.pokemon_left) for it in results] == [(0, 6, (1, 0))] * 2


def test_a_pairing_scores_the_same_on_the_engine_as_on_showdown(cli):
    ours = match(cli, "random-moves", "random", "--games", 200)
    theirs = match(cli, "random-moves", "random", "--games", 14, "--referee", "showdown")
    assert (ours["referee"], theirs["referee"]) == ("engine", "showdown")
    # Showdown gives about 0.92 over 400 games.
    assert ours["score"] == pytest.approx(0.92, abs=0.06)
    assert theirs["wins"] >= 11


def test_watching_agents_play_on_the_engine_and_leave_replays(cli, tmp_path):
    summary = match(cli, "max-damage-plan", "max-damage", "--games", 2, "--replays", tmp_path)
    assert (summary["referee"], summary["games"]) == ("engine", 2)
    assert [summary[side][key] for side in "ab" for key in ("fallbacks", "invalid_choices")] == [0] * 4
    pages = [path.read_text(encoding="utf-8") for path in tmp_path.iterdir()]
    assert ["|win|" in page and "|request|" not in page for page in pages] == [True, True]


async def test_a_replay_does_not_change_a_game_between_blind_agents():
    silent, told = [
        await EngineReferee().play(
            Game(Conditions("gen9randombattle", UNHURRIED_MS, 1, keep_logs=keep), (RANDOM, RANDOM), 0)
        )
        for keep in (False, True)
    ]
    assert silent == told
    assert f"|turn|{told.turns}" in told.log


@pytest.mark.parametrize("referee_class", [EngineReferee, SimulatorReferee])
async def test_the_foes_unrevealed_sets_do_not_change_what_an_agent_observes(monkeypatch, referee_class):
    # Or the engine would play these two without asking them.
    monkeypatch.setattr(Game, "blind", False)
    format = get_format("gen9ou")

    async def observations(secrets):
        """The foe leads with Blissey and uses Soft-Boiled until it has to use its other move."""
        seen, done = [], asyncio.Event()

        async def decide(self, observation, choices, budget):
            late = observation.turn >= 4
            if observation.side == 0 and not done.is_set():
                worlds = observation.sample_worlds(3, random.Random(1))
                seen.append((observation.request, observation.beliefs, repr(observation.state.sides), worlds))
                if observation.turn == 5:
                    done.set()
            return Decision(choices[late and observation.side == 1])

        monkeypatch.setattr(RandomAgent, "decide", decide)
        ours, theirs = (
            tuple(parse_teams(text, format)) for text in (OURS, f"{LEAD}]{BENCH}".format(**secrets))
        )
        conditions = Conditions(format.id, UNHURRIED_MS, 1, teams=ours, teams_b=theirs)
        async with referee_class() as referee:
            playing = asyncio.ensure_future(referee.play(Game(conditions, (RANDOM, RANDOM), 0)))
            await asyncio.wait(
                [playing, asyncio.ensure_future(done.wait())], return_when=asyncio.FIRST_COMPLETED
            )
            assert playing.cancel(), playing.result()
            await asyncio.wait([playing])
        return seen

    one, other = [await observations(secrets) for secrets in SECRETS]
    assert len(one) == len(other) == 5
    assert one[:-1] == other[:-1]
    # Once the move has been shown, the difference must show too.
    assert one[-1][1] != other[-1][1]
