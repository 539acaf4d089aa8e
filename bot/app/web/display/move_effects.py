"""What a move does besides plain damage, in sentences made from the dex's data."""

import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from bot.app.web.display.names import STATS, effect_name, listed
from engine.dex import Dex, MoveData, to_id

_WORDS = tomllib.loads(Path(__file__).with_name("move_effects.toml").read_text(encoding="utf-8"))
_FIXED_DAMAGE = {"level": "the user's level in"}
_ON_USER = ("self", "allies", "adjacentAllyOrSelf")


def _by_move(table: Mapping[str, str]) -> dict[str, str]:
    return {move: text for moves, text in table.items() for move in moves.split()}


# Showdown does these with code, so the data holds nothing to describe them from.
_SCRIPTED = _by_move(_WORDS["scripted"])
_BY_MOD_AND_MOVE = {
    (mod, move): text
    for mods, table in _WORDS["older"].items()
    for mod in mods.split()
    for move, text in _by_move(table).items()
}


def move_effects(dex: Dex, move: MoveData) -> list[str]:
    if (whole := _BY_MOD_AND_MOVE.get((dex.mod, move.id))) is not None:
        return [whole] if whole else []
    scripted = [_SCRIPTED[move.id]] if move.id in _SCRIPTED else []
    clauses = [*_effects(dex, move.raw, on_user=move.target in _ON_USER), *_traits(move)]
    if dex.mechanics.has_abilities:
        clauses += [clause for flag, clause in _WORDS["minor_flags"].items() if flag in move.flags]
    return scripted + [f"{clause[0].upper()}{clause[1:]}." for clause in dict.fromkeys(clauses)]


def z_effects(move: MoveData) -> list[str]:
    """What a status move does first when it is used as a Z-Move."""
    z_move = move.raw.get("zMove", {})
    clauses = [*_stages(z_move.get("boost", {}), "the user's"), _WORDS["z_effects"].get(z_move.get("effect"))]
    return [f"First {clause}." for clause in clauses if clause]


def _effects(dex: Dex, raw: Mapping[str, Any], *, on_user: bool) -> Iterator[str]:
    """Of a move, or of a part of one that has the same fields."""
    yield from _stages(raw.get("boosts") or {}, "the user's" if on_user else "the foe's")
    for field in ("status", "volatileStatus", "sideCondition", "slotCondition", "pseudoWeather"):
        if clause := _WORDS["conditions"].get(raw.get(field)):
            yield clause
    for field in ("weather", "terrain"):
        if field in raw:
            yield f"starts {effect_name(dex, to_id(raw[field]))} for 5 turns"
    for field in ("self", "selfBoost"):
        if raw.get(field):
            yield from _effects(dex, raw[field], on_user=True)
    for secondary in raw.get("secondaries", ()):
        chance = secondary.get("chance", 100)
        for clause in _effects(dex, secondary, on_user=False):
            yield clause if chance == 100 else f"{chance}% chance: {clause}"


def _stages(boosts: Mapping[str, int], whose: str) -> Iterator[str]:
    for stages in dict.fromkeys(boosts.values()):
        stats = listed([STATS[stat] for stat in boosts if boosts[stat] == stages])
        yield f"{'raises' if stages > 0 else 'lowers'} {whose} {stats} by {abs(stages)}"


def _traits(move: MoveData) -> Iterator[str]:
    raw = move.raw
    for field, clause in _WORDS["shares"].items():
        if field in raw:
            yield clause.format(f"{raw[field][0] / raw[field][1]:.0%}")
    if "damage" in raw:
        yield f"always takes {_FIXED_DAMAGE.get(raw['damage'], raw['damage'])} HP"
    if raw.get("critRatio", 1) > 1:
        yield "is more likely to hit critically"
    yield from (clause for field, clause in _WORDS["fields"].items() if raw.get(field))
    yield from (clause for flag, clause in _WORDS["flags"].items() if flag in move.flags)
