"""Reading a player's command as a choice of the engine's, or refusing it as Showdown would."""

import re
from typing import Any

from engine.choices import GIMMICK, MEGA, MOVE, SWITCH, Z_MOVE, choices_in
from engine.protocol import gen1
from engine.protocol.names import nickname
from engine.rules.acting import locked_move
from engine.rules.names import Recent
from engine.state import Side

_COMMAND = re.compile(r"(move|switch|team) ([1-6])(?: (terastallize|dynamax|mega|ultra|zmove))?")
_PICKS = re.compile(r"default|team ((?:\d,? ?)+)")
# By the word after a move: the key of the request that offers it, its first code, and its name in a refusal.
_GIMMICKS = {
    "terastallize": ("canTerastallize", GIMMICK, "Terastallize."),
    "dynamax": ("canDynamax", GIMMICK, "Dynamax."),
    "mega": ("canMegaEvo", MEGA, "mega evolve"),
    "ultra": ("canUltraBurst", MEGA, "ultra burst"),
    "zmove": ("canZMove", Z_MOVE, "use that as a Z-move"),
}


class RefusedError(Exception):
    """With `revealing`, the refusal has told the player something new, which its request now holds."""

    def __init__(self, reason: str, revealing: bool = False) -> None:
        super().__init__(f"[{'Unavailable' if revealing else 'Invalid'} choice] {reason}")
        self.revealing = revealing


def read_command(side: Side, request: dict[str, Any], command: str) -> int:
    """Takes the commands that `legal_choices` writes, and `default`."""
    if "wait" in request:
        raise RefusedError("Can't do anything: It's not your turn")
    if command == "default":
        return choices_in(side.legal)[0]
    parsed = _COMMAND.fullmatch(command)
    if not parsed:
        raise RefusedError(f"Unrecognized choice: {command}")
    verb, place = parsed[1], int(parsed[2]) - 1
    if (verb == "team") != ("teamPreview" in request) or (verb == "move" and "active" not in request):
        raise RefusedError(f"Can't {verb}: That is not what was asked")
    return (
        _move(side, request["active"][0], place, parsed[3])
        if verb == "move"
        else _switch(side, request, place)
    )


def read_picks(side: Side, command: str) -> list[int]:
    """The slots that a `team` command picks. Showdown fills a list that is too short from the top."""
    parsed = _PICKS.fullmatch(command)
    if not parsed:
        raise RefusedError(f"Unrecognized choice: {command}")
    wanted = min(side.battle.rules.format.picked_size, side.size)
    named = [int(digit) - 1 for digit in re.findall(r"\d", parsed[1] or "")][:wanted]
    for slot in named:
        if not 0 <= slot < side.size:
            raise RefusedError(f"Can't choose for Team Preview: You do not have a Pokémon in slot {slot + 1}")
        if named.count(slot) > 1:
            raise RefusedError(
                f"Can't choose for Team Preview: The Pokémon in slot {slot + 1} can only switch in once"
            )
    return [*named, *(slot for slot in range(side.size) if slot not in named)][:wanted]


def _switch(side: Side, request: dict[str, Any], position: int) -> int:
    if position >= side.size:
        raise RefusedError(f"Can't switch: You do not have a Pokémon in slot {position + 1} to switch to")
    slot = side.at(position).slot
    if side.legal >> SWITCH + slot & 1:
        return SWITCH + slot
    if "active" not in request or not side.bench() >> slot & 1:
        raise RefusedError(f"Can't switch: You can't pick the Pokémon in slot {position + 1}")
    offered = request["active"][0]
    revealing = "trapped" not in offered
    offered.pop("maybeTrapped", None)
    offered["trapped"] = True
    raise RefusedError("Can't switch: The active Pokémon is trapped", revealing)


def _has_no_menu(side: Side) -> bool:
    pokemon = side.active
    if side.battle.rules.mechanics.rule_set == "gen1":
        return gen1.has_no_menu(pokemon)
    return bool(locked_move(pokemon) or pokemon.recent & Recent.MUST_STRUGGLE)


def _move(side: Side, offered: dict[str, Any], slot: int, gimmick: str | None) -> int:
    name = nickname(side.active)
    if slot >= len(offered["moves"]):
        raise RefusedError(f"Can't move: Your {name} doesn't have a move {slot + 1}")
    if _has_no_menu(side):
        return MOVE
    key, first_code, deed = _GIMMICKS[gimmick] if gimmick else ("moves", MOVE, "")
    if key not in offered or (first_code == Z_MOVE and not offered[key][slot]):
        raise RefusedError(f"Can't move: {name} can't {deed}")
    choice = first_code + slot
    if side.legal >> choice & 1:
        return choice
    move = offered["moves"][slot]
    # Under Imprison, Showdown sends the request anew each time.
    revealing = "maybeDisabled" in offered
    if revealing:
        offered.pop("maybeLocked", None)
        move |= {"disabled": True, "disabledSource": ""}
    raise RefusedError(f"Can't move: {name}'s {move['move']} is disabled", revealing)
