"""Burn, freeze, paralysis, poison and sleep: giving and curing them."""

from mypy_extensions import i64

from engine.pokemon import Past, Pokemon
from engine.rules.boosts import infiltrates
from engine.rules.formes import change_forme_for_good
from engine.rules.names import Cause, Terrain, Timer, Vol, Weather
from engine.rules.standing import foe_of, on_terrain, weather_for
from engine.rules.traits import Ability
from engine.rules.volatiles import add_volatile
from engine.terms import Status, Type


def is_poisoned(pokemon: Pokemon) -> bool:
    return pokemon.status >= Status.POISON


def seems_asleep(pokemon: Pokemon) -> bool:
    return pokemon.status == Status.SLEEP or pokemon.live_ability.traits & Ability.COMATOSE != 0


def inflict(pokemon: Pokemon, status: i64, source: Pokemon, cause: i64 = Cause.OTHER) -> bool:
    return not pokemon.status and replace_status(pokemon, status, source, cause)


def replace_status(pokemon: Pokemon, status: i64, source: Pokemon, cause: i64) -> bool:
    if not pokemon.hp or _is_immune(pokemon, status, source) or _is_guarded(pokemon, status, source, cause):
        return False
    pokemon.status = status
    pokemon.status_count = 0
    if status == Status.SLEEP:
        pokemon.status_count = 2 + pokemon.battle.chance.below(3)
        pokemon.past &= ~Past.SLEPT_BY_CHOICE
        if source.side is pokemon.side:
            pokemon.past |= Past.SLEPT_BY_CHOICE
    elif status == Status.FREEZE and pokemon.species.id == "shayminsky" and not pokemon.transformed:
        change_forme_for_good(pokemon, "shaymin")
    pokemon.heeded.after_status(pokemon, source, cause)
    puppeteer = source.heeded.traits & Ability.PUPPETEER != 0 and source.hp > 0 and source is not pokemon
    if puppeteer and status >= Status.POISON and cause == Cause.MOVE:
        add_volatile(pokemon, Vol.CONFUSION, source)
    pokemon.live_item.after_status(pokemon, source, cause)
    return True


def _is_immune(pokemon: Pokemon, status: i64, source: Pokemon) -> bool:
    if status >= Status.POISON:
        corrodes = source.live_ability.traits & Ability.CORROSION != 0
        return not corrodes and (pokemon.has_type(Type.POISON) or pokemon.has_type(Type.STEEL))
    if status == Status.BURN:
        return pokemon.has_type(Type.FIRE)
    if status == Status.PARALYSIS:
        return pokemon.has_type(Type.ELECTRIC)
    return status == Status.FREEZE and (pokemon.has_type(Type.ICE) or weather_for(pokemon) == Weather.SUN)


def _is_guarded(pokemon: Pokemon, status: i64, source: Pokemon, cause: i64) -> bool:
    if pokemon.heeded.blocks_status(pokemon, status, source, cause) or on_terrain(pokemon, Terrain.MISTY):
        return True
    safeguard = pokemon.side.timers & Timer.SAFEGUARD != 0 and source is not pokemon
    if safeguard and cause != Cause.YAWN and not infiltrates(pokemon, cause):
        return True
    if status != Status.SLEEP:
        return False
    foe = foe_of(pokemon)
    if pokemon.volatiles & Vol.UPROAR or (foe.volatiles & Vol.UPROAR and foe.hp):
        return True
    return on_terrain(pokemon, Terrain.ELECTRIC) or (
        source.side is not pokemon.side and _clause_holds(pokemon)
    )


def _clause_holds(pokemon: Pokemon) -> bool:
    if pokemon.battle.rules.sleep_clause:
        for member in pokemon.side.team:
            if member.hp and member.status == Status.SLEEP and not member.past & Past.SLEPT_BY_CHOICE:
                return True
    return False


def cure(pokemon: Pokemon) -> bool:
    if not pokemon.hp or not pokemon.status:
        return False
    pokemon.status = Status.NONE
    return True
