"""What each player chose on each turn, as far as the log shows it."""

from collections.abc import Iterable
from itertools import chain
from typing import Final

from bot.play.tracker.line import Line, parse_details, parse_side
from bot.play.tracker.request import POWER_LABELS
from bot.play.tracker.tracker import read_line
from engine.dex import to_id

# After one of these, a switch is forced rather than the turn's choice.
_PAST_SWITCHING: Final = frozenset({"move", "cant", "faint", "upkeep", "-enditem"})
# By the kind of line that shows it.
_POWERS: Final = {"-mega": "mega", "-burst": "ultra", "-zpower": "zmove"}


def played_choices(lines: Iterable[str], picked_size: int = 0) -> dict[int, list[str]]:
    """By turn, each side's choice in the words of `Choice.label`; empty where it never came to act.

    Turn 0 holds the leads, and where a preview picks, their teammates if all of them appeared.
    """
    turns: dict[int, list[Line]] = {0: []}
    current = turns[0]
    for line in filter(None, map(read_line, lines)):
        if line.kind == "turn" and line.arg(0).isdecimal() and len(line.arg(0)) < 5:
            current = turns.setdefault(int(line.arg(0)), [])
        else:
            current.append(line)
    played = {turn: [_choice(events, side, turn) for side in (0, 1)] for turn, events in turns.items()}
    if picked_size:
        played[0] = [_picks(chain(*turns.values()), side, picked_size) or played[0][side] for side in (0, 1)]
    return played


def _picks(events: Iterable[Line], side: int, picked_size: int) -> str:
    appeared: dict[str, str] = {}
    for line in events:
        if line.kind in ("switch", "drag") and parse_side(line.arg(0)) == side:
            appeared.setdefault(line.arg(0), parse_details(line.arg(1)).species)
    if len(appeared) != picked_size:
        return ""
    first, *others = appeared.values()
    return f"lead {first} with {' and '.join(others)}" if others else f"pick {first}"


def _choice(events: list[Line], side: int, turn: int) -> str:
    may_switch, is_pursued, gimmick = True, False, ""
    for line in events:
        # A move that an ability stops is told of the ability's holder.
        if line.kind == "cant" and "of" in line.tags:
            if parse_side(line.tags["of"]) == side:
                return line.arg(2) + gimmick
        elif parse_side(line.arg(0)) == side:
            if line.kind == "switch" and (may_switch or is_pursued):
                return f"{'switch to' if turn else 'lead'} {parse_details(line.arg(1)).species}"
            if line.kind == "move" and line.cause.id in ("", "lockedmove", to_id(line.arg(1))):
                return line.arg(1) + gimmick
            if line.kind == "cant":
                return line.arg(2) + gimmick if line.arg(2) else ""
            if line.kind in ("switch", "drag", "faint"):
                return ""
            if line.kind == "-terastallize":
                gimmick = f" + Tera {line.arg(1)}"
            elif line.kind == "-start" and line.arg(1) == "Dynamax":
                gimmick = " + Dynamax"
            elif line.kind in _POWERS:
                gimmick = f" + {POWER_LABELS[_POWERS[line.kind]]}"
        elif line.kind == "move" and line.cause.id == "pursuit":
            is_pursued = True
        may_switch &= line.kind not in _PAST_SWITCHING
    return ""
