import json
import random

import pytest

from forewarn import Battle, ForewarnError
from tests.formats import MAIN_FORMATS, ODD_FORMATS, OTHER_GENERATIONS

PIKACHU = "Pikachu @ Light Ball\nAbility: Static\n- Thunderbolt\n- Growl"
GOLEM = "Golem\nAbility: Sturdy\n- Earthquake\n\nGyarados\nAbility: Moxie\n- Splash"


def play(battle, seed, steps=10_000):
    rng = random.Random(seed)
    while not battle.over and steps:
        battle.step(*(rng.choice(battle.choices(side) or [None]) for side in (0, 1)))
        steps -= 1
    return battle


@pytest.mark.parametrize("format_id", MAIN_FORMATS | ODD_FORMATS | OTHER_GENERATIONS)
def test_a_seed_repeats_a_battle_whether_or_not_it_is_told_on_the_way(format_id):
    quiet, told = play(Battle(format_id, seed=1), 2), Battle(format_id, seed=1)
    told.lines(0)
    rng = random.Random(2)
    while not told.over:
        told.step(*(rng.choice(told.choices(side) or [None]) for side in (0, 1)))
        told.lines(1)
    assert (quiet.lines(0), quiet.lines(1)) == (told.lines(0), told.lines(1))
    assert quiet.lines(0)[-1] == ("|tie" if quiet.winner is None else f"|win|Player {quiet.winner + 1}")


def test_a_copy_has_the_same_luck_unless_it_is_given_a_seed():
    battle = play(Battle(seed=3), 1, 5)
    before = battle.to_json()
    same, other = play(battle.copy(), 4), play(battle.copy(seed=9), 4)
    assert battle.to_json() == before
    assert play(battle, 4).lines(0) == same.lines(0) != other.lines(0)
    assert other.lines(0)[-1] == f"|win|Player {other.winner + 1}"


@pytest.mark.parametrize("format_id", [*MAIN_FORMATS, "gen9bssregi", "gen7ou", "gen3ou"])
@pytest.mark.parametrize("steps", [0, 7])
def test_a_position_comes_back_from_json_and_plays_on(format_id, steps):
    battle = play(Battle(format_id, seed=5), 1, steps)
    again = Battle.from_json(battle.to_json(), seed=1)
    assert again.to_json() == battle.to_json()
    assert [again.choices(side) for side in (0, 1)] == [battle.choices(side) for side in (0, 1)]
    assert play(again, 1).lines(1)[-1].startswith(("|win|", "|tie"))


def test_a_mega_evolution_and_a_z_move_have_their_codes_and_commands():
    battle = Battle("gen7ou", ("Venusaur @ Venusaurite\n- Growth", "Mew @ Normalium Z\n- Transform"), seed=1)
    battle.step("team 1", "team 1")
    assert [(it.code, it.command, it.label) for side in (0, 1) for it in battle.choices(side)[1:]] == [
        (8, "move 1 mega", "Growth + Mega Evolution"),
        (12, "move 1 zmove", "Transform + Z-Move"),
    ]
    battle.step("move 1 mega", "move 1 zmove")
    assert [it.code for side in (0, 1) for it in battle.choices(side)] == [0, 0]


def test_damage_rolls_come_from_the_rules():
    battle = Battle("gen9customgame", (PIKACHU, GOLEM), seed=1)
    battle.step("team 1", "team 1")
    assert battle.damage_rolls(0, "Thunderbolt") == [0]
    battle.step("move 2", "switch 2")
    rolls = battle.damage_rolls(0, "thunderbolt")
    assert len(rolls) == 16
    assert 0 < rolls[0] < rolls[-1] < battle.damage_rolls(0, "thunderbolt", critical=True)[-1]


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        (lambda it: it.step("move 9", "move 1"), "side 0 cannot choose 'move 9'"),
        (lambda it: it.step("move 1", None), "side 1 cannot choose None"),
        (lambda it: it.choices(2), "a side is 0 or 1"),
        (lambda it: it.damage_rolls(0, "Thunderblot"), "no move 'Thunderblot'"),
        (lambda it: play(it, 1).step(None, None), "over"),
        (lambda it: Battle("gen9ou", ("Pikachoo\n- Surf", None)), "Pikachu"),
        (lambda it: Battle.from_json("[]"), "not a position"),
        (lambda it: Battle.from_json(it.to_json().replace('"hp"', '"hq"')), "not a position"),
        (lambda it: Battle.from_json(json.dumps({"forewarn_position": 2})), "later Forewarn"),
    ],
)
def test_a_mistake_is_named(mistake, cause):
    with pytest.raises(ForewarnError, match=cause):
        mistake(Battle(seed=1))
