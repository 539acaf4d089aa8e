"""Putting a tier's sets before Showdown's validator, which alone knows what can be had together."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, Final

from engine.dex import STAT_NAMES, load_dex
from engine.formats import Format
from engine.sets import PokemonSet
from sets_db.hidden_power import named_type
from sets_db.rebuild.showdown import Call, ask
from sets_db.spreads import DEF, HP, SPD, SPE
from sets_db.table import Table, WeightedSet, decode_set, encode_set, mixture

_VITAMIN_EVS: Final = 100


def showdown_set(pokemon: PokemonSet) -> dict[str, Any]:
    fields = ("species", "moves", "level", "ability", "item", "nature")
    return {
        **{field: getattr(pokemon, field) for field in fields},
        "evs": dict(zip(STAT_NAMES, pokemon.evs, strict=True)),
        "ivs": dict(zip(STAT_NAMES, pokemon.ivs, strict=True)),
        "teraType": pokemon.tera_type,
    }


def _hyper_trained(pokemon: PokemonSet) -> PokemonSet:
    """An event may fix the IVs, so that they can be raised but not lowered."""
    return pokemon if named_type(pokemon) else replace(pokemon, ivs=(31,) * 6)


def _on_vitamins(pokemon: PokemonSet) -> PokemonSet:
    """One that comes at level 100 could once gain EVs only from vitamins."""
    trained = sorted(range(6), key=lambda it: (-pokemon.evs[it], it not in (HP, DEF, SPD, SPE)))[:5]
    return replace(pokemon, evs=tuple(_VITAMIN_EVS * (stat in trained) for stat in range(6)))


_REPAIRS: Final[tuple[Callable[[PokemonSet], PokemonSet], ...]] = (
    lambda it: it,
    _hyper_trained,
    _on_vitamins,
)


def screened(table: Table, format: Format, allowed: Sequence[str], call: Call) -> Table:
    """Without the sets that are refused even when repaired. A species with no others keeps them."""
    dex, species = load_dex(format.mod), dict(table.species)
    for key in allowed:
        held = dex.species(key).battle_only or key
        left = [decode_set(row, held)[0] for row in species[key].sets]
        passed: list[WeightedSet] = []
        for repair in _REPAIRS:
            tried = [WeightedSet(repair(entry.set), entry.weight) for entry in left]
            sets = [showdown_set(entry.set) for entry in tried]
            verdicts = ask(call, "obtainable", format=format.id, sets=sets) if sets else []
            passed += [entry for entry, is_legal in zip(tried, verdicts, strict=True) if is_legal]
            left = [entry for entry, is_legal in zip(left, verdicts, strict=True) if not is_legal]
        if passed:
            species[key] = replace(
                species[key], sets=[encode_set(it.set, it.weight) for it in mixture((1, passed))]
            )
    return replace(table, species=species)
