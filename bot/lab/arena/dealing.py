"""The teams of a game on our engine, completed as Showdown would complete them."""

import random
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate

from bot.lab.arena.games import Game
from engine.dex import Dex, load_dex
from engine.formats import Format, get_format
from engine.sets import PokemonSet
from sets_db.format_facts import full_team_size
from sets_db.priors import Prior, builtin_prior
from sets_db.teams import Team

_MOST_DRAWS = 1000


def deal_teams(game: Game) -> list[tuple[PokemonSet, ...]]:
    """For p1 and p2."""
    format_id, given = game.conditions.format_id, game.teams
    return [
        deal_team(format_id, game.team_seed(side), given and given[seat], game.luck_seed)
        for side, seat in enumerate(game.seats)
    ]


# The two games of a pair follow each other.
@lru_cache(maxsize=2)
def deal_team(
    format_id: str, seed: int, given: Team | None = None, tier_seed: int = 0
) -> tuple[PokemonSet, ...]:
    """Where both teams are dealt from one of several tiers, the two must have the same `tier_seed`."""
    rng, format = random.Random(seed), get_format(format_id)
    sets = given.sets if given else _random_sets(format, rng, tier_seed)
    return tuple(_completed(format, each, rng) for each in sets)


def _completed(format: Format, pokemon: PokemonSet, rng: random.Random) -> PokemonSet:
    dex = load_dex(format.mod)
    species = dex.species(pokemon.species)
    if format.level_is_forced:
        pokemon = replace(pokemon, level=format.level)
    if species.battle_only:
        abilities = dex.species(species.battle_only).abilities
        ability = pokemon.ability if pokemon.ability in abilities else abilities[0]
        pokemon = replace(pokemon, species=species.battle_only, ability=ability)
    if pokemon.gender or not format.mechanics.has_genders or species.raw.get("gender") == "N":
        return pokemon
    return replace(pokemon, gender=rng.choice("MF"))


def _random_sets(format: Format, rng: random.Random, tier_seed: int) -> tuple[PokemonSet, ...]:
    """From the prior, since Showdown's generator takes longer than several games do."""
    prior, size = builtin_prior(format.id), full_team_size(format)
    if prior.tiers:
        prior = random.Random(tier_seed).choice(list(prior.tiers.values()))
    if "sametypeclause" in format.team_rules:
        members = _of_one_type(prior, load_dex(format.mod), size, rng)
    else:
        members = prior.sample_teammates((), size, rng)
    team: list[PokemonSet] = []
    for place, species in enumerate(members):
        sets, weights = _sets(prior, species, place == 0)
        team += rng.choices(sets, cum_weights=weights)
    return tuple(team)


def _of_one_type(prior: Prior, dex: Dex, size: int, rng: random.Random) -> list[str]:
    (first,) = prior.sample_teammates((), 1, rng)
    shared, members = rng.choice(dex.species(first).types), {dex.species(first).base_species: first}
    for _ in range(_MOST_DRAWS):
        for key in prior.sample_teammates((), 1, rng):
            if shared in dex.species(key).types:
                members.setdefault(dex.species(key).base_species, key)
        if len(members) == size:
            break
    return list(members.values())


@lru_cache(maxsize=4096)
def _sets(prior: Prior, species: str, lead: bool) -> tuple[list[PokemonSet], list[float]]:
    entries = prior.sets_for(species, lead)
    return [entry.set for entry in entries], list(accumulate(entry.weight for entry in entries))
