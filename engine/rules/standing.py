"""What holds for a Pokémon right now: its ability, item and types, and whether it touches the ground."""

from typing import Final

from mypy_extensions import i64

from engine.lines import Line
from engine.narration import say
from engine.passive import INERT
from engine.pokemon import Pokemon
from engine.rules.names import Field, Hideout, Pending, Rare, Vol, Weather
from engine.rules.traits import Ability, Hook, Item
from engine.state import Battle
from engine.terms import Type, type_number

# In `ability_state` of Cloud Nine and Neutralizing Gas: the holder is on its way out.
ENDING: Final = 1


def refresh(battle: Battle) -> None:
    """Call after any change that could suppress or restore an ability, an item or the weather."""
    first, second = battle.first.active, battle.second.active
    _refresh(first, second)
    _refresh(second, first)
    battle.live_weather = battle.weather
    if (first.live_ability.traits | second.live_ability.traits) & Ability.CLOUD_NINE and _is_clear(battle):
        battle.live_weather = 0


def _is_clear(battle: Battle) -> bool:
    return _clears_sky(battle.first.active) or _clears_sky(battle.second.active)


def live_primal(battle: Battle) -> i64:
    return i64(0) if _is_clear(battle) else battle.primal


def refresh_for_entry(pokemon: Pokemon) -> None:
    """Only two kinds of ability change anything for the foe or the weather by coming in."""
    if pokemon.ability.traits & (Ability.GAS | Ability.CLOUD_NINE):
        refresh(pokemon.battle)
    else:
        _refresh(pokemon, pokemon.side.foe.active)


def _clears_sky(pokemon: Pokemon) -> bool:
    return pokemon.live_ability.traits & Ability.CLOUD_NINE != 0 and pokemon.ability_state != ENDING


def _refresh(pokemon: Pokemon, foe: Pokemon) -> None:
    if not pokemon.in_play:
        silence(pokemon)
        return
    battle = pokemon.battle
    item = INERT if battle.field & Field.MAGIC_ROOM or pokemon.has(Rare.EMBARGO) else pokemon.item
    ability = pokemon.ability
    traits = ability.traits
    shielded = item.traits & Item.ABILITY_SHIELD != 0
    if (traits & Ability.NO_TRANSFORM and pokemon.transformed) or (
        not traits & Ability.CANNOT_SUPPRESS
        and (
            pokemon.volatiles & Vol.GASTRO_ACID
            or (
                foe.ability.traits & Ability.GAS and not shielded and not traits & Ability.GAS and _fumes(foe)
            )
        )
    ):
        ability = INERT
    if ability.traits & Ability.KLUTZ and not item.traits & Item.IGNORES_KLUTZ:
        item = INERT
    pokemon.live_ability = ability
    pokemon.live_item = item
    if battle.breaker == foe.side.index and traits & Ability.BREAKABLE and not shielded:
        ability = INERT
    pokemon.effective_ability = ability
    pokemon.hooks = ability.hooks | item.hooks
    if pokemon.volatiles & (Vol.FLING | Vol.SYRUP_BOMB):
        pokemon.hooks |= Hook.UPDATE


def _fumes(pokemon: Pokemon) -> bool:
    hindered = pokemon.transformed or pokemon.volatiles & Vol.GASTRO_ACID != 0
    return pokemon.in_play and not hindered and pokemon.ability_state != ENDING


def silence(pokemon: Pokemon) -> None:
    """Nothing works on the bench."""
    pokemon.live_ability = INERT
    pokemon.effective_ability = INERT
    pokemon.live_item = INERT
    pokemon.hooks = 0


def refresh_types(pokemon: Pokemon) -> None:
    if pokemon.tera and pokemon.tera != Type.STELLAR:
        pokemon.show_types(pokemon.tera)
        return
    types = pokemon.types
    if pokemon.volatiles & Vol.ROOST:
        if types >> 5 == Type.FLYING:
            types &= 31
        if types & 31 == Type.FLYING:
            types >>= 5
        if not types:
            types = type_number(pokemon.battle.rules.mechanics.roosting_type)
    if pokemon.added_type:
        types |= pokemon.added_type << (10 if types >> 5 else 5)
    pokemon.show_types(types)


