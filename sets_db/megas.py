"""Mega Evolutions and Primal Reversions, which a team holds as another forme with a stone or an orb.

A table files their sets apart from those of that forme, as tiers and statistics do.
"""

from functools import cache

from engine.dex import Dex, SpeciesData, to_id


def is_mega(species: SpeciesData) -> bool:
    """Mega Rayquaza is not counted, since it needs no item and so has no sets of its own."""
    return "requiredItems" in species.raw and not {"Mega", "Primal"}.isdisjoint(species.name.split("-"))


def uses_the_teams_mega(species: SpeciesData) -> bool:
    """One member of a team can Mega Evolve, but any number can revert to a Primal forme."""
    return "Mega" in species.name.split("-")


@cache
def megas_of(dex: Dex) -> dict[str, dict[str, str]]:
    """By the forme that a team holds, and then by item."""
    megas: dict[str, dict[str, str]] = {}
    for species in filter(is_mega, dex.all_species.values()):
        megas.setdefault(species.battle_only, {})[to_id(species.raw["requiredItems"][0])] = species.id
    return megas


def filed_species(dex: Dex, species: str, item: str) -> str:
    return megas_of(dex).get(species, {}).get(item, species)


def before_mega(dex: Dex, key: str) -> SpeciesData:
    species = dex.species(key)
    return dex.species(species.battle_only) if is_mega(species) else species
