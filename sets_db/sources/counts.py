"""Counted random-battle sets, as pkmn/randbats publishes them: `level,item,ability,moves...[,Tera type]`.

A row is a species' encoded sets. The file has no EVs, IVs or lead shares, so the built-in sets lend theirs.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Final

from engine.dex import load_dex, to_id
from engine.formats import Format
from engine.sets import PokemonSet
from sets_db.errors import SetsError
from sets_db.hidden_power import with_fitting_ivs
from sets_db.names import find_id
from sets_db.priors import builtin_prior
from sets_db.sources.source import Source, count_at, table_at
from sets_db.spreads import ATK, HP, SPE, WANTS_SLOW, generated_build
from sets_db.table import decode_set, encode_set
from sets_db.text import quoted

# The generator counts these as a use of Attack, though they are not physical attacks.
_KEEP_ATTACK: Final = ("transform", "mimic")
_LEAST_COUNT: Final = 1e-6

_Known = Sequence[tuple[PokemonSet, float | None]]


def read_counts(data: dict[str, Any], format: Format) -> Source:
    source = Source("counts", format)
    entries = builtin_prior(format.id).table.species
    for name, row in data.items():
        counts = table_at(row, quoted(name))
        key = source.species_id(name)
        if key is None:
            continue
        decoded = [decode_set(text, key) for text in entries[key].sets] if key in entries else []
        known = [(entry.set, led) for entry, led in decoded]
        for text, count in counts.items():
            weight = count_at(count, f"{quoted(name)}: each count")
            pokemon = _read_set(source, key, text)
            if pokemon and weight >= _LEAST_COUNT:
                pokemon, led = _with_build(format, replace(pokemon, gigantamax=_is_gmax(name)), known)
                source.rows.setdefault(key, []).append(encode_set(pokemon, weight, led))
    return source


def _is_gmax(name: str) -> bool:
    return to_id(name).endswith("gmax")


def _read_set(source: Source, species: str, text: str) -> PokemonSet | None:
    """None for a set with a name that the pinned data lacks."""
    format = source.format
    fields = [part.strip() for part in text.split(",")]
    if len(fields) < 4 or len(fields[0]) > 3 or not fields[0].isdecimal() or not 1 <= int(fields[0]) <= 100:
        raise SetsError(f"{quoted(text)} is not a level, an item, an ability and moves")
    level, item, ability, *moves = fields
    # Psychic is both a move and a type, so only the format can tell what the last field is.
    tera_type = find_id(format.mod, "type", moves.pop()) if format.tera else ""
    no_ability = to_id(ability) == "noability"
    if tera_type is None or not 1 <= len(moves) <= 4 or no_ability == format.mechanics.has_abilities:
        raise SetsError(f"{quoted(text)} is not a {format.id} set; check --format")
    item_id = source.name_id("item", item) if item else ""
    ability_id = "noability" if no_ability else source.name_id("ability", ability)
    move_ids = sorted(key for move in moves if (key := source.name_id("move", move)))
    if item_id is None or ability_id is None or len(move_ids) < len(moves):
        return None
    return PokemonSet(species, tuple(move_ids), int(level), ability_id, item_id, tera_type.capitalize())


def _with_build(format: Format, pokemon: PokemonSet, known: _Known) -> tuple[PokemonSet, float | None]:
    """The set with its EVs and IVs, and the share of its sightings in which it leads."""
    twins = [pair for pair in known if (pair[0].moves, pair[0].item) == (pokemon.moves, pokemon.item)]
    if twins:
        return replace(pokemon, evs=twins[0][0].evs, ivs=twins[0][0].ivs), twins[0][1]
    dex = load_dex(format.mod)
    evs, ivs = map(list, generated_build(dex))
    # HP is trimmed to suit the item, as for a Sitrus Berry after two Substitutes.
    evs[HP] = next((other.evs[HP] for other, _ in known if other.item == pokemon.item), evs[HP])
    moves = [dex.move(move) for move in pokemon.moves]
    mechanics = format.mechanics
    # Of the generators with DVs, only the one without Hidden Power lowers any.
    lowers_attack = not (mechanics.has_dvs and mechanics.has_hidden_power)
    if lowers_attack and not any(
        m.id in _KEEP_ATTACK or (m.category == "Physical" and not m.raw.get("damage")) for m in moves
    ):
        evs[ATK], ivs[ATK] = 0, 2 if format.mechanics.has_dvs else 0
    if WANTS_SLOW.intersection(pokemon.moves):
        evs[SPE] = ivs[SPE] = 0
    built = replace(pokemon, evs=tuple(evs), ivs=(31,) * 6 if mechanics.has_stat_points else tuple(ivs))
    # One of six leads, unless the generator is known to treat leads like the rest.
    return with_fitting_ivs(mechanics, built), 1 / 6 if _knows_leads(format) else None


def _knows_leads(format: Format) -> bool:
    key, entry = next(iter(builtin_prior(format.id).table.species.items()))
    return any(decode_set(row, key)[1] is not None for row in entry.sets)
