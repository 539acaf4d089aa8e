"""The public server moves on, so a name that the pinned data lacks must never stop a battle."""

import logging

import pytest

from engine.build import build_battle, new_battle
from engine.chance import Chance
from engine.choices import choices_in
from engine.describe import describe
from engine.sets import PokemonSet
from tests.formats import MAIN_FORMATS


def play_out(battle):
    """Every state of a battle in which both sides take their first choice."""
    states = []
    while battle.legal(0):
        battle.step(*(choices_in(battle.legal(side))[0] for side in (0, 1)))
        states.append(describe(battle))
    return states


def warnings_about(caplog, name):
    return [record for record in caplog.records if name in record.getMessage()]


@pytest.mark.parametrize("format_id", MAIN_FORMATS)
def test_an_unknown_species_and_move_fight_on_with_one_warning_each(caplog, format_id):
    caplog.set_level(logging.WARNING)
    species, move = f"newmon{format_id}", f"newmove{format_id}"
    stranger = PokemonSet(species, (move,))
    for seed in range(2):
        battle = new_battle(format_id, [stranger], [PokemonSet("magikarp", ("splash",))], Chance(seed))
        states = play_out(battle)
        assert battle.winner == 0
    rebuilt = build_battle(states[0], Chance(0))
    assert describe(rebuilt).sides[0].team[0].set == stranger
    assert [len(warnings_about(caplog, name)) for name in (species, move)] == [1, 1]


@pytest.mark.parametrize("format_id", [key for key, entry in MAIN_FORMATS.items() if entry.gen > 2])
def test_an_unknown_ability_and_item_do_nothing_with_one_warning_each(caplog, format_id):
    caplog.set_level(logging.WARNING)
    ability, item = f"newability{format_id}", f"newitem{format_id}"

    def hit_points(**held):
        teams = [PokemonSet("mew", ("psychic",), **held)], [PokemonSet("snorlax", ("bodyslam",))]
        states = play_out(new_battle(format_id, *teams, Chance(1)))
        return [[side.team[0].hp for side in state.sides] for state in states]

    plain = hit_points()
    assert hit_points(ability=ability, item=item) == plain == hit_points(ability=ability, item=item)
    assert [len(warnings_about(caplog, name)) for name in (ability, item)] == [1, 1]
