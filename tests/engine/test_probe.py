from dataclasses import replace

import pytest

from bot.lab.verify.scenarios import Scenario
from bot.lab.verify.states import to_position
from bot.lab.verify.traces import Showdown
from engine.position import ActiveState, Effect, PokemonState, Position, SideState
from engine.probe import Probe
from engine.sets import PokemonSet

GARCHOMP = PokemonSet("garchomp", ("earthquake",), ability="roughskin")
BLISSEY = PokemonSet("blissey", ("splash",), ability="naturalcure")


def probe_of(first, second, active=None, **conditions):
    sides = [
        SideState([PokemonState(first)], active or ActiveState(), conditions),
        SideState([PokemonState(second)]),
    ]
    return Probe(Position("gen9ou", sides))


@pytest.mark.parametrize(
    ("format_id", "attacker", "defender"),
    [
        ("gen9ou", "garchomp @lifeorb: earthquake", "snorlax thickfat: splash"),
        ("gen9ou", "sylveon pixilate @choicespecs: hypervoice", "dragonite multiscale @roseliberry: splash"),
        ("gen8ou", "cinderace libero: suckerpunch", "slowbro regenerator: tackle"),
        ("gen1ou", "tauros: bodyslam", "chansey: splash"),
    ],
)
def test_showdowns_damage_is_one_of_the_rolls(format_id, attacker, defender):
    move = attacker.split()[-1]
    lead = "" if format_id == "gen1ou" else "switch 1,"
    scenario = Scenario(format_id, attacker, lead + move, defender, lead + defender.split()[-1])
    checked = 0
    with Showdown() as showdown:
        for trace in scenario.traces(showdown, 12):
            before, after = trace.steps[-2:]
            lost = before.state["sides"][1]["team"][0]["hp"] - after.state["sides"][1]["team"][0]["hp"]
            if lost:
                crit = any(line.startswith("|-crit|p2a") for line in after.log)
                assert lost in Probe(to_position(trace, before.state)).damage(0, move, crit)
                checked += 1
    assert checked >= 10


def test_asking_twice_gives_one_answer_though_a_berry_is_eaten():
    probe = probe_of(GARCHOMP, PokemonSet("heatran", ("splash",), item="shucaberry"))
    assert probe.damage(0, "earthquake") == probe.damage(0, "earthquake")


def test_immunity_and_fixed_damage_are_told_apart():
    probe = probe_of(GARCHOMP, PokemonSet("rotom", ("splash",), ability="levitate"))
    assert probe.damage(0, "earthquake") == [0]
    assert probe.damage(0, "nightshade") == []
    assert probe.damage(0, "swordsdance") == []


def test_replacing_a_set_changes_the_answer():
    probe = probe_of(GARCHOMP, BLISSEY)
    plain = probe.speed(0)
    probe.replace(0, PokemonState(replace(GARCHOMP, item="choicescarf")))
    assert (plain, probe.speed(0)) == (240, 360)


def test_speed_counts_stages_and_tailwind():
    assert probe_of(GARCHOMP, BLISSEY, ActiveState(boosts={"spe": -1}), tailwind=Effect(3)).speed(0) == 320


def test_priority_counts_the_ability():
    probe = probe_of(replace(GARCHOMP, ability="prankster"), BLISSEY)
    assert [probe.priority(0, move) for move in ("earthquake", "swordsdance", "protect")] == [0, 1, 5]
