"""Battles packed with the entangled effects of gens 8 and 9, so that they meet more often than usual."""

import random

import pytest

from bot.lab.verify.replay import replay
from bot.lab.verify.scenarios import Scenario
from engine.dex import load_dex
from engine.formats import get_format

BATTLES = 20
SPECIES = "arcanine corviknight garchomp gengar lapras mew snorlax sylveon umbreon"
ABILITIES = """
    aftermath berserk cheekpouch contrary cottondown cursedbody dancer defiant gorillatactics harvest
    illusion imposter intimidate klutz libero magicbounce magicguard magician mirrorarmor moldbreaker
    neutralizinggas opportunist pickpocket prankster pressure regenerator sheerforce stamina sturdy trace
    truant unburden unnerve
"""
ITEMS = """
    abilityshield airballoon assaultvest choiceband ejectbutton ejectpack flameorb focussash lifeorb
    lumberry mentalherb metronome mirrorherb powerherb redcard rockyhelmet shellbell sitrusberry
    stickybarb throatspray weaknesspolicy whiteherb
"""
MOVES = """
    batonpass bulletseed closecombat copycat counter destinybond disable doubleedge dragontail encore
    entrainment explosion fakeout featherdance firespin fling fly focuspunch futuresight gastroacid
    healingwish hyperbeam imprison instruct knockoff leechseed metronome mimic outrage partingshot
    perishsong petaldance pluck protect recycle rest roar rollout shedtail skillswap sleeptalk solarbeam
    stealthrock stickyweb stompingtantrum substitute suckerpunch taunt thief torment transform trick
    tripleaxel uproar uturn wish yawn
"""


def packed_battle(showdown, format_id, seed):
    rng = random.Random(seed)
    dex = load_dex(get_format(format_id).mod)

    def few(names, known, count):
        return rng.sample([name for name in names.split() if name in known], count)

    moves = few(MOVES, dex.all_moves, 7)
    abilities, items = few(ABILITIES, dex.all_abilities, 3), few(ITEMS, dex.all_items, 3)
    first, second = (
        " / ".join(
            f"{species} {rng.choice(abilities)} @{rng.choice(items)}: {' '.join(rng.sample(moves, 4))}"
            for species in few(SPECIES, dex.all_species, 3)
        )
        for _ in range(2)
    )
    return Scenario(format_id, first, "", second, "", steps=25).trace(showdown, seed)


@pytest.mark.parametrize("seed", range(BATTLES))
@pytest.mark.parametrize("format_id", ["gen9randombattle", "gen8randombattle"])
def test_effects_together(showdown, format_id, seed):
    mismatch = replay(packed_battle(showdown, format_id, seed))
    assert mismatch is None, str(mismatch)
