"""A side's `|request|`: what it is asked, and its own team."""

from typing import Any

from engine.describe import unpack_stats
from engine.dex import STAT_NAMES
from engine.pokemon import Pokemon
from engine.protocol import gen1, menu, names
from engine.protocol.blanks import Memory
from engine.rules.options import is_reviving
from engine.sets import HIDDEN_POWER
from engine.state import Side


def _move_id(pokemon: Pokemon, key: str) -> str:
    detail = names.move_detail(pokemon, key).lower().partition(" ")[0]
    # Showdown gives Hidden Power's power here only where it is always the same.
    is_fixed = key == HIDDEN_POWER and not pokemon.battle.rules.mechanics.hidden_power_varies
    return f"{key}{detail}{pokemon.hidden_power >> 5 if is_fixed else ''}"


def _member(pokemon: Pokemon) -> dict[str, Any]:
    side, mechanics = pokemon.side, pokemon.battle.rules.mechanics
    stats = pokemon.own_stats if pokemon.transformed else pokemon.build.stats(pokemon.species)
    entry = {
        "ident": f"{names.side_id(pokemon)}: {names.nickname(pokemon)}",
        "details": names.details(pokemon),
        "condition": names.condition(pokemon, exact=True),
        "active": pokemon is side.active,
        "stats": dict(zip(STAT_NAMES[1:], unpack_stats(0, stats)[1:], strict=True)),
        "moves": [_move_id(pokemon, pokemon.move(slot).id) for slot in range(pokemon.move_count())],
        # Gen 1's rules know no abilities, whatever the set says.
        "baseAbility": pokemon.own_ability.id or pokemon.build.set.ability,
        "item": pokemon.item.id,
        "pokeball": "pokeball",
    }
    if mechanics.request_has_current_ability:
        entry["ability"] = pokemon.ability.id
    if mechanics.request_tells_of_revival:
        entry |= {"commanding": False, "reviving": pokemon is side.active and is_reviving(side)}
    if mechanics.has_tera:
        tera_type = names.tera_type(pokemon)
        entry |= {"teraType": tera_type, "terastallized": tera_type if pokemon.tera else ""}
    return entry


def _question(side: Side, memory: Memory) -> dict[str, Any]:
    battle = side.battle
    if side.must_switch:
        return {"forceSwitch": [True]} if side.foe.must_switch else {"forceSwitch": [True], "noCancel": True}
    if side.foe.must_switch:
        return {"wait": True}
    if not battle.turn:
        picked = battle.rules.format.picked_size
        return {"teamPreview": True, "maxChosenTeamSize": picked} if picked else {"teamPreview": True}
    return {"active": [_offer(side, memory)]}


def _offer(side: Side, memory: Memory) -> dict[str, Any]:
    is_gen1 = side.battle.rules.mechanics.rule_set == "gen1"
    return gen1.offer(side.active, memory) if is_gen1 else menu.offer(side.active)


def offered_moves(side: Side) -> list[str]:
    """The names on the move menu, which may be a lone Struggle, Recharge or locked move."""
    return [entry["move"] for entry in _offer(side, Memory(("", "")))["moves"]]


def request(side: Side, memory: Memory) -> dict[str, Any]:
    team = [_member(side.at(position)) for position in range(side.size)]
    own = {"name": memory.players[side.index], "id": f"p{side.index + 1}", "pokemon": team}
    return _question(side, memory) | {"side": own}
