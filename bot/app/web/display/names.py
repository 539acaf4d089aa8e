"""Ids as words."""

from collections.abc import Sequence
from string import digits

from engine.dex import Dex, to_id

STATS = {
    "atk": "Attack",
    "def": "Defence",
    "spa": "Sp. Atk",
    "spd": "Sp. Def",
    "spe": "Speed",
    "accuracy": "accuracy",
    "evasion": "evasion",
}
_EFFECTS = {
    "raindance": "Rain",
    "sunnyday": "Sun",
    "snowscape": "Snow",
    "desolateland": "Harsh sun",
    "primordialsea": "Heavy rain",
    "deltastream": "Strong winds",
    "confusion": "Confused",
    "dynamax": "Dynamax",
    "mustrecharge": "Recharging",
    "partiallytrapped": "Bound",
    "trapped": "Trapped",
    "perishsong": "Perish count",
    "twoturnmove": "Charging",
    "lockedmove": "Rampaging",
    # The count of Protects in a row, and not the ability of that name.
    "stall": "",
}


def effect_name(dex: Dex, key: str) -> str:
    """Empty for the tracker's own bookkeeping, which has no name that a player would know."""
    if key in _EFFECTS:
        return _EFFECTS[key]
    if key in dex.all_moves:
        return dex.all_moves[key].name
    return str(dex.all_abilities.get(key, {}).get("name", ""))


def move_type(dex: Dex, label: str) -> str:
    """Of the move that a choice's label names; empty for a switch."""
    move = dex.all_moves.get(to_id(label.partition(" + ")[0].rstrip(digits)))
    return move.type if move else ""


def listed(words: Sequence[str]) -> str:
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)
