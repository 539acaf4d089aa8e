"""The choice among changes and the measure of the gain, on games whose results are known."""

import math
import random

import pytest

from bot.lab.arena.games import Result, Usage
from bot.lab.teams.builder import Builder
from bot.lab.teams.comparison import Comparison
from bot.lab.teams.journal import Played
from bot.lab.teams.lineup import lineup_of
from bot.lab.teams.locks import with_locks
from bot.lab.teams.proposals import Proposer
from bot.lab.teams.racing import Track
from bot.lab.teams.trial import Trial
from sets_db.priors import builtin_prior
from sets_db.teams import load_teams


class ScriptedPool:
    """Answers each job from its last argument, without playing it."""

    def __init__(self, answer):
        self.answer, self.asked = answer, []

    async def run(self, jobs, record):
        for key, job in jobs:
            self.asked += job.args[-1]
            record(key, list(map(self.answer, job.args[-1])))


@pytest.fixture
def trial(ou):
    return Trial(ou, tuple(load_teams(None, ou)), "forewarn", 100, 1)


def racing(trial, strength, played=None, deadline=math.inf):
    def scores(heat):
        noise = random.Random(heat.team.packed + heat.games[0][1])
        return [strength(heat.team) + noise.gauss(0, 0.1) for _ in heat.games]

    pool = ScriptedPool(scores)
    return pool, Track(trial, pool, played or Played(), deadline, 3, lambda: None)


async def build(trial, track, rounds=2):
    format, shown = trial.format, []
    lineup = with_locks(lineup_of(trial.foes[0], format), "1234", format)
    proposer = Proposer(builtin_prior(format.id), lambda _: [], random.Random(1))
    builder = Builder(lineup, format, proposer, 8)
    await builder.improve(track, rounds, shown.append)
    return builder.lineup, shown


def newcomers(team):
    return sum(it.species not in ("ogerponwellspring", "landorustherian") for it in team.sets[4:]) / 2


async def test_halving_gives_the_best_teams_the_most_games_and_all_the_same_ones(trial):
    teams = trial.foes
    pool, track = racing(trial, teams.index)
    assert await track.ranked(teams, 1) == list(reversed(teams))
    games = [[game for heat in pool.asked if heat.team == team for game in heat.games] for team in teams]
    assert list(map(len, games)) == [16, 16, 32, 32]
    assert games[0] == games[3][:16]
    assert len(set(games[3])) == 32


async def test_gains_are_kept_and_losses_dropped(trial):
    lineup, shown = await build(trial, racing(trial, newcomers)[1])
    assert [it.kept for it in shown] == [True, True]
    assert {slot.set.species for slot in lineup[4:]}.isdisjoint({"ogerponwellspring", "landorustherian"})
    start = trial.foes[0]
    lineup, shown = await build(trial, racing(trial, lambda team: team.packed == start.packed)[1])
    assert [it.kept for it in shown] == [False, False]
    assert tuple(slot.set for slot in lineup) == start.sets


async def test_past_its_deadline_a_build_replays_what_was_played_and_stops(trial):
    played = Played()
    earlier = await build(trial, racing(trial, newcomers, played)[1])
    pool, track = racing(trial, newcomers, played, deadline=0)
    assert await build(trial, track, rounds=None) == earlier
    assert not pool.asked


async def compare(trial, winner, games, deadline=math.inf):
    def result(game):
        usage = Usage(), Usage()
        return Result(("a", "b"), game.index, winner(game), "normal", False, 1, (1, 0), usage, None)

    comparison, pool = Comparison(trial, *trial.foes[:2], games), ScriptedPool(result)
    await comparison.play(pool, Played(), deadline, 2, lambda: None)
    return comparison.report(), pool.asked


async def test_the_gain_is_paired_and_a_few_games_do_not_make_it_sure(trial):
    def winner(game):
        return int(game.teams[0] == trial.foes[0] and game.index % 8 < 2)

    report, asked = await compare(trial, winner, 200)
    assert (report["before"]["score"], report["after"]["score"], report["gain"]) == (0.75, 1, 0.25)
    assert report["ci95"] == pytest.approx([0.162, 0.338], abs=0.002)
    for old, new in zip(asked[::2], asked[1::2], strict=True):
        assert old.teams[0] != new.teams[0]
        assert (old.teams[1], old.luck_seed, old.seats) == (new.teams[1], new.luck_seed, new.seats)
    report, _ = await compare(trial, winner, 200, deadline=0)
    assert (report["games"], report["gain"]) == (2, 1)
    assert report["ci95"][0] < 0
