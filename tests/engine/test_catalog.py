"""Whatever Showdown has a script for, the engine has a rule for, or a stated reason to need none."""

import pytest

from engine.build import rules_for
from engine.dex import load_dex
from engine.rules.catalog import Catalog
from engine.rules.conditions import VOLATILE_BITS

# Their scripts only announce something, or need a partner.
INERT_ABILITIES = {
    *("anticipation", "battery", "commander", "costar", "curiousmedicine", "forewarn", "friendguard"),
    *("frisk", "healer", "hospitality", "minus", "plus", "powerofalchemy", "powerspot", "propellertail"),
    *("receiver", "stalwart", "symbiosis", "telepathy"),
}
# Their scripts do nothing in singles beyond what their data and flags say.
PLAIN_MOVES = {
    *("batonpass", "celebrate", "dragoncheer", "flameburst"),
    *("falseswipe", "firepledge", "grasspledge", "happyhour", "helpinghand"),
    *("holdback", "orderup", "pollenpuff", "splash", "telekinesis", "waterpledge"),
}


# The engine does nothing with these fields of a move's data by itself.
NEEDS_A_RULE = ("scripted", "damage", "sideCondition", "slotCondition", "weather", "terrain", "pseudoWeather")


def scripted(table):
    return {key for key, raw in table.items() if raw.get("scripted")}


@pytest.fixture(params=[f"gen{gen}ou" for gen in range(2, 10)] + ["gen9championsou"])
def catalog(request):
    rules = rules_for(request.param)
    catalog = Catalog(rules.dex)
    rules.revise(catalog)
    return catalog


def volatiles_given(raw):
    parts = [raw, raw.get("self", {}), *raw.get("secondaries", [])]
    return {part["volatileStatus"] for part in parts if "volatileStatus" in part}


def moves_without_a_rule(catalog):
    missing = set()
    for key, move in catalog.dex.all_moves.items():
        needs_one = any(field in move.raw for field in NEEDS_A_RULE)
        if (needs_one or volatiles_given(move.raw) - set(VOLATILE_BITS)) and key not in catalog.moves:
            missing.add(key)
    return missing - PLAIN_MOVES


def test_every_scripted_move_has_a_rule(catalog):
    assert moves_without_a_rule(catalog) == set()


@pytest.mark.parametrize("key", ["return", "dragonrage", "safeguard", "leechseed"])
def test_a_move_that_loses_its_rule_is_found(catalog, key):
    del catalog.moves[key]
    assert moves_without_a_rule(catalog) == {key}


def test_every_scripted_ability_has_a_rule(catalog):
    assert scripted(catalog.dex.all_abilities) - set(catalog.abilities) - INERT_ABILITIES == set()


def test_every_scripted_item_has_a_rule(catalog):
    plain = scripted(catalog.dex.all_items) - set(catalog.items)
    # Plates, memories, drives and gems get their rule from their data.
    assert {key for key in plain if not catalog.item(key).type} == set()


def test_every_rule_belongs_to_a_real_name():
    catalog = Catalog(load_dex(9))
    assert set(catalog.moves) <= set(catalog.dex.all_moves)
    assert set(catalog.abilities) <= set(catalog.dex.all_abilities)
    assert set(catalog.items) <= set(catalog.dex.all_items)
