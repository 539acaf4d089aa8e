"""Positions as plain JSON, the common ground on which the engine and Showdown are compared.

A state has the fields of `Position`, with two differences: nothing is left as None for "unchanged", and a
Pokémon's "set" is its index in the team that the battle began with.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from bot.lab.verify.traces import State, Trace
from engine.dex import Dex, load_dex
from engine.formats import get_format
from engine.position import (
    ActiveState,
    Effect,
    PokemonState,
    Position,
    SideState,
    Transformation,
)
from engine.sets import PokemonSet, compute_stats


def _effects(effects: dict[str, Effect]) -> State:
    return {key: {"turns": it.turns, "count": it.count, "name": it.name} for key, it in effects.items()}


def _pokemon(dex: Dex, pokemon: PokemonState, roster: Sequence[PokemonSet]) -> State:
    own = pokemon.set
    species = dex.species(pokemon.species or own.species).id
    hp = compute_stats(dex, own, species)[0] if pokemon.hp is None else pokemon.hp
    return {
        "set": roster.index(own),
        "species": species,
        "hp": hp,
        "status": pokemon.status if hp else "",
        "status_count": pokemon.status_count if hp else 0,
        "sleep_refund": pokemon.sleep_refund if hp else 0,
        "slept_by_choice": pokemon.slept_by_choice and hp > 0,
        "item": own.item if pokemon.item is None else pokemon.item,
        "last_item": pokemon.last_item,
        "item_knocked_off": pokemon.item_knocked_off,
        "ate_berry": pokemon.ate_berry,
        "pp": [dex.move(move).max_pp for move in own.moves] if pokemon.pp is None else list(pokemon.pp),
        "terastallized": pokemon.terastallized,
        "stellar_spent": sorted(pokemon.stellar_spent) if hp else [],
        "times_attacked": pokemon.times_attacked,
        "ability_spent": pokemon.ability_spent,
    }


def _lasting_ability(dex: Dex, pokemon: PokemonState) -> str:
    if not dex.mechanics.has_abilities:
        return ""
    forme = dex.species(pokemon.species or pokemon.set.species)
    unchanged = forme.id == dex.species(pokemon.set.species).id
    return pokemon.set.ability if unchanged else forme.abilities[0]


def _active(dex: Dex, active: ActiveState, pokemon: PokemonState) -> State:
    species = dex.species(active.species or pokemon.species or pokemon.set.species)
    copied = active.transformation
    return {
        "boosts": active.boosts,
        "species": species.id,
        "types": list(species.types if active.types is None else active.types),
        "added_type": active.added_type,
        "ability": _lasting_ability(dex, pokemon) if active.ability is None else active.ability,
        "transformation": copied
        and {"stats": [0, *copied.stats[1:]], "moves": list(copied.moves), "pp": list(copied.pp)},
        "illusion": active.illusion,
        "volatiles": _effects(active.volatiles),
        "type_changed": active.type_changed,
        "fallen": active.fallen,
        "last_move": active.last_move,
        "last_move_failed": active.last_move_failed,
        "turns_active": active.turns_active,
        "moves_attempted": active.moves_attempted,
        "modified_stats": active.modified_stats and [0, *active.modified_stats[1:]],
    }


def _side(dex: Dex, side: SideState, roster: Sequence[PokemonSet], at_preview: bool) -> State:
    team = [_pokemon(dex, pokemon, roster) for pokemon in side.team]
    return {
        "team": team,
        "active": None if at_preview or not team[0]["hp"] else _active(dex, side.active, side.team[0]),
        "conditions": _effects(side.conditions),
        "gimmick_spent": side.gimmick_spent,
        "mega_spent": side.mega_spent,
        "burst_spent": side.burst_spent,
        "z_move_spent": side.z_move_spent,
        "total_fainted": side.total_fainted,
        "must_switch": side.must_switch,
        "switch_move": side.switch_move,
        "pending_move": side.pending_move,
        "pending_z_move": side.pending_z_move,
    }


def to_state(position: Position, rosters: Sequence[Sequence[PokemonSet]]) -> State:
    dex = load_dex(get_format(position.format).mod)
    at_preview = position.turn == 0 and not any(side.must_switch for side in position.sides)
    return {
        "sides": [
            _side(dex, side, roster, at_preview) for side, roster in zip(position.sides, rosters, strict=True)
        ],
        "turn": position.turn,
        "mid_turn": position.mid_turn,
        "weather": position.weather,
        "weather_turns": position.weather_turns,
        "terrain": position.terrain,
        "terrain_turns": position.terrain_turns,
        "field_effects": _effects(position.field_effects),
        "last_move": position.last_move,
        "last_damage": position.last_damage,
    }


def _fields(state: State, *effect_tables: str, **already_read: object) -> dict[str, Any]:
    fields = {key: tuple(value) if isinstance(value, list) else value for key, value in state.items()}
    tables = {key: {name: Effect(**it) for name, it in state[key].items()} for key in effect_tables}
    return {**fields, **tables, **already_read}


def _read_active(state: State | None) -> ActiveState:
    if state is None:
        return ActiveState()
    copied = state["transformation"] and Transformation(**_fields(state["transformation"]))
    return ActiveState(**_fields(state, "volatiles", boosts=dict(state["boosts"]), transformation=copied))


def _read_side(state: State, roster: Sequence[PokemonSet]) -> SideState:
    team = [PokemonState(**_fields(entry, set=roster[entry["set"]])) for entry in state["team"]]
    return SideState(**_fields(state, "conditions", team=team, active=_read_active(state["active"])))


def to_position(trace: Trace, state: State) -> Position:
    """The truth at one step of a trace. Player 1 is `sides[0]`."""
    return position_of(trace.format, trace.teams, state)


def position_of(format_id: str, rosters: Sequence[Sequence[PokemonSet]], state: State) -> Position:
    sides = [_read_side(side, roster) for side, roster in zip(state["sides"], rosters, strict=True)]
    return Position(**_fields(state, "field_effects", format=format_id, sides=sides))


def differences(ours: Any, theirs: Any, path: str = "") -> Iterator[tuple[str, Any, Any]]:
    """Each place where two JSON values differ, with both values. An absent key reads as None."""
    if ours == theirs:
        return
    if isinstance(ours, dict) and isinstance(theirs, dict):
        for key in theirs | ours:
            yield from differences(ours.get(key), theirs.get(key), f"{path}.{key}" if path else key)
    elif isinstance(ours, list) and isinstance(theirs, list) and len(ours) == len(theirs) and _nested(ours):
        for index, pair in enumerate(zip(ours, theirs, strict=True)):
            yield from differences(*pair, f"{path}[{index}]")
    else:
        yield path, ours, theirs


def _nested(values: list[Any]) -> bool:
    return any(isinstance(value, dict) for value in values)
