"""Weather, terrain, rooms and side conditions."""

from typing import Final

from bot.play.tracker.line import Line, parse_name
from bot.play.tracker.lookup import Handlers, active_named, side_named
from bot.play.tracker.state import BattleState, Effect
from engine.dex import to_id
from engine.probe.counters import field_turns

# For those that no item lengthens.
_TURNS: Final = {
    **dict.fromkeys(("trickroom", "magicroom", "wonderroom", "gravity", "safeguard", "mist"), 5),
    **dict.fromkeys(("gmaxcannonade", "gmaxvinelash", "gmaxvolcalith", "gmaxwildfire"), 4),
    **dict.fromkeys(("mudsport", "watersport", "luckychant"), 5),
    "fairylock": 2,
}
_LAYERED: Final = frozenset({"spikes", "toxicspikes"})
_SLOT_CONDITIONS: Final = frozenset({"wish", "futuremove", "healingwish", "lunardance", "healreplacement"})
_OLD_NAMES: Final = {"snow": "snowscape"}


def _begin(state: BattleState, name: str, line: Line) -> Effect:
    source = active_named(state, line.tags.get("of", "")) or (state.using.user if state.using else None)
    turns = field_turns(state.format.id, name, "") if name == "tailwind" else _TURNS.get(name, 0)
    if source is None:
        return Effect(turns)
    return Effect(turns, source=source.pokemon, source_item=source.pokemon.item)


def _weather(state: BattleState, line: Line) -> None:
    name = to_id(line.arg(0))
    name = _OLD_NAMES.get(name, name)
    if name == "none":
        state.weather = ""
    elif "upkeep" not in line.tags or name != state.weather:
        state.weather, state.weather_effect = name, _begin(state, name, line)
        state.weather_effect.endless = line.cause.kind == "ability" and state.mechanics.ability_weather_lasts


def _field_start(state: BattleState, line: Line) -> None:
    name = parse_name(line.arg(0)).id
    if name.endswith("terrain"):
        state.terrain, state.terrain_effect = name, _begin(state, name, line)
    elif name in _TURNS or line.kind == "-fieldstart":
        state.field_effects[name] = _begin(state, name, line)


def _field_end(state: BattleState, line: Line) -> None:
    name = parse_name(line.arg(0)).id
    state.field_effects.pop(name, None)
    if name == state.terrain:
        state.terrain = ""


def _side_start(state: BattleState, line: Line) -> None:
    conditions, name = side_named(state, line.arg(0)).conditions, parse_name(line.arg(1)).id
    if name in _LAYERED:
        conditions[name] = Effect(count=conditions[name].count + 1 if name in conditions else 1)
    else:
        conditions[name] = _begin(state, name, line)


def _side_end(state: BattleState, line: Line) -> None:
    side_named(state, line.arg(0)).conditions.pop(parse_name(line.arg(1)).id, None)


def _swap_sides(state: BattleState, _: Line) -> None:
    tables = [side.conditions for side in state.sides]
    for side, own, other in zip(state.sides, tables, tables[::-1], strict=True):
        side.conditions = {name: effect for name, effect in own.items() if name in _SLOT_CONDITIONS}
        side.conditions |= {name: effect for name, effect in other.items() if name not in _SLOT_CONDITIONS}


HANDLERS: Final[Handlers] = {
    "-weather": _weather,
    "-fieldstart": _field_start,
    "-fieldactivate": _field_start,
    "-fieldend": _field_end,
    "-sidestart": _side_start,
    "-sideend": _side_end,
    "-swapsideconditions": _swap_sides,
}
