"""Sets with alternatives in their slots, as in Smogon's analyses and Showdown's factory files."""

import heapq
import itertools
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, Final

from engine.dex import STAT_NAMES, load_dex
from engine.formats import Format
from engine.sets import HIDDEN_POWER, PokemonSet, hidden_power_type
from sets_db.errors import SetsError
from sets_db.hidden_power import as_listed, plain_move, with_fitting_ivs
from sets_db.megas import before_mega, filed_species
from sets_db.names import Kind
from sets_db.spreads import FULL_DVS, FULL_EVS
from sets_db.table import WeightedSet, mixture

# Authors list the usual alternative first.
_LATER_ALTERNATIVE: Final = 0.65
_MOST_ALTERNATIVES: Final = 8
_MOST_SETS: Final = 80


def expand(
    format: Format, species_id: str, template: dict[str, Any], find: Callable[[Kind, str], str | None]
) -> tuple[WeightedSet, ...]:
    """The likeliest sets that a template stands for. A name to which `find` gives no id is passed over.

    A set with a Mega Stone has the Mega Evolution as its species.
    """
    dex = load_dex(format.mod)
    species = dex.species(species_id)

    def known(kind: Kind, value: object) -> list[str]:
        found = (find(kind, name) for name in _listed(value) if name and isinstance(name, str))
        return [key for key in found if key]

    moves = [options for slot in _listed(template.get("moves"))[:4] if (options := known("move", slot))]
    if not moves:
        return ()
    build: list[Sequence[Any]] = [["noability"], [""], [""], [""], [FULL_EVS], [FULL_DVS]]
    if format.mechanics.has_items:
        item = template.get("item")
        # An Arceus may hold its type's Z-Crystal in place of its plate.
        if (required := species.raw.get("requiredItems")) and not set(map(str, _listed(item))) & set(
            required[1:]
        ):
            item = required[0]
        build[1] = known("item", item) if item and item != "No Item" else [""]
    if format.mechanics.has_abilities:
        named = species.raw.get("requiredTeraType") or template.get("teratypes") or template.get("teraType")
        tera_types = [name.capitalize() for name in known("type", named)] or species.types[:1]
        build = [
            known("ability", template.get("ability")) or before_mega(dex, species_id).abilities[:1],
            build[1],
            tera_types if format.tera else [""],
            known("nature", template.get("nature")) or ["serious"],
            [_stats(table, 0, 255) for table in _listed(template.get("evs") or {})],
            [_stats(table, 31, 31) for table in _listed(template.get("ivs") or {})],
        ]
    gigantamax = format.dynamax and bool(template.get("gigantamax"))
    sets = []
    for weight, picks in _likeliest_picks([*build, *moves]):
        chosen = picks[len(build) :]
        if len(set(map(plain_move, chosen))) == len(moves):
            pokemon = PokemonSet(species_id, tuple(sorted(chosen)), format.level, *picks[: len(build)])
            pokemon = replace(
                pokemon, species=filed_species(dex, species_id, pokemon.item), gigantamax=gigantamax
            )
            if HIDDEN_POWER in chosen:
                pokemon = as_listed(
                    replace(pokemon, hidden_power_type=hidden_power_type(pokemon, dex.mechanics))
                )
            sets.append(WeightedSet(with_fitting_ivs(dex.mechanics, pokemon), weight))
    return mixture((1, sets))


def _listed(value: object) -> list[Any]:
    return value[:_MOST_ALTERNATIVES] if isinstance(value, list) else [] if value is None else [value]


def _stats(table: object, default: int, most: int) -> tuple[int, ...]:
    if isinstance(table, dict):
        values = tuple(table.get(stat, default) for stat in STAT_NAMES)
        if all(type(value) in (int, float) and value in range(most + 1) for value in values):
            return tuple(map(int, values))
    raise SetsError(f"EVs and IVs must be tables of whole numbers from 0 to {most}")


def _likeliest_picks(choices: list[Sequence[Any]]) -> list[tuple[float, tuple[Any, ...]]]:
    """One pick from each list. Pruning after each list loses none of the likeliest."""
    best: list[tuple[float, tuple[Any, ...]]] = [(1.0, ())]
    for options in choices:
        longer = (
            (weight * _LATER_ALTERNATIVE**place, (*picks, option))
            for (weight, picks), (place, option) in itertools.product(best, enumerate(options))
        )
        best = heapq.nlargest(_MOST_SETS, longer, key=lambda pair: pair[0])
    return best