def set_types(pokemon: Pokemon, types: i64) -> bool:
    if types == Type.STELLAR or pokemon.species.fixed_type or pokemon.tera:
        return False
    pokemon.types = types
    pokemon.added_type = 0
    refresh_types(pokemon)
    return True


def types_without_added(pokemon: Pokemon) -> i64:
    types = pokemon.live_types
    if pokemon.added_type and not pokemon.tera:
        return types & (1023 if types >> 10 else 31)
    return types


def grounded(pokemon: Pokemon) -> bool:
    return pinned(pokemon) or not (pokemon.has_type(Type.FLYING) or floats(pokemon))


def pinned(pokemon: Pokemon) -> bool:
    if pokemon.volatiles & Vol.INGRAIN and pokemon.battle.rules.mechanics.ingrain_grounds:
        return True
    return (
        pokemon.battle.field & Field.GRAVITY
        | pokemon.volatiles & Vol.SMACK_DOWN
        | pokemon.live_item.traits & Item.IRON_BALL
    ) != 0


def floats(pokemon: Pokemon) -> bool:
    return (
        pokemon.effective_ability.traits & Ability.LEVITATE
        | pokemon.volatiles & Vol.MAGNET_RISE
        | pokemon.rare_volatiles & -Rare.TELEKINESIS
        | pokemon.live_item.traits & Item.AIR_BALLOON
    ) != 0


def hideout(pokemon: Pokemon) -> i64:
    """Where Fly, Dig and the like have taken it, or 0."""
    return pokemon.count(Vol.CHARGING) if pokemon.volatiles & Vol.CHARGING else i64(0)


def on_terrain(pokemon: Pokemon, terrain: i64) -> bool:
    return (
        pokemon.battle.terrain == terrain
        and grounded(pokemon)
        and not hideout(pokemon)
        and not is_carried(pokemon)
    )


def is_carried(pokemon: Pokemon) -> bool:
    """By the foe's Sky Drop."""
    if not pokemon.side.foe.active.volatiles & Vol.CHARGING:
        return False
    return hideout(pokemon.side.foe.active) == Hideout.CARRYING + pokemon.slot


def weather_shown_for(pokemon: Pokemon) -> i64:
    """As `weather_for`, for the moves that make Mega Sol show itself."""
    weather = weather_for(pokemon)
    if weather == Weather.SUN and pokemon.battle.live_weather != Weather.SUN:
        say(pokemon, Line.OWN_SUN_SHINES)
    return weather


def weather_for(pokemon: Pokemon) -> i64:
    battle = pokemon.battle
    weather = battle.live_weather
    if battle.moving and battle.use.user.live_ability.traits & Ability.MEGA_SOL:
        return Weather.SUN
    if weather <= Weather.RAIN and pokemon.live_item.traits & Item.UMBRELLA:
        return 0
    return weather


def is_snowing(battle: Battle) -> bool:
    return battle.live_weather >= Weather.HAIL


def will_move(pokemon: Pokemon) -> bool:
    return pokemon.in_play and pokemon.side.pending & (Pending.MOVE | Pending.INSTRUCTED) != 0


def anyone_will_act(battle: Battle) -> bool:
    return (battle.first.pending | battle.second.pending) & (Pending.MOVE | Pending.SWITCH) != 0


def foe_of(pokemon: Pokemon) -> Pokemon:
    return pokemon.side.foe.active


def faster(battle: Battle) -> Pokemon:
    """Whose turn comes first when both Pokémon react to something, by the speeds last worked out."""
    lead = battle.first.active.speed - battle.second.active.speed
    if lead > 0 or (lead == 0 and battle.chance.tie() == 0):
        return battle.first.active
    return battle.second.active


def at_most(pokemon: Pokemon, divisor: i64) -> bool:
    """Whether its HP is at most that part of the maximum."""
    return pokemon.hp * divisor <= pokemon.max_hp


def plain_hp(pokemon: Pokemon, hp: i64) -> i64:
    """An amount of its HP as it would be without Dynamax."""
    if pokemon.volatiles & Vol.DYNAMAX:
        return (hp * pokemon.base_max_hp + pokemon.max_hp - 1) // pokemon.max_hp
    return hp
