"""Telling of turns, switches and faints, and of the abilities and items that only announce themselves."""

from collections.abc import Callable

from engine.dex import MoveData
from engine.lines import Line
from engine.narration import Event
from engine.pokemon import Pokemon
from engine.protocol.names import move_data, seen_as
from engine.protocol.script import Script, Tellers
from engine.protocol.wording import FOREWARNS, FRISKS
from engine.rules.matchup import plain_effectiveness
from engine.rules.names import Field
from engine.rules.traits import Item
from engine.ruleset import IMMUNE
from engine.terms import Winner, type_names, type_number

_ANNOUNCED = (
    *("aurabreak", "beadsofruin", "comatose", "darkaura", "fairyaura", "moldbreaker"),
    *("swordofruin", "tabletsofruin", "teravolt", "turboblaze", "vesselofruin"),
)
_COUNTERS = ("counter", "metalburst", "mirrorcoat")


def _start(script: Script, pokemon: Pokemon, *_: int) -> None:
    for side in (pokemon.battle.first, pokemon.battle.second):
        script.write(f"teamsize|p{side.index + 1}|{side.size}")
    script.write("start")


def _turn(script: Script, pokemon: Pokemon, *_: int) -> None:
    battle = pokemon.battle
    if battle.rules.mechanics.types_are_corrected:
        _correct_types(script, battle.first.active)
        _correct_types(script, battle.second.active)
    if battle.winner == Winner.UNDECIDED:
        script.write(f"turn|{battle.turn}")
    else:
        _end(script, pokemon)


def _end(script: Script, pokemon: Pokemon, *_: int) -> None:
    winner = pokemon.battle.winner
    script.write("tie" if winner == Winner.TIE else f"win|{script.memory.players[winner]}")


def _correct_types(script: Script, pokemon: Pokemon) -> None:
    apparent, seen = script.memory.apparent_types, seen_as(pokemon)
    if pokemon.tera:
        # Showdown forgets this on the bench, and says it again if an Illusion then shows it.
        apparent[pokemon] = pokemon.own_species.types
        return
    real = seen.tera or seen.types
    if apparent.pop(seen, real) != real:
        script.say(pokemon, f"-start|{{it}}|typechange|{'/'.join(type_names(real))}|[silent]")


def _types_copied(script: Script, pokemon: Pokemon, apparent: int, *_: int) -> None:
    foe = pokemon.side.foe.active
    forgotten = apparent == foe.tera and foe in script.memory.back_with_tera
    if apparent != pokemon.types and not forgotten:
        script.memory.apparent_types[pokemon] = apparent


def _switch(script: Script, pokemon: Pokemon, move_index: int, *_: int) -> None:
    script.memory.apparent_types.pop(pokemon, None)
    script.memory.in_love.discard(pokemon)
    if pokemon.tera:
        script.memory.back_with_tera.add(pokemon)
    cause = "|[from] {that_move}" if move_index else ""
    kind = "drag" if pokemon.side.dragged else "switch"
    script.say(pokemon, kind + "|{it}|{shown_details}|{hp}" + cause, move_index)
    _fall_out_of_love(script, pokemon.side.foe.active)


def _faint(script: Script, pokemon: Pokemon, *_: int) -> None:
    script.say(pokemon, Line.FAINTS)
    if not pokemon.battle.rules.mechanics.faint_ends_moves:
        _fall_out_of_love(script, pokemon.side.foe.active)


def _fall_out_of_love(script: Script, pokemon: Pokemon) -> None:
    if pokemon in script.memory.in_love and pokemon.hp:
        script.memory.in_love.remove(pokemon)
        script.say(pokemon, "-end|{it}|Attract|[silent]")


def _quiet_entry(script: Script, pokemon: Pokemon, first_enters: int, second_enters: int, _: int) -> None:
    first, second = pokemon.battle.first.active, pokemon.battle.second.active
    entering = [first] * first_enters + [second] * second_enters
    if first.speed < second.speed or (first.speed == second.speed and script.chance.tie()):
        entering.reverse()
    for each in entering:
        _entry(script, each)


