"""Weather, terrain, rooms, screens and hazards: starting and ending them."""

from typing import Final

from mypy_extensions import i64

from engine.lines import Line
from engine.narration import Event, report, say
from engine.pokemon import Pokemon
from engine.rules.names import (
    Field,
    Hazard,
    Hideout,
    Pending,
    Primal,
    Rare,
    Terrain,
    Timer,
    Vol,
    Weather,
    read_field,
    with_field,
)
from engine.rules.standing import faster, foe_of, hideout, refresh
from engine.rules.traits import Item
from engine.rules.volatiles import remove_volatile
from engine.state import Battle, Side

SCREENS: Final[i64] = Timer.REFLECT | Timer.LIGHT_SCREEN | Timer.AURORA_VEIL
# By `Weather`.
_ROCKS: Final = ["", "heatrock", "damprock", "smoothrock", "icyrock", "icyrock"]


def set_weather(source: Pokemon, weather: i64, line: str) -> bool:
    battle = source.battle
    mechanics = battle.rules.mechanics
    lasts = mechanics.ability_weather_lasts and line == Line.WEATHER_BY_ABILITY
    renews = (
        battle.weather_turns != 0 if lasts else mechanics.weather_can_be_renewed and weather != Weather.SAND
    )
    if (battle.weather == weather and not renews) or battle.primal:
        return False
    battle.weather = weather
    battle.weather_turns = 0 if lasts else 8 if source.live_item.id == _ROCKS[weather] else 5
    say(source, line)
    weather_changed(battle, False)
    return True


def set_primal_weather(source: Pokemon, primal: i64) -> None:
    battle = source.battle
    if battle.primal != primal:
        battle.primal = primal
        battle.primal_side = source.side.index
        battle.weather = primal % Primal.WINDS
        battle.weather_turns = 0
        say(source, Line.WEATHER_BY_ABILITY)
        weather_changed(battle, False)


def clear_weather(battle: Battle) -> None:
    if battle.weather or battle.primal:
        battle.primal = 0
        battle.weather = 0
        battle.weather_turns = 0
        say(battle.first.active, Line.WEATHER)
        weather_changed(battle, False)


def weather_changed(battle: Battle, unmasked: bool) -> None:
    refresh(battle)
    first = faster(battle)
    first.effective_ability.on_weather_change(first, unmasked)
    second = foe_of(first)
    second.effective_ability.on_weather_change(second, unmasked)


def set_terrain(source: Pokemon, terrain: i64, line: str) -> bool:
    battle = source.battle
    if battle.terrain == terrain:
        return False
    battle.terrain = terrain
    battle.terrain_turns = 8 if source.live_item.traits & Item.TERRAIN_EXTENDER else 5
    say(source, line)
    _terrain_changed(battle)
    return True


def clear_terrain(battle: Battle) -> None:
    if battle.terrain:
        say(
            battle.first.active,
            Line.MISTY_TERRAIN_ENDS if battle.terrain == Terrain.MISTY else Line.TERRAIN_ENDS,
        )
        battle.terrain = 0
        battle.terrain_turns = 0
        _terrain_changed(battle)


def _terrain_changed(battle: Battle) -> None:
    pokemon = faster(battle)
    for _round in range(i64(2)):
        pokemon.effective_ability.on_terrain_change(pokemon)
        pokemon.live_item.on_terrain_change(pokemon)
        pokemon = foe_of(pokemon)


def start_field_effect(battle: Battle, field: i64, turns: i64) -> bool:
    if battle.field & field:
        return False
    battle.field = with_field(battle.field, field, turns)
    report(battle.use.user, Event.FIELD_START, field)
    if field == Field.MAGIC_ROOM:
        refresh(battle)
    elif field == Field.GRAVITY:
        _pull_down(battle.first.active)
        _pull_down(battle.second.active)
    pokemon = faster(battle)
    for _round in range(i64(2)):
        pokemon.live_item.on_room(pokemon)
        pokemon = foe_of(pokemon)
    return True


def _pull_down(pokemon: Pokemon) -> None:
    if bring_down(pokemon):
        say(pokemon, Line.PULLED_DOWN)


def bring_down(pokemon: Pokemon) -> bool:
    """End Fly, Bounce, Magnet Rise and Telekinesis. Whether there was any."""
    was_up = pokemon.volatiles & Vol.MAGNET_RISE != 0 or pokemon.has(Rare.TELEKINESIS)
    pokemon.clear_volatile(Rare.TELEKINESIS)
    pokemon.volatiles &= ~Vol.MAGNET_RISE
    if hideout(pokemon) == Hideout.SKY and remove_volatile(pokemon, Vol.CHARGING):
        pokemon.side.pending &= ~Pending.MOVE
        remove_volatile(pokemon, Vol.TWO_TURN)
        return True
    return was_up


def start_timer(side: Side, timer: i64, turns: i64, source: Pokemon) -> bool:
    if side.timers & timer:
        return False
    if timer & SCREENS and source.live_item.traits & Item.LIGHT_CLAY:
        turns = 8
    side.timers = with_field(side.timers, timer, turns)
    report(side.active, Event.TIMER_START, timer)
    if timer == Timer.TAILWIND:
        side.active.effective_ability.on_tailwind(side.active)
    return True


def end_timers(side: Side, timers: i64) -> None:
    report(side.active, Event.TIMERS_END, side.timers & timers)
    side.timers &= ~timers


def lay_hazard(side: Side, hazard: i64, source: Pokemon) -> bool:
    layers = read_field(side.hazards, hazard)
    if layers >= (3 if hazard == Hazard.SPIKES else 2 if hazard == Hazard.TOXIC_SPIKES else 1):
        return False
    side.hazards = with_field(side.hazards, hazard, layers + 1)
    say(side.active, Line.HAZARD_LAID, hazard)
    if not layers:
        shift: i64 = 0
        while side.hazard_order >> shift:
            shift += 3
        side.hazard_order |= _hazard_number(hazard) << shift
    if hazard == Hazard.STICKY_WEB:
        side.web_source = 6 * source.side.index + source.slot
    return True


def _hazard_number(hazard: i64) -> i64:
    number: i64 = 0
    while hazard:
        hazard >>= 4
        number += 1
    return number


def hazard_numbered(number: i64) -> i64:
    """The `Hazard` that an entry of `Side.hazard_order` stands for."""
    field: i64 = 15
    return field << 4 * (number - 1)


def remove_hazard(side: Side, hazard: i64) -> None:
    side.hazards &= ~hazard
    rest = side.hazard_order
    side.hazard_order = 0
    shift: i64 = 0
    while rest:
        if hazard_numbered(rest & 7) != hazard:
            side.hazard_order |= (rest & 7) << shift
            shift += 3
        rest >>= 3


def clear_hazards(side: Side) -> bool:
    had_any = side.hazards != 0
    report(side.active, Event.HAZARDS_END)
    side.hazards = 0
    side.hazard_order = 0
    return had_any


def defog(side: Side) -> bool:
    """Clear both sides' hazards and this side's screens. Whether there were hazards."""
    end_timers(side, SCREENS | Timer.SAFEGUARD | Timer.MIST)
    had_any = clear_hazards(side)
    return clear_hazards(side.foe) or had_any


def counted_down(fields: i64) -> i64:
    """Every four-bit field that is not 0, less one."""
    return fields - ((fields | fields >> 1 | fields >> 2 | fields >> 3) & 0x111111111111111)
