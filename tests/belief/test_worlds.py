import random

import pytest

from bot.play.belief.world.counters import exact_hp
from bot.play.tracker.request import legal_choices
from engine.build import build_battle
from engine.chance import Chance
from engine.choices import choices_in
from tests.formats import MAIN_FORMATS


def worlds(observation, count=200):
    return observation.sample_worlds(count, random.Random(1))


@pytest.mark.parametrize("format_id", MAIN_FORMATS)
def test_every_world_is_whole_and_offers_the_choices_of_the_request(format_id, showdown, observations):
    trace = showdown.battle(format_id, 1, 61, views=True)
    rng, checked = random.Random(0), 0
    for step, observation in observations(trace):
        offered = [choice.code for choice in legal_choices(observation.request, observation.format)]
        for world in observation.sample_worlds(2, rng):
            ours, theirs = world.sides
            assert [it.hp for it in ours.team if it.hp is not None] == [
                member.hp
                for member, it in zip(observation.request.team, ours.team, strict=True)
                if it.hp is not None
            ]
            assert len({it.set.species for it in theirs.team}) == 6
            assert theirs.must_switch == step.state["sides"][1]["must_switch"]
            legal = choices_in(build_battle(world, Chance(0)).legal(0))
            # A request does not say whether a gen 1 trapping move is still going on.
            unsure = not {"partiallytrapped", "partialtrappinglock"}.isdisjoint(ours.active.volatiles)
            assert legal == offered or (
                (observation.request.maybe_trapped or unsure) and set(legal) < set(offered)
            )
            checked += 1
    assert checked > 20


@pytest.mark.parametrize("max_hp", [1, 7, 99, 100, 101, 250, 714])
def test_exact_hp_inverts_showdowns_rounding(max_hp):
    shown = {hp: min(-(-100 * hp // max_hp), 100 if hp == max_hp else 99) for hp in range(max_hp + 1)}
    for percent in set(shown.values()):
        assert list(exact_hp(percent, 100, max_hp)) == [hp for hp, it in shown.items() if it == percent]


def test_sleep_is_drawn_from_the_turns_that_can_be_left(play, last_observation):
    observation = last_observation(play("deoxysspeed: spore", "spore", "snorlax: splash", "splash"))
    assert {world.sides[1].team[0].status_count for world in worlds(observation)} == {1, 2, 3}


def test_rest_has_a_known_length(play, last_observation):
    observation = last_observation(
        play("mew: tackle splash", "tackle, splash", "snorlax: rest", "rest, rest")
    )
    assert {world.sides[1].team[0].status_count for world in worlds(observation)} == {2}


def test_confusion_and_a_dented_substitute_are_drawn(play, last_observation):
    trace = play(
        "pichu L20: tackle substitute", "substitute, tackle", "mew: substitute splash", "substitute, splash"
    )
    sizes = {world.sides[1].active.volatiles["substitute"].count for world in worlds(last_observation(trace))}
    assert len(sizes) > 20
    trace = play("shuckle: confuseray", "confuseray", "mew: splash", "splash")
    turns = {world.sides[1].active.volatiles["confusion"].count for world in worlds(last_observation(trace))}
    assert turns == {2, 3, 4, 5}


def test_pp_counts_pressure(play, prior_of, last_observation):
    trace = play("zapdos pressure: splash", "", "mew: tackle harden", "tackle, harden")
    [world] = worlds(last_observation(trace, prior=prior_of(trace.format, trace.teams[1])), 1)
    foe = world.sides[1].team[0]
    assert dict(zip(foe.set.moves, foe.pp, strict=True)) == {"tackle": 54, "harden": 47}


def test_after_our_u_turn_the_foe_still_has_a_move_to_make(play, prior_of, last_observation):
    trace = play("mew: uturn / ditto: splash", "uturn", "snorlax: tackle quickattack curse", "tackle")
    drawn = worlds(last_observation(trace, prior=prior_of(trace.format, trace.teams[1])))
    assert all(it.mid_turn and it.sides[0].must_switch and it.sides[0].switch_move == "uturn" for it in drawn)
    assert {it.sides[1].pending_move for it in drawn} == {"tackle", "curse"}


def test_team_preview_has_the_six_species_shown(showdown, observations):
    trace = showdown.battle("gen9ou", 1, 0, views=True)
    _, observation = next(observations(trace, own_team=trace.teams[0]))
    dex = observation.state.dex
    for world in worlds(observation, 3):
        assert world.turn == 0
        assert [dex.species(it.set.species).base_species for it in world.sides[1].team] == [
            dex.species(it.species).base_species for it in trace.teams[1]
        ]


def test_a_team_has_one_user_of_stealth_rock(play, last_observation):
    fillers = " / ".join(f"{name}: splash" for name in ("pichu", "ditto", "eevee", "abra", "mew"))
    shares = []
    for move in ("earthquake", "stealthrock"):
        trace = play("corviknight: splash", "", f"hippowdon L82: earthquake stealthrock / {fillers}", move)
        teams = [world.sides[1].team[1:] for world in worlds(last_observation(trace), 400)]
        shares.append(sum("stealthrock" in member.set.moves for team in teams for member in team))
    assert shares[1] < shares[0] / 3


def test_worlds_do_not_depend_on_what_the_foe_has_not_shown(play, last_observation):
    teams = [
        "garchomp L74: swordsdance outrage / mew: splash",
        "garchomp L74 Fire: swordsdance / pichu @lifeorb: growl",
    ]
    first, second = (last_observation(play("blissey: splash", "", team, "swordsdance")) for team in teams)
    assert first.beliefs == second.beliefs
    assert worlds(first, 5) == worlds(second, 5)
