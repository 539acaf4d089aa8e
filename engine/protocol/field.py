"""Telling of screens, hazards, rooms and their like, as they start and end."""

from engine.narration import Event
from engine.pokemon import Pokemon
from engine.protocol.blanks import HAZARD_LABELS
from engine.protocol.script import Script, Tellers
from engine.rules.names import Field, Timer, read_field

# Both tables are in the order in which their entries run out.
_TIMERS = {
    Timer.REFLECT: "Reflect",
    Timer.LIGHT_SCREEN: "move: Light Screen",
    Timer.SAFEGUARD: "Safeguard",
    Timer.MIST: "Mist",
    Timer.TAILWIND: "move: Tailwind",
    Timer.LUCKY_CHANT: "move: Lucky Chant",
    Timer.AURORA_VEIL: "move: Aurora Veil",
    Timer.WILDFIRE: "G-Max Wildfire",
    Timer.VOLCALITH: "G-Max Volcalith",
    Timer.VINE_LASH: "G-Max Vine Lash",
    Timer.CANNONADE: "G-Max Cannonade",
}
_FIELD_ENDS = {
    Field.TRICK_ROOM: "-fieldend|move: Trick Room",
    Field.GRAVITY: "-fieldend|move: Gravity",
    Field.WATER_SPORT: "-fieldend|move: Water Sport",
    Field.MUD_SPORT: "-fieldend|move: Mud Sport",
    Field.WONDER_ROOM: "-fieldend|move: Wonder Room",
    Field.MAGIC_ROOM: "-fieldend|move: Magic Room|[of] {it}",
}
_FIELD_STARTS = {
    Field.TRICK_ROOM: "-fieldstart|move: Trick Room|[of] {it}",
    Field.GRAVITY: "-fieldstart|move: Gravity",
    Field.WONDER_ROOM: "-fieldstart|move: Wonder Room|[of] {it}",
    Field.MAGIC_ROOM: "-fieldstart|move: Magic Room|[of] {it}",
    Field.WATER_SPORT: "-fieldstart|move: Water Sport|[of] {it}",
    Field.MUD_SPORT: "-fieldstart|move: Mud Sport|[of] {it}",
    Field.FAIRY_LOCK: "-fieldactivate|move: Fairy Lock",
    Field.ION_DELUGE: "-fieldactivate|move: Ion Deluge",
}


def _timer_start(script: Script, pokemon: Pokemon, timer: int, *_: int) -> None:
    """The timers that are not listed guard a side for one turn."""
    script.say(
        pokemon, f"-sidestart|{{side}}|{_TIMERS[timer]}" if timer in _TIMERS else "-singleturn|{it}|{move}"
    )


def _timers_end(script: Script, pokemon: Pokemon, timers: int, *_: int) -> None:
    # A move removes them in the order of their bits.
    for timer in sorted(_TIMERS):
        if timers & timer:
            script.say(pokemon, f"-sideend|{{side}}|{_TIMERS[timer]}")


def _hazards_end(script: Script, pokemon: Pokemon, *_: int) -> None:
    origin = "" if pokemon.battle.use.move.id == "tidyup" else "|[from] move: {move}|[of] {user}"
    for hazard, label in HAZARD_LABELS.items():
        if pokemon.side.hazards & hazard:
            script.say(pokemon, f"-sideend|{{side}}|{label.removeprefix('move: ')}{origin}")


def _field_start(script: Script, user: Pokemon, field: int, *_: int) -> None:
    if field == Field.MAGIC_ROOM:
        script.memory.room_maker = user
    script.say(user, _FIELD_STARTS[field])


def _field_end(script: Script, pokemon: Pokemon, field: int, *_: int) -> None:
    script.say(script.memory.room_maker or pokemon, _FIELD_ENDS[field])


def _countdown(script: Script, pokemon: Pokemon, *_: int) -> None:
    battle = pokemon.battle
    sides = (battle.second, battle.first) if script.chance.tie() else (battle.first, battle.second)
    for timer in _TIMERS:
        for side in sides:
            if read_field(side.timers, timer) == 1:
                _timers_end(script, side.active, timer)
    for field in _FIELD_ENDS:
        if read_field(battle.field, field) == 1:
            _field_end(script, pokemon, field)


TELLERS: Tellers = {
    Event.TIMER_START: _timer_start,
    Event.TIMERS_END: _timers_end,
    Event.HAZARDS_END: _hazards_end,
    Event.FIELD_START: _field_start,
    Event.FIELD_END: _field_end,
    Event.COUNTDOWN: _countdown,
}