def _entry(script: Script, pokemon: Pokemon, *_: int) -> None:
    # An ability that it has copied on the way in has spoken already.
    if pokemon.ability is pokemon.own_ability:
        _ability_gained(script, pokemon)
    is_hero = pokemon.live_ability.id == "zerotohero" and pokemon.species.id == "palafinhero"
    if is_hero and pokemon not in script.memory.heroes:
        script.memory.heroes.add(pokemon)
        script.say(pokemon, Line.ABILITY_ACTS)
    _item_gained(script, pokemon)


def _ability_gained(script: Script, pokemon: Pokemon, *_: int) -> None:
    if announce := _ANNOUNCEMENTS.get(pokemon.live_ability.id):
        announce(script, pokemon)


def _item_gained(script: Script, pokemon: Pokemon, *_: int) -> None:
    if pokemon.live_item.traits & Item.AIR_BALLOON and not pokemon.battle.field & Field.GRAVITY:
        script.say(pokemon, "-item|{it}|{item}")


def _foe_moves(pokemon: Pokemon) -> dict[int, MoveData]:
    foe = pokemon.side.foe.active
    indexes = [foe.move(slot).index for slot in range(foe.move_count() if foe.hp else 0)]
    return {index: move_data(pokemon.battle.rules, index) for index in indexes}


def _frisk(script: Script, pokemon: Pokemon) -> None:
    foe = pokemon.side.foe.active
    if foe.hp and foe.item.index:
        script.say(foe, FRISKS)


def _exert_pressure(script: Script, pokemon: Pokemon) -> None:
    if pokemon.battle.rules.mechanics.pressure_is_private:
        script.whisper(pokemon, Line.ABILITY + "|[silent]")
    else:
        script.say(pokemon, Line.ABILITY)


def _menace(move: MoveData) -> int:
    """The power that Forewarn takes a move to have."""
    if move.raw.get("ohko"):
        return 150
    if move.id in _COUNTERS:
        return 120
    return 80 if move.power <= 1 and move.category != "Status" else move.power


def _forewarn(script: Script, pokemon: Pokemon) -> None:
    menaces = {index: _menace(move) for index, move in _foe_moves(pokemon).items()}
    if worst := [index for index, menace in menaces.items() if menace == max(1, *menaces.values())]:
        script.say(pokemon, FOREWARNS, worst[script.chance.below(len(worst))])


def _anticipate(script: Script, pokemon: Pokemon) -> None:
    chart = pokemon.battle.rules.chart
    own = [type_number(name) for name in type_names(pokemon.live_types)]

    def is_feared(move: MoveData) -> bool:
        kind = type_number(move.type)
        reaches = all(chart[32 * kind + each] != IMMUNE for each in own)
        return bool(move.raw.get("ohko")) or (reaches and plain_effectiveness(kind, pokemon) > 0)

    if any(move.category != "Status" and is_feared(move) for move in _foe_moves(pokemon).values()):
        script.say(pokemon, Line.ABILITY)


_ANNOUNCEMENTS: dict[str, Callable[[Script, Pokemon], None]] = {
    **dict.fromkeys(_ANNOUNCED, lambda script, pokemon: script.say(pokemon, Line.ABILITY)),
    "anticipation": _anticipate,
    "forewarn": _forewarn,
    "frisk": _frisk,
    "pressure": _exert_pressure,
}
TELLERS: Tellers = {
    Event.START: _start,
    Event.TURN: _turn,
    Event.END: _end,
    Event.SWITCH: _switch,
    Event.FAINT: _faint,
    Event.ENTRY: _entry,
    Event.QUIET_ENTRY: _quiet_entry,
    Event.ABILITY_GAINED: _ability_gained,
    Event.ITEM_GAINED: _item_gained,
    Event.TYPES_COPIED: _types_copied,
}
