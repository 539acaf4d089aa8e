import random

import pytest

from bot.lab.verify.beliefs_state import state_faults

TEAM = "zoroark illusion @shedshell: nastyplot darkpulse / pichu: splash / snorlax: curse bodyslam"


@pytest.fixture
def watch(play, prior_of, observations):
    def run(our_script, their_script):
        trace = play("blissey: splash psychic seismictoss", our_script, TEAM, their_script)
        *_, (step, observation) = observations(trace, prior=prior_of(trace.format, trace.teams[1]))
        beliefs = {it.species: it for it in observation.beliefs.pokemon}
        return observation, beliefs, list(state_faults(observation, trace.teams, step.state))

    return run


def share_disguised(observation):
    worlds = observation.sample_worlds(200, random.Random(1))
    disguised = [world.sides[1] for world in worlds if world.sides[1].team[0].set.species == "zoroark"]
    for side in disguised:
        assert side.team[side.active.illusion].set.species == "snorlax"
        assert len({member.set.species for member in side.team}) == 3
    return len(disguised) / len(worlds)


def test_a_move_that_the_disguise_cannot_have_gives_it_away(watch):
    observation, beliefs, faults = watch("splash", "nastyplot")
    assert share_disguised(observation) > 0.95
    assert "Zoroark in disguise" in beliefs["Snorlax"].evidence[-1]
    assert beliefs["Snorlax"].revealed_moves == []
    assert faults == []


def test_an_immunity_that_the_disguise_lacks_gives_it_away(play, prior_of, last_observation):
    team = "zoroark illusion: splash / pichu: splash / snorlax: splash"
    trace = play("blissey: psychic", "psychic", team, "splash")
    assert share_disguised(last_observation(trace, prior=prior_of(trace.format, trace.teams[1]))) > 0.7


def test_nothing_odd_raises_little_suspicion(play, prior_of, last_observation):
    trace = play(
        "blissey: splash", "splash", "snorlax: curse / pichu: splash / zoroark illusion: splash", "curse"
    )
    assert share_disguised(last_observation(trace, prior=prior_of(trace.format, trace.teams[1]))) < 0.02


def test_a_broken_illusion_hands_over_its_boosts_moves_and_damage(watch):
    observation, beliefs, faults = watch("splash, seismictoss", "nastyplot, nastyplot")
    assert observation.state.sides[1].active.boosts == {"spa": 4}
    assert beliefs["Zoroark"].revealed_moves == ["Nasty Plot"]
    assert beliefs["Zoroark"].hp < 0.7
    assert (beliefs["Snorlax"].hp, beliefs["Snorlax"].revealed_moves) == (1.0, [])
    assert beliefs["Snorlax"].moves == {"Body Slam": 1.0, "Curse": 1.0}
    assert faults == []


def test_an_illusion_that_leaves_unbroken_is_repaired_too(watch):
    _, beliefs, faults = watch("splash, splash", "nastyplot, switch 2")
    assert beliefs["Zoroark"].revealed_moves == ["Nasty Plot"]
    assert beliefs["Snorlax"].moves["Curse"] > 0.99
    assert faults == []


def test_our_own_illusion_does_not_fool_us(play, observations):
    trace = play(TEAM, "nastyplot, switch 2, switch 1, darkpulse", "blissey: splash", "")
    for step, observation in observations(trace):
        assert list(state_faults(observation, trace.teams, step.state)) == []


def test_an_illusion_that_faints_unbroken_does_not_bury_its_teammate(play, prior_of, last_observation):
    team = "zoroark illusion: memento / pichu: splash / snorlax: curse memento"
    trace = play("blissey: splash", "", team, "memento, switch 3, curse")
    assert not any(line.startswith("|replace|") for step in trace.steps for line in step.log)
    observation = last_observation(trace, prior=prior_of(trace.format, trace.teams[1]))
    assert {it.species: it.hp for it in observation.beliefs.pokemon} == {"Snorlax": 1.0, "Zoroark": 0.0}
