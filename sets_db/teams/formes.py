"""The forme and the ability with which the server starts a Pokémon, whichever its file names."""

from dataclasses import replace
from typing import Final

from engine.dex import Dex, SpeciesData, to_id
from engine.sets import PokemonSet
from sets_db.megas import filed_species

# Ultra Necrozma's signature move tells which forme it comes from.
_BEFORE_ULTRA_BURST: Final = {"sunsteelstrike": "necrozmaduskmane", "moongeistbeam": "necrozmadawnwings"}
_FORME_OF_ABILITY: Final = {
    ("greninja", "battlebond"): "greninjabond",
    ("rockruff", "owntempo"): "rockruffdusk",
}
_BEFORE_CROWNING: Final = {"behemothblade": "ironhead", "behemothbash": "ironhead"}


def as_held(dex: Dex, pokemon: PokemonSet) -> PokemonSet:
    """A forme that lacks what it needs is left as it is, so that the validator can say what is missing."""
    named = dex.species(pokemon.species)
    key = _held_forme(dex, named, pokemon)
    if (forme := _FORME_OF_ABILITY.get((key, pokemon.ability), key)) in dex.all_species:
        key = forme
    held, evolved = dex.species(key), dex.species(filed_species(dex, key, pokemon.item))
    ability, moves = pokemon.ability, pokemon.moves
    if ability not in held.abilities and ability in (*named.abilities, *evolved.abilities):
        ability = held.abilities[0]
    if named.battle_only == key:
        moves = tuple(_BEFORE_CROWNING.get(move, move) for move in moves)
    return replace(pokemon, species=key, ability=ability, moves=moves)


def _held_forme(dex: Dex, named: SpeciesData, pokemon: PokemonSet) -> str:
    if not named.battle_only:
        return _forme_of_item(dex, named, pokemon.item)
    items, move = named.raw.get("requiredItems"), named.raw.get("requiredMove")
    if (items and pokemon.item not in map(to_id, items)) or (move and to_id(move) not in pokemon.moves):
        return named.id
    if isinstance(named.raw["battleOnly"], str):
        return named.battle_only
    origins = [_BEFORE_ULTRA_BURST[it] for it in pokemon.moves if it in _BEFORE_ULTRA_BURST]
    return origins[0] if len(origins) == 1 else named.id


def _forme_of_item(dex: Dex, named: SpeciesData, item: str) -> str:
    """An Arceus takes the forme of its plate, for one."""
    if not item or named.id != named.base_species:
        return named.id
    kin = (it for it in dex.all_species.values() if it.base_species == named.id and not it.battle_only)
    return next((it.id for it in kin if item in map(to_id, it.raw.get("requiredItems", ()))), named.id)
