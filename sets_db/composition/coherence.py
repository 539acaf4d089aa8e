"""What belongs together in a set. Each function gives a factor on the odds: 1 is neutral, 0 impossible."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, Final

from engine.dex import Dex, MoveData, to_id
from sets_db.hidden_power import plain_move
from sets_db.ids import ids
from sets_db.spreads import (
    ATK,
    CHOICE_ITEMS,
    OFFENSIVE_ITEMS,
    SPA,
    SPE,
    UTILITY_ATTACKS,
    WANTS_SLOW,
    Spread,
    as_evs,
    is_recovery,
    main_attacks,
    raises,
    uses_own_stat,
)

_ITEM_SWAPS: Final = ids("trick switcheroo")
_SWAPPED_ITEMS: Final = CHOICE_ITEMS | ids("stickybarb flameorb toxicorb laggingtail blacksludge ringtarget")
_FINE_WHEN_LOCKED: Final = _ITEM_SWAPS | ids(
    "healingwish lunardance memento partingshot sleeptalk defog transform"
)
_SCREENS: Final = ids("reflect lightscreen auroraveil")
_PARTNERS: Final = {
    frozenset(pair.split())
    for pair in ("rest sleeptalk", "wish protect", "reflect lightscreen", "irondefense bodypress")
}
# A set seldom has two moves for one job.
_JOBS: Final[tuple[tuple[Callable[[MoveData], object], float], ...]] = (
    (lambda move: is_recovery(move) and move.id != "wish", 0.02),
    (lambda move: raises(move) & {"atk", "spa"}, 0.03),
    (lambda move: move.raw.get("selfSwitch"), 0.05),
    (lambda move: move.raw.get("stallingMove"), 0.02),
    (lambda move: move.raw.get("selfdestruct"), 0.05),
    (lambda move: move.raw.get("forceSwitch"), 0.05),
    (lambda move: move.raw.get("status") in ("par", "brn", "psn", "tox"), 0.15),
    (lambda move: move.raw.get("status") == "slp", 0.02),
    (lambda move: move.id in ("return", "frustration"), 0.001),
    (lambda move: move.id in ("defog", "rapidspin", "mortalspin"), 0.02),
)
# Items that are held for a kind of move.
_SERVES: Final[dict[str, Callable[[MoveData], object]]] = {
    "lightclay": lambda move: move.id in _SCREENS,
    "powerherb": lambda move: "charge" in move.flags,
    "loadeddice": lambda move: move.raw.get("multihit"),
    "chestoberry": lambda move: move.id == "rest",
    "throatspray": lambda move: "sound" in move.flags,
    "punchingglove": lambda move: "punch" in move.flags,
}
_STAT_OF: Final = {"Physical": "atk", "Special": "spa"}


def _is_main_attack(move: MoveData) -> bool:
    return uses_own_stat(move) and move.id not in UTILITY_ATTACKS


def _wastes_boost(set_up: MoveData, attack: MoveData) -> bool:
    boosted = raises(set_up) & {"atk", "spa"}
    return bool(boosted) and _is_main_attack(attack) and _STAT_OF.get(attack.category) not in boosted


@lru_cache(maxsize=1 << 17)
def move_fit(dex: Dex, first: str, second: str) -> float:
    if first != second and plain_move(first) == plain_move(second):
        return 0.0
    if frozenset((first, second)) in _PARTNERS:
        return 1.0 if dex.mechanics.has_dvs else 8.0
    one, other = dex.move(first), dex.move(second)
    fit = next((factor for does, factor in _JOBS if does(one) and does(other)), 1.0)
    # Where every stat is trained in full, nothing is lost by mixing physical and special attacks.
    if dex.mechanics.has_dvs:
        return fit
    if _wastes_boost(one, other) or _wastes_boost(other, one):
        fit *= 0.05
    if _is_main_attack(one) and _is_main_attack(other):
        fit *= 0.3 if one.category != other.category else 1
        fit *= 0.3 if one.type == other.type and one.priority == other.priority else 1
    if {first, second} & _ITEM_SWAPS and one.category == other.category:
        fit *= 0.1
    return fit


@lru_cache(maxsize=1 << 14)
def item_fit(dex: Dex, item: str, move_ids: tuple[str, ...]) -> float:
    moves = [dex.move(move) for move in move_ids]
    status = [move.id for move in moves if move.category == "Status"]
    if item == "assaultvest":
        return 0.0 if status else 4.0
    if item in _SERVES:
        return 5.0 if any(map(_SERVES[item], moves)) else 0.0
    row = dex.all_items.get(item, {})
    if row.get("zMove") or row.get("isGem"):
        return 3.0 if any(_is_powered_by(row, move) for move in moves) else 0.0
    if item not in CHOICE_ITEMS:
        return 0.001 if _ITEM_SWAPS.intersection(status) and item not in _SWAPPED_ITEMS else 1.0
    physical, special = main_attacks(dex, move_ids)
    boosted, unboosted = {"choiceband": (physical, special), "choicespecs": (special, physical)}.get(
        item, (1, 0)
    )
    # One that can give its item away may keep a move for afterwards.
    stranded = 0.2 if _ITEM_SWAPS.intersection(status) else 0.002
    return 4.0 * stranded ** len(set(status) - _FINE_WHEN_LOCKED) * 0.05**unboosted if boosted else 0.0


def _is_powered_by(item: dict[str, Any], move: MoveData) -> bool:
    """By a Z-Crystal or a Gem."""
    if "zMoveFrom" in item:
        return move.id == to_id(item["zMoveFrom"])
    if item.get("isGem"):
        return move.category != "Status" and item["name"] == f"{move.type} Gem"
    # The Z-Move of any Hidden Power is Normal.
    return item.get("zMoveType") == (move.type if plain_move(move.id) == move.id else "Normal")


def spread_fit(dex: Dex, spread: Spread, item: str, moves: Sequence[str]) -> float:
    if dex.mechanics.has_dvs:
        return 1.0
    lowered = dex.all_natures.get(spread.nature, {}).get("minus")
    evs = as_evs(dex, spread)
    fit = 1.0
    attacks, used = _attack_counts(dex, tuple(moves))
    for stat, name, main, any_use in zip((ATK, SPA), ("atk", "spa"), attacks, used, strict=True):
        fit *= 0.08**main if lowered == name else 1
        fit *= (1 if main else 0.2 if any_use else 0.005) if evs[stat] > 100 else 1
    invested = max(evs[ATK], evs[SPA]) > 100
    fit *= 0.08 if item in OFFENSIVE_ITEMS and not invested else 1
    fit *= 0.3 if sum(attacks) <= 1 and invested else 1
    fit *= 0.03 if item == "choicescarf" and evs[SPE] < 200 else 1
    fit *= 0.05 if WANTS_SLOW.intersection(moves) and evs[SPE] > 100 else 1
    return fit


@lru_cache(maxsize=1 << 10)
def _attack_counts(dex: Dex, moves: tuple[str, ...]) -> tuple[tuple[int, int], tuple[bool, bool]]:
    """Physical, then special: how many main attacks there are, and whether any move uses the stat."""
    categories = {move.category for move in map(dex.move, moves) if move.id != "bodypress"}
    return main_attacks(dex, moves), ("Physical" in categories, "Special" in categories)
