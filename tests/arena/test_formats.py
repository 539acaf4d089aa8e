"""Every kind of format, with every referee and in self-play."""

import asyncio

import pytest

from bot.lab.arena.contestants import parse_contestant
from bot.lab.arena.dealing import deal_team
from bot.lab.arena.games import Conditions, Game
from bot.lab.arena.live_players import AgentClient
from bot.lab.arena.referees.engine import EngineReferee
from bot.lab.arena.referees.live import LiveReferee
from bot.lab.arena.referees.simulator import SimulatorReferee
from bot.lab.training.perfect_information import SearchSettings
from bot.lab.training.self_play import SelfPlayJob, play_games
from engine.dex import load_dex
from engine.formats import FORMATS
from sets_db.teams import load_teams
from tests.arena.helpers import UNHURRIED_MS
from tests.formats import ODD_FORMATS, OTHER_GENERATIONS

PICKING = [key for key, format in ODD_FORMATS.items() if format.picked_size]


def game(format_id, players, **conditions):
    teams = tuple(load_teams(None, format_id))
    players = tuple(map(parse_contestant, players))
    return Game(Conditions(format_id, UNHURRIED_MS, 1, teams=teams, **conditions), players, 1)


def check(result, format_id):
    format = FORMATS[format_id]
    assert result.pokemon_left[1 - result.winner] == 0
    assert 0 < result.pokemon_left[result.winner] <= (format.picked_size or 6)
    for usage in result.usage:
        assert (usage.fallbacks, usage.invalid_choices, usage.timeouts, usage.search_errors) == (0, 0, 0, 0)


@pytest.mark.parametrize("format_id", ODD_FORMATS)
async def test_blind_agents_play_the_same_game_with_and_without_narration(format_id):
    games = [game(format_id, ("random-moves", "random"), keep_logs=keep) for keep in (False, True)]
    silent, told = [await EngineReferee().play(each) for each in games]
    check(silent, format_id)
    assert silent == told


async def test_the_search_plays_each_other_generation_on_the_simulator():
    async with SimulatorReferee() as referee:
        for format_id in OTHER_GENERATIONS:
            check(await referee.play(game(format_id, ("level:easy", "max-damage"))), format_id)


@pytest.mark.parametrize("referee_class", [EngineReferee, SimulatorReferee, lambda: LiveReferee(AgentClient)])
async def test_only_the_picked_play_with_each_referee(referee_class):
    for format_id in PICKING:
        async with asyncio.timeout(300), referee_class() as referee:
            check(await referee.play(game(format_id, ("level:easy", "random:"), timer=True)), format_id)


def test_dealt_teams_keep_to_the_formats_size_level_and_type():
    for format in ODD_FORMATS.values():
        for seed in range(5):
            team = deal_team(format.id, seed)
            assert len(team) == min(format.team_size, 6)
            assert not format.level_is_forced or {each.level for each in team} == {format.level}
            if "sametypeclause" in format.team_rules:
                assert set.intersection(*(set(load_dex(format.mod).species(it.species).types) for it in team))


@pytest.mark.parametrize("format_id", PICKING)
def test_self_play_picks_and_leaves_visits_to_learn_from(format_id):
    examples = play_games(SelfPlayJob(format_id, [1], SearchSettings(None, 4)))
    assert (examples.rows[0] > 0).sum() == 2 * FORMATS[format_id].picked_size
    assert len(examples.policy_states) > 0
