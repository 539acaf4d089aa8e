"""Both teams and the field, as one side knows them."""

from collections.abc import Mapping

from bot.app.web.display.names import effect_name
from bot.app.web.site import Json
from bot.play.tracker.lookup import family
from bot.play.tracker.request import Request, TeamMember
from bot.play.tracker.state import BattleState, Effect, Pokemon, Side
from engine.dex import Dex


def describe_board(state: BattleState, side: int, request: Request | None, *, current: bool) -> Json:
    """`request` adds our hidden team. While it is `current` it outranks the log, which an Illusion fools."""
    dex, own, foe = state.dex, state.sides[side], state.sides[1 - side]
    if request and request.team:
        team = [
            _own_member(dex, own, member, current and not request.team_preview) for member in request.team
        ]
    else:
        team = [_seen(dex, own, pokemon) for pokemon in own.team]
    field = {state.weather: Effect(), state.terrain: Effect(), **state.field_effects}
    return {
        "turn": state.turn,
        "field": _effects(dex, field),
        "own": _side(dex, own, team),
        "foe": _side(dex, foe, [_seen(dex, foe, pokemon) for pokemon in foe.team]),
    }


def _side(dex: Dex, side: Side, team: list[Json]) -> Json:
    active = side.active
    return {
        "team": team,
        "unseen": max(0, side.team_size - len(team)),
        "conditions": _effects(dex, side.conditions, layered=True),
        "boosts": {stat: stage for stat, stage in active.boosts.items() if stage} if active else {},
        "effects": _effects(dex, active.volatiles) if active else [],
    }


def _effects(dex: Dex, effects: Mapping[str, Effect], *, layered: bool = False) -> list[str]:
    named = ((effect_name(dex, key), key, effect) for key, effect in effects.items())
    return [
        f"{name} \u00d7{effect.count}" if layered and key.endswith("spikes") and effect.count > 1 else name
        for name, key, effect in named
        if name
    ]


def _types(dex: Dex, species: str) -> list[str]:
    return list(dex.species(species.removesuffix("-*")).types)


def _moves(dex: Dex, keys: list[str]) -> list[Json]:
    return [{"name": move.name, "type": move.type} for move in map(dex.move, keys)]


def _seen(dex: Dex, side: Side, pokemon: Pokemon) -> Json:
    active = side.active if side.active and side.active.pokemon is pokemon else None
    return {
        "species": pokemon.species,
        "nickname": pokemon.nickname,
        "level": pokemon.level,
        "types": list(active.types) if active else _types(dex, pokemon.species),
        "hp": round(pokemon.hp / (pokemon.max_hp or 1), 3),
        "status": pokemon.status,
        "active": active is not None,
        "terastallized": bool(pokemon.tera_type),
        "tera_type": pokemon.tera_type,
        "item": dex.item_name(pokemon.item or ""),
        "ability": dex.ability_name(pokemon.ability or "") if dex.gen > 2 else "",
        "moves": _moves(dex, list(pokemon.moves)),
    }


def _own_member(dex: Dex, side: Side, member: TeamMember, current: bool) -> Json:
    told = {
        "species": member.species,
        "nickname": member.nickname,
        "level": member.level,
        "hp": round(member.hp / (member.max_hp or 1), 3),
        "status": member.status,
        "active": member.active and current,
        "terastallized": member.terastallized,
        "item": dex.item_name(member.item),
    }
    known = {
        "tera_type": member.tera_type,
        "ability": dex.ability_name(member.ability) if dex.gen > 2 else "",
        "moves": _moves(dex, list(member.moves)),
    }
    kin = family(dex, member.species)
    pokemon = next((each for each in side.team if each.appeared and family(dex, each.species) == kin), None)
    if pokemon is None:
        return {"types": _types(dex, member.species), **told, **known}
    shown = _seen(dex, side, pokemon)
    if pokemon.item is None:
        shown["item"] = told["item"]
    return {**shown, **(told if current else {}), **known}
