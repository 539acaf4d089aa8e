"""What a request offers the Pokémon in play after gen 1, with the foe's Imprison and traps hidden."""

from typing import Any

from engine.pokemon import Pokemon
from engine.protocol.names import move_data, move_detail, seen_as, tera_type
from engine.rules.acting import RECHARGE, locked_move
from engine.rules.formes import full_pp
from engine.rules.names import Vol
from engine.rules.options import (
    can_mega_evolve,
    gimmick_slots,
    is_disabled,
    is_held,
    max_slots,
    may_leave_lock,
)
from engine.rules.standing import is_carried
from engine.rules.traits import Item
from engine.rules.using import max_move_for
from engine.rules.z_moves import z_move_for, z_slots
from engine.terms import Power, Type

STRUGGLE = {"move": "Struggle", "id": "struggle", "target": "randomNormal", "disabled": False}
_TRAPPING_ABILITIES = {"arenatrap", "magnetpull", "shadowtag"}
_ALL_SLOTS = 15


def locked_into(pokemon: Pokemon, move_index: int) -> dict[str, Any]:
    """0 stands for recharging."""
    if not move_index:
        return {"move": "Recharge", "id": "recharge"}
    move = move_data(pokemon.battle.rules, move_index)
    return {"move": move.name, "id": move.id}


def _target(pokemon: Pokemon, move_id: str, usual: str) -> str:
    exceptions = {
        "curse": "" if pokemon.has_type(Type.GHOST) else "self",
        "pollenpuff": "adjacentFoe" if pokemon.volatiles & Vol.HEAL_BLOCK else "",
        "terastarstorm": "allAdjacentFoes" if pokemon.species.id == "terapagosstellar" else "",
    }
    return exceptions.get(move_id) or usual


def _most_pp(pokemon: Pokemon, slot: int) -> int:
    if pokemon.battle.rules.mechanics.rule_set != "gen1":
        return full_pp(pokemon, slot)
    # A copied move has the PP Ups of the move that it covers, if there is one.
    move = pokemon.move(slot)
    return move.max_pp if slot < len(pokemon.build.set.moves) else move.base_pp


def move_entry(pokemon: Pokemon, slot: int, disabled: bool) -> dict[str, Any]:
    move = move_data(pokemon.battle.rules, pokemon.move(slot).index)
    entry = {
        "move": f"{move.name} {move_detail(pokemon, move.id)}".rstrip(),
        "id": move.id,
        "pp": pokemon.pp_in(slot),
        "maxpp": _most_pp(pokemon, slot),
        "target": _target(pokemon, move.id, move.target),
        "disabled": disabled,
    }
    is_mimicked = pokemon.borrowed >> 8 * slot & 1 and move.id != "curse"
    if (
        is_mimicked
        and not pokemon.transformed
        and not pokemon.battle.rules.mechanics.mimicked_moves_have_targets
    ):
        del entry["target"]
    return entry


def _max_moves(pokemon: Pokemon) -> dict[str, Any]:
    rules, usable, entries = pokemon.battle.rules, max_slots(pokemon), []
    for slot in range(pokemon.move_count()):
        base = pokemon.move(slot)
        move = move_data(rules, max_move_for(pokemon, base, base.type).index)
        entry: dict[str, Any] = {"move": move.id, "target": move.target}
        entries.append(entry if usable >> slot & 1 else entry | {"disabled": True})
    own = pokemon.build.gigantamax_move
    return {"maxMoves": entries, "gigantamax": move_data(rules, own).name} if own else {"maxMoves": entries}


def _gimmicks(pokemon: Pokemon) -> dict[str, Any]:
    if pokemon.volatiles & Vol.DYNAMAX:
        return {"maxMoves": _max_moves(pokemon)}
    if pokemon.side.gimmick_spent or not gimmick_slots(pokemon, _ALL_SLOTS):
        return {}
    if pokemon.battle.rules.format.tera:
        return {"canTerastallize": tera_type(pokemon)}
    return {"canDynamax": True, "maxMoves": _max_moves(pokemon)}


def _z_move(pokemon: Pokemon, slot: int) -> dict[str, Any]:
    base = pokemon.move(slot)
    powered = z_move_for(pokemon, base, base.type)
    move = move_data(pokemon.battle.rules, powered.index)
    return {"move": f"Z-{move.name}" if powered is base else move.name, "target": move.target}


def _powers(pokemon: Pokemon) -> dict[str, Any]:
    offered: dict[str, Any] = {}
    if can_mega_evolve(pokemon):
        offered["canMegaEvo" if pokemon.build.mega_power == Power.MEGA else "canUltraBurst"] = True
    if slots := z_slots(pokemon):
        offered["canZMove"] = [
            _z_move(pokemon, slot) if slots >> slot & 1 else None for slot in range(pokemon.move_count())
        ]
    return offered


def _traps(pokemon: Pokemon) -> dict[str, Any]:
    """It may be trapped if any ability that the foe's species can have would trap it."""
    foe, rules = pokemon.side.foe.active, pokemon.battle.rules
    if pokemon.side.bench() and is_carried(pokemon):
        return {"trapped": True}
    if not pokemon.side.bench() or pokemon.type_mask & rules.trap_proof:
        return {}
    suspects = _TRAPPING_ABILITIES.intersection(rules.dex.species(seen_as(foe).species.id).abilities)
    suspects -= {foe.ability.id, *rules.format.banned_abilities}
    # Where any Pokémon may have any ability, Showdown suspects none.
    if "obtainableabilities" not in rules.format.team_rules and not rules.format.random_teams:
        suspects = set()
    abilities = [rules.ability(key) for key in suspects]
    if not pokemon.live_item.traits & Item.SHED_SHELL:
        is_tagged = foe.effective_ability.id == "shadowtag" and rules.mechanics.shadow_tag_is_shown
        if is_tagged or is_held(pokemon, foe):
            return {"trapped": True}
        abilities.append(foe.effective_ability)
    return {"maybeTrapped": True} if any(ability.traps(foe, pokemon) for ability in abilities) else {}


def offer(pokemon: Pokemon) -> dict[str, Any]:
    if locked := locked_move(pokemon):
        only = {"moves": [locked_into(pokemon, 0 if locked == RECHARGE else locked)]}
        return only | (_traps(pokemon) if may_leave_lock(pokemon) else {"trapped": True})
    moves = [
        move_entry(pokemon, slot, not pokemon.pp_in(slot) or is_disabled(pokemon, pokemon.move(slot)))
        for slot in range(pokemon.move_count())
    ]
    struggles = all(move["disabled"] for move in moves)
    offered = (
        {"moves": [STRUGGLE]} if struggles else {"moves": moves, **_powers(pokemon), **_gimmicks(pokemon)}
    )
    if pokemon.side.foe.active.volatiles & Vol.IMPRISON:
        offered |= {"maybeDisabled": True, "maybeLocked": True}
    return offered | _traps(pokemon)
