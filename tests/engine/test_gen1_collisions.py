"""Battles in which nearly every move has a quirk, so that quirks meet far more often than in real teams."""

import random

import pytest

from bot.lab.verify.replay import replay
from bot.lab.verify.scenarios import Scenario

BATTLES = 40
SPECIES = [
    "chansey",
    "gengar",
    "mew",
    "lapras",
    "electrode",
    "venusaur",
    "golem",
    "charizard",
    "snorlax",
    "ditto",
]
MOVES = """
    agility amnesia bide bind blizzard bodyslam confuseray conversion counter defensecurl dig disable
    doubleedge doubleteam dreameater ember explosion firespin fissure fly focusenergy growl haze
    headbutt highjumpkick hyperbeam icepunch leechseed lightscreen megadrain metronome mimic mirrormove
    mist pinmissile psybeam psychic psywave quickattack rage recover reflect rest sandattack screech
    sing solarbeam substitute superfang swift thrash thunderwave toxic transform twineedle wrap
"""


def quirky_battle(showdown, seed):
    rng = random.Random(seed)
    # Few moves to a battle, so that each pair of them meets often.
    moves = rng.sample(MOVES.split(), 7)
    first, second = (
        " / ".join(
            f"{species} L{rng.choice([50, 100])}: {' '.join(rng.sample(moves, 4))}"
            for species in rng.sample(SPECIES, 3)
        )
        for _ in range(2)
    )
    return Scenario("gen1ou", first, "", second, "", steps=60).trace(showdown, seed)


@pytest.mark.parametrize("seed", range(BATTLES))
def test_quirks_together(showdown, seed):
    mismatch = replay(quirky_battle(showdown, seed))
    assert mismatch is None, str(mismatch)
