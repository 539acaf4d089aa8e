"""Whatever Showdown has a script for, the engine has a rule for, or a stated reason to need none."""

import pytest

from engine.dex import load_dex
from engine.rules.catalog import Catalog

# Their scripts only announce something, or need a partner.
INERT_ABILITIES = {
    *("anticipation", "battery", "commander", "costar", "curiousmedicine", "forewarn", "friendguard"),
    *("frisk", "healer", "hospitality", "minus", "plus", "powerofalchemy", "powerspot", "propellertail"),
    *("receiver", "stalwart", "symbiosis", "telepathy"),
}
# Their scripts do nothing in singles beyond what their data and flags say.
PLAIN_MOVES = {
    *("batonpass", "celebrate", "falseswipe", "firepledge", "grasspledge", "happyhour", "helpinghand"),
    *("holdback", "orderup", "pollenpuff", "splash", "waterpledge", "watershuriken"),
}


def scripted(table):
    return {
        key
        for key, raw in table.items()
        if raw.get("scripted") and raw.get("isNonstandard") in (None, "Unobtainable", "Gigantamax")
    }


@pytest.fixture(params=[8, 9])
def catalog(request):
    return Catalog(load_dex(request.param))


def test_every_scripted_move_has_a_rule(catalog):
    moves = {key: move.raw for key, move in catalog.dex.all_moves.items()}
    assert scripted(moves) - set(catalog.moves) - PLAIN_MOVES == set()


def test_every_scripted_ability_has_a_rule(catalog):
    species = [it for it in catalog.dex.all_species.values() if not it.raw.get("isNonstandard")]
    borne = {ability for it in species for ability in it.abilities}
    assert scripted(catalog.dex.all_abilities) & borne - set(catalog.abilities) - INERT_ABILITIES == set()


def test_every_scripted_item_has_a_rule(catalog):
    plain = scripted(catalog.dex.all_items) - set(catalog.items)
    assert {key for key in plain if not catalog.item(key).bound_to} == set()


def test_every_rule_belongs_to_a_real_name():
    catalog = Catalog(load_dex(9))
    assert set(catalog.moves) <= set(catalog.dex.all_moves)
    assert set(catalog.abilities) <= set(catalog.dex.all_abilities)
    assert set(catalog.items) <= set(catalog.dex.all_items)
