"""What the pkmn.ai Arena adds to Showdown's player protocol, for the bot and for our referee."""

import itertools
import re
from typing import Any

READY = "/ready"
OWN_TEAM = "/utm "
ASSIGNED_TEAM = "|utm|"
REQUEST = "|request|"
INVALID_CHOICE = "|error|[Invalid choice]"

_CLOCK = re.compile(r"\|inactive\|Time left: (\d{1,6}(?:\.\d+)?) sec this turn")
# The key of a request's active Pokémon that offers a gimmick -> the word after the move.
_GIMMICKS = {"canTerastallize": "terastallize", "canMegaEvo": "mega", "canUltraBurst": "ultra"}


def clock_line(seconds: float) -> str:
    return f"|inactive|Time left: {seconds:.1f} sec this turn | {seconds:.1f} sec total | 0.0 sec grace"


def read_clock(line: str) -> float | None:
    """The seconds left for the open request. None for any other line."""
    match = _CLOCK.match(line)
    return float(match[1]) if match else None


def policy_keys(request: dict[str, Any]) -> list[str]:
    """Every legal choice, as the policy line must name it. Empty when the request needs no answer.

    It reads the request's own JSON, so that a name or a field which we do not know changes nothing.
    """
    if request.get("wait"):
        return []
    team = dict(enumerate(request["side"]["pokemon"], 1))
    if request.get("teamPreview"):
        orders = itertools.permutations(team, min(request.get("maxChosenTeamSize") or 1, len(team)))
        return ["team " + "".join(map(str, order)) for order in orders]
    fainted = [place for place, member in team.items() if member["condition"].endswith("fnt")]
    bench = [place for place, member in team.items() if place not in fainted and not member.get("active")]
    if request.get("forceSwitch"):
        return [f"switch {place}" for place in (fainted if team[1].get("reviving") else bench)] or ["pass"]
    if not request.get("active"):
        return []
    (active,) = request["active"]
    return _move_keys(active) + [f"switch {place}" for place in bench if not active.get("trapped")]


def _move_keys(active: dict[str, Any]) -> list[str]:
    def usable(moves: list[dict[str, Any]]) -> list[int]:
        return [
            slot for slot, move in enumerate(moves, 1) if not move.get("disabled") and move.get("pp") != 0
        ]

    plain, dynamax = usable(active["moves"]), usable((active.get("maxMoves") or {}).get("maxMoves", []))
    if dynamax and not active.get("canDynamax"):
        plain, dynamax = dynamax, []
    keys = [f"move {slot}" for slot in plain]
    keys += (
        f"move {slot} {word}" for offer, word in _GIMMICKS.items() if active.get(offer) for slot in plain
    )
    keys += (f"move {slot} dynamax" for slot in dynamax)
    keys += (f"move {slot} zmove" for slot, move in enumerate(active.get("canZMove") or (), 1) if move)
    return keys or ["move 1"]
