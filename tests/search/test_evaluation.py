import json
import math
from dataclasses import replace
from importlib import resources
from itertools import islice

import pytest
from librt.vecs import vec

from engine.build import build_battle
from engine.chance import Chance
from engine.choices import CHOICE_COUNT, choices_in
from engine.describe import describe
from engine.formats import FORMATS
from engine.position import ActiveState, Effect, PokemonState, Position, SideState
from engine.search.hand import HandEvaluator
from engine.search.linear import shipped_weights
from engine.search.priors import POLICY_FEATURES, PolicyFeature
from engine.search.roles import Role
from engine.search.value import FEATURES, Feature
from engine.sets import PokemonSet
from engine.terms import Status
from tests.formats import MAIN_FORMATS


def win_chance(position):
    battle = build_battle(position, Chance(0))
    return HandEvaluator(battle).win_chance(battle)


def team(*members, **state):
    sets = [PokemonSet(words[0], tuple(words[1:])) for words in map(str.split, members)]
    return SideState([PokemonState(it) for it in sets], **state)


def mirror(format_id):
    members = ("tauros bodyslam earthquake", "starmie surf thunderbolt", "zapdos thunderbolt drillpeck")
    return Position(format_id, [team(*members), team(*members)])


def first_member(**changes):
    def change(side):
        side.team[0] = replace(side.team[0], **changes)

    return change


def stages(**boosts):
    return lambda side: setattr(side, "active", ActiveState(boosts=boosts))


def condition(name):
    return lambda side: side.conditions.update({name: Effect(count=1)})


SETBACKS = {
    "wound": first_member(hp=100),
    "burn": first_member(status="brn"),
    "paralysis": first_member(status="par"),
    "sleep": first_member(status="slp", status_count=3),
    "freeze": first_member(status="frz"),
    "attack": stages(atk=-2),
    "speed": stages(spe=-1),
}
MODERN_SETBACKS = {
    "stealth rock": condition("stealthrock"),
    "spikes": condition("spikes"),
    "gimmick": lambda side: setattr(side, "gimmick_spent", True),
}


@pytest.mark.parametrize("gen", [1, 8, 9])
def test_each_setback_costs_the_side_that_has_it(gen):
    assert win_chance(mirror(f"gen{gen}randombattle")) == 0.5
    for name, change in (SETBACKS | (MODERN_SETBACKS if gen > 1 else {})).items():
        position = mirror(f"gen{gen}randombattle")
        change(position.sides[0])
        assert win_chance(position) < 0.5, name


@pytest.mark.parametrize("gen", [1, 8, 9])
def test_it_knows_who_beats_whom(gen):
    def against_rhydon(move):
        sides = [team(f"starmie {move}"), team("rhydon earthquake")]
        return win_chance(Position(f"gen{gen}randombattle", sides))

    assert against_rhydon("thunderbolt") < 0.4 < 0.6 < against_rhydon("surf")


@pytest.mark.parametrize("format_id", MAIN_FORMATS)
def test_it_favours_neither_side(format_id, states):
    for battle in islice(states(format_id, 3), 0, 60, 4):
        position = describe(battle)
        swapped = replace(position, sides=position.sides[::-1])
        assert win_chance(position) + win_chance(swapped) == pytest.approx(1, abs=0.002)


@pytest.mark.parametrize("format_id", MAIN_FORMATS)
def test_what_it_remembers_of_earlier_states_hardly_matters(format_id, states):
    """Not exactly nothing: a few moves' power follows counters that a match-up does not keep."""
    evaluator = HandEvaluator(next(states(format_id, 4)))
    for battle in islice(states(format_id, 4), 60):
        assert evaluator.win_chance(battle) == pytest.approx(
            HandEvaluator(battle).win_chance(battle), abs=0.02
        )


@pytest.mark.parametrize("format_id", MAIN_FORMATS)
def test_fitting_sees_the_sums_that_play_uses(format_id, states):
    weights = shipped_weights(FORMATS[format_id].gen)
    priors = [vec[float]([0.0] * CHOICE_COUNT) for _ in range(2)]
    for battle in islice(states(format_id, 5), 0, 40, 3):
        evaluator = HandEvaluator(battle)
        features = zip(FEATURES, evaluator.features(battle), strict=True)
        log_odds = sum(weights["value"].get(name, 0) * amount for name, amount in features)
        assert evaluator.win_chance(battle) == pytest.approx(1 / (1 + math.exp(-log_odds)), abs=0.011)
        evaluator.weigh_choices(battle, *priors)
        for side in range(2):
            for choice in choices_in(battle.legal(side)):
                policy_features = zip(
                    POLICY_FEATURES, evaluator.policy_features(battle, side, choice), strict=True
                )
                total = sum(weights["prior"].get(name, 0) * amount for name, amount in policy_features)
                assert math.log(priors[side][choice]) == pytest.approx(total, abs=0.01)


def test_every_shipped_weight_has_its_feature():
    for weights in json.loads(
        resources.files("engine.search").joinpath("weights.json").read_bytes()
    ).values():
        assert set(weights["value"]) <= set(FEATURES)
        assert set(weights["prior"]) <= set(POLICY_FEATURES)


def test_numberings_that_must_agree_do():
    assert [getattr(Feature, name.upper()) for name in FEATURES] == list(range(len(FEATURES)))
    assert [getattr(PolicyFeature, name.upper()) for name in POLICY_FEATURES] == list(
        range(len(POLICY_FEATURES))
    )
    for names, features in ((Status, Feature), (Role, PolicyFeature)):
        for name in {name for name in dir(names) if name.isupper()} - {"NONE"}:
            assert getattr(names, name) == getattr(features, name)
