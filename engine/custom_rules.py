"""The rules that a challenge adds to a format after `@@@`, and whether the engine can play by them."""

from typing import Final

from engine.dex import to_id
from engine.formats import SHOWDOWN_RULES, Format

# Unbanning one of these brings in Megas, Z-Moves or Pokémon that the generation's data lacks.
_OUTSIDE_THE_GAME: Final = frozenset({"past", "future", "nonexistent", "cap", "custom", "lgpe", "gigantamax"})
# Rules that only limit teams, up to the value at which the engine has no more room.
_LEVELS: Final = ("maxlevel", "minlevel", "defaultlevel", "adjustlevel", "adjustleveldown")
_MOST: Final = {"maxteamsize": 6, "minteamsize": 6, "maxmovecount": 4, **dict.fromkeys(_LEVELS, 100)}


def unplayable_rule(format: Format, rules: str) -> str | None:
    """The first of the comma-separated `rules` that the engine cannot follow, as it was written.

    Those that change only legality, the timer or the length of a series are all playable.
    """
    written = (rule.strip() for rule in rules.split(","))
    return next((rule for rule in written if rule and not _is_playable(format, rule)), None)


def _is_playable(format: Format, rule: str) -> bool:
    name, _, value = rule.partition("=")
    if rule[0] in "+-*":
        return rule[0] != "+" or to_id(name.rpartition(":")[2]) not in _OUTSIDE_THE_GAME
    key = to_id(name)
    row = SHOWDOWN_RULES.get(key)
    if row is None:
        return False
    if rule.startswith("!") and not rule.startswith("!!"):
        parts = (to_id(part.partition("=")[0]) for part in row["includes"] if part[0] not in "!+-*")
        return key not in format.battle_rules and all(_is_playable(format, f"!{part}") for part in parts)
    if key == "pickedteamsize":
        return bool(format.picked_size) and value.strip().lower() in (str(format.picked_size), "auto")
    if key in _MOST and to_id(value) not in map(str, range(_MOST[key] + 1)):
        return False
    is_new_in_battle = row["acts_in_battle"] and key not in format.battle_rules
    return not is_new_in_battle and all(_is_playable(format, part) for part in row["includes"])
