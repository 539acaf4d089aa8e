import pytest

from bot.lab.papers.agents.match_plan import MatchPlan
from bot.lab.papers.agents.matchups import Attack, Matchup, Matchups
from engine.position import ActiveState, PokemonState, Position, SideState
from engine.sets import PokemonSet


def duel(dealt, taken, faster):
    return Matchup(Attack(0, 0, dealt, 0.0), Attack(0, 0, taken, 0.0), 1.0, 1.0, faster)


@pytest.mark.parametrize(
    ("matchup", "counters", "checks"),
    [
        (duel(0.5, 0.5, faster=True), True, False),
        (duel(0.5, 0.5, faster=False), False, False),
        (duel(0.5, 0.4, faster=True), True, True),
        (duel(1.0, 1.0, faster=True), True, False),
        (duel(0.0, 0.1, faster=True), False, False),
    ],
)
def test_a_check_also_wins_after_switching_in(matchup, counters, checks):
    assert (matchup.counters, matchup.checks) == (counters, checks)


def test_the_winner_of_a_fight_keeps_its_damage():
    assert duel(0.4, 0.2, faster=True).fight(1.0, 1.0) == pytest.approx((0.6, 0.0))
    assert duel(0.3, 0.5, faster=True).fight(1.0, 1.0) == pytest.approx((0.0, 0.4))


def test_the_plan_saves_the_only_answer_to_a_later_foe():
    # Both of ours beat foe 0, at a cost. Only our 0 beats foe 1, and only at full health.
    fights = {
        (0, 0): duel(0.5, 0.4, faster=True),
        (1, 0): duel(0.5, 0.4, faster=True),
        (0, 1): duel(0.5, 0.7, faster=True),
        (1, 1): duel(0.0, 1.0, faster=False),
    }
    plan = MatchPlan(fights, [0, 1], [0, 1])
    assert (plan.value(0, 0), plan.value(1, 0)) == (-1, 1)


def mew_against_a_wall(thorough, moves, **boosts):
    ours = SideState([PokemonState(PokemonSet("mew", moves))], ActiveState(boosts=boosts))
    theirs = SideState([PokemonState(PokemonSet("umbreon", ("tackle",)))])
    return Matchups(Position("gen8randombattle", [ours, theirs]), range(4), thorough)[0, 0].ours


def test_only_gewitter_sees_that_boosting_first_is_quicker():
    moves = ("bodyslam", "swordsdance")
    assert [mew_against_a_wall(thorough, moves).first_slot for thorough in (False, True)] == [0, 1]


def test_only_gewitter_sees_stages():
    moves = ("dracometeor", "dragonclaw")
    assert [mew_against_a_wall(it, moves, spa=-4).hardest_slot for it in (False, True)] == [0, 1]
