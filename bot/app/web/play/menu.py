"""A person's choices, with what each move would do. It uses only what that person has been shown."""

import random
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from bot.app.web.display.move_effects import move_effects, z_effects
from bot.app.web.site import Json
from bot.play.belief.observer import Observation
from bot.play.tracker.request import Choice, MoveSlot, Request
from engine.choices import GIMMICK, MEGA, MOVE, SWITCH, Z_MOVE
from engine.dex import Dex, MoveData, load_dex
from engine.formats import Format
from engine.position import Position
from engine.probe_moves import MovePreview, preview_move

NO_MENU: Json = {"choices": [], "moves": [], "gimmick": None, "picks": 0}
# The foe's set is hidden, so a move is tried on this many that fit what has been seen.
_WORLDS = 12
_PREVIEWED_AS = {MOVE: {}, GIMMICK: {"gimmick": True}, MEGA: {"mega": True}, Z_MOVE: {"z_move": True}}


def describe_menu(
    format: Format, request: Request, choices: Sequence[Choice], observation: Observation | None
) -> Json:
    dex = load_dex(format.mod)
    worlds = observation.sample_worlds(_WORLDS, random.Random(0)) if observation and request.moves else []
    by_code = {choice.code: choice for choice in choices}

    def buttons(first_code: int) -> list[Json]:
        return [
            _button(dex, request, slot, by_code.get(first_code + index), worlds, first_code)
            for index, slot in enumerate(request.moves)
        ]

    gimmicks = [choice for choice in choices if GIMMICK <= choice.code < SWITCH]
    # No Pokémon is offered two kinds at once.
    moves, changed = buttons(MOVE), buttons(gimmicks[0].code // 4 * 4) if gimmicks else []
    by_command = {button["command"]: button for button in moves + changed}
    return {
        "choices": [_choice(choice, by_command) for choice in choices],
        "moves": _with_locked_out(dex, request, moves),
        "gimmick": {"name": gimmicks[0].label.partition(" + ")[2], "moves": changed} if gimmicks else None,
        "picks": len(choices[0].picks),
    }


def _choice(choice: Choice, buttons: dict[str, Json]) -> Json:
    common = {"command": choice.command, "label": choice.label}
    if choice.code >= SWITCH:
        return {**common, "kind": "switch", "place": choice.code - SWITCH, "picks": choice.picks}
    button = buttons[choice.command]
    facts: Json = {key: button[key] for key in ("pp", "type", "category", "power") if key in button}
    return {**common, "kind": "gimmick" if choice.code >= GIMMICK else "move", **facts}


def _button(
    dex: Dex, request: Request, slot: MoveSlot, choice: Choice | None, worlds: list[Position], kind: int
) -> Json:
    """`kind` is the first code of the choice's kind, such as `MEGA`."""
    button = {"name": slot.name, "command": choice.command if choice else None, "pp": slot.pp, "barred": ""}
    # Recharging and gen 1's Fight button are no moves.
    if (move := dex.all_moves.get(slot.id)) is None:
        return button
    if choice is None and kind == Z_MOVE:
        button["barred"], kind = "No Z-Move", MOVE
    elif choice is None:
        button["barred"] = _why_barred(dex, request, slot, move, worlds)
    if not worlds:
        return button | {"type": move.type, "category": move.category, "power": move.power}
    forecast = _forecast(dex, move, [preview_move(world, move.id, **_PREVIEWED_AS[kind]) for world in worlds])
    if kind == Z_MOVE and slot.z_move == f"Z-{move.name}":
        forecast |= {"name": slot.z_move, "effects": z_effects(move) + move_effects(dex, move)}
    return button | {"max_pp": move.max_pp} | forecast


def _forecast(dex: Dex, move: MoveData, previews: list[MovePreview]) -> Json:
    ((usual, _),) = Counter(replace(each, damage=None) for each in previews).most_common(1)
    ranges = [each.damage for each in previews if each.damage]
    used = dex.move(usual.move)
    return {
        **({} if used.id == move.id else {"name": used.name, "base": move.name}),
        "type": usual.type,
        "category": usual.category,
        "power": usual.power,
        "accuracy": usual.accuracy,
        "priority": usual.priority,
        "hits": usual.hits,
        "effectiveness": usual.effectiveness,
        "damage": [round(min(map(min, ranges)), 3), round(max(map(max, ranges)), 3)] if ranges else None,
        "effects": move_effects(dex, used),
    }


def _why_barred(dex: Dex, request: Request, slot: MoveSlot, move: MoveData, worlds: list[Position]) -> str:
    """Showdown says that a move is disabled, but not why."""
    if slot.pp == 0:
        return "No PP left"
    active = worlds[0].sides[0].active if worlds else None
    volatiles, item = active.volatiles if active else {}, request.team[0].item
    is_status = move.category == "Status"
    causes = {
        "Disabled": "disable" in volatiles and volatiles["disable"].name == move.id,
        "Barred by Taunt": is_status and "taunt" in volatiles,
        "Barred by Assault Vest": is_status and item == "assaultvest",
        "Barred by Encore": "encore" in volatiles and volatiles["encore"].name != move.id,
        f"Locked by {dex.item_name(item)}": "choicelock" in volatiles
        and volatiles["choicelock"].name != move.id,
        "Locked by Gorilla Tactics": "gorillatactics" in volatiles,
        "Barred by Heal Block": "heal" in move.flags and "healblock" in volatiles,
        "Barred by Throat Chop": "sound" in move.flags and "throatchop" in volatiles,
        "Barred by Gravity": "gravity" in move.flags and any("gravity" in it.field_effects for it in worlds),
        "Not twice in a row": active is not None
        and active.last_move == move.id
        and ("torment" in volatiles or "cantusetwice" in move.flags),
        "Barred by Imprison": any("imprison" in it.sides[1].active.volatiles for it in worlds),
    }
    return next((cause for cause, applies in causes.items() if applies), "Cannot be used now")


def _with_locked_out(dex: Dex, request: Request, buttons: list[Json]) -> list[Json]:
    """When a Pokémon has no say in its move, the request lists that alone. The others stay on view."""
    if len(request.moves) != 1 or request.moves[0].pp is not None:
        return buttons
    forced, known = request.moves[0], request.team[0].moves
    cause = f"Locked into {forced.name}" if forced.id in known else f"Only {forced.name} is possible"
    others = [
        buttons[0]
        if move.id == forced.id
        else {"name": move.name, "type": move.type, "command": None, "pp": None, "barred": cause}
        for move in map(dex.move, known)
    ]
    return others if forced.id in known else buttons + others
