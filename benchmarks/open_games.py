"""Games on our engine with nothing hidden, which is the cheapest way to fit and compare evaluations."""

import random

from engine.build import new_battle
from engine.chance import Chance
from engine.sets import PokemonSet
from engine.state import Battle
from engine.terms import Winner
from sets_db.priors import builtin_prior

# Two walls can outlast any patience. Such a game counts as a tie.
MOST_STEPS = 250


def draw_team(format_id: str, rng: random.Random) -> list[PokemonSet]:
    prior = builtin_prior(format_id)
    team = []
    for place, species in enumerate(prior.sample_teammates([], 6, rng)):
        sets = prior.sets_for(species, lead=place == 0)
        team.append(rng.choices(sets, [entry.weight for entry in sets])[0].set)
    return team


def draw_battle(format_id: str, seed: int) -> Battle:
    rng = random.Random(seed)
    return new_battle(format_id, draw_team(format_id, rng), draw_team(format_id, rng), Chance(seed))


def first_side_score(battle: Battle) -> float:
    return 0.5 if battle.winner in (Winner.TIE, Winner.UNDECIDED) else float(battle.winner == 0)
