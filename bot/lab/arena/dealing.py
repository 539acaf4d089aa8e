"""The teams of a game on our engine, completed as Showdown would complete them."""

import random
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate

from bot.lab.arena.games import Game
from engine.dex import Dex, load_dex
from engine.formats import get_format
from engine.sets import PokemonSet
from sets_db.priors import Prior, builtin_prior
from sets_db.teams import Team

_TEAM_SIZE = 6


def deal_teams(game: Game) -> list[tuple[PokemonSet, ...]]:
    """For p1 and p2."""
    format_id, given = game.conditions.format_id, game.teams
    return [
        deal_team(format_id, game.team_seed(side), given and given[seat])
        for side, seat in enumerate(game.seats)
    ]


# The two games of a pair follow each other.
@lru_cache(maxsize=2)
def deal_team(format_id: str, seed: int, given: Team | None = None) -> tuple[PokemonSet, ...]:
    rng, dex = random.Random(seed), load_dex(get_format(format_id).gen)
    sets = given.sets if given else _random_sets(builtin_prior(format_id), rng)
    return tuple(_completed(dex, each, rng) for each in sets)


def _completed(dex: Dex, pokemon: PokemonSet, rng: random.Random) -> PokemonSet:
    species = dex.species(pokemon.species)
    if species.battle_only:
        abilities = dex.species(species.battle_only).abilities
        ability = pokemon.ability if pokemon.ability in abilities else abilities[0]
        pokemon = replace(pokemon, species=species.battle_only, ability=ability)
    if pokemon.gender or dex.gen == 1 or species.raw.get("gender") == "N":
        return pokemon
    return replace(pokemon, gender=rng.choice("MF"))


def _random_sets(prior: Prior, rng: random.Random) -> tuple[PokemonSet, ...]:
    """From the sets counted in Showdown's generator, which itself takes longer than several games do."""
    team: list[PokemonSet] = []
    for place, species in enumerate(prior.sample_teammates((), _TEAM_SIZE, rng)):
        sets, weights = _sets(prior, species, place == 0)
        team += rng.choices(sets, cum_weights=weights)
    return tuple(team)


@lru_cache(maxsize=4096)
def _sets(prior: Prior, species: str, lead: bool) -> tuple[list[PokemonSet], list[float]]:
    entries = prior.sets_for(species, lead)
    return [entry.set for entry in entries], list(accumulate(entry.weight for entry in entries))
