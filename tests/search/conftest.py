import random

import pytest

from engine.build import new_battle
from engine.chance import Chance
from engine.search.playout import random_choice
from engine.terms import Winner
from sets_db.priors import builtin_prior


@pytest.fixture(scope="package")
def states():
    """The states of a battle of random choices between likely teams. It is one object, moving on."""

    def play(format_id, seed):
        rng, prior, chance = random.Random(seed), builtin_prior(format_id), Chance(seed)
        teams = [
            [rng.choice(prior.sets_for(it)).set for it in prior.sample_teammates([], 6, rng)] for _ in "ab"
        ]
        battle = new_battle(format_id, *teams, chance)
        while battle.winner == Winner.UNDECIDED:
            yield battle
            battle.step(random_choice(battle.legal(0), chance), random_choice(battle.legal(1), chance))

    return play
