"""Stats with stages and modifiers, in Showdown's fixed-point arithmetic."""

from mypy_extensions import i64

from engine.pokemon import Pokemon
from engine.rules.names import Field, Timer
from engine.rules.traits import Ability, Hook
from engine.state import Battle
from engine.terms import Stat, Status


def chain(factor: i64, other: i64) -> i64:
    """The product of two factors in 4096ths."""
    return (factor * other + 2048) >> 12


def scaled(value: i64, factor: i64) -> i64:
    """Halves round down."""
    return (value * factor + 2047) >> 12


def staged(value: i64, stage: i64) -> i64:
    return value * (2 + stage) >> 1 if stage >= 0 else value * 2 // (2 - stage)


def boosted_stat(pokemon: Pokemon, stat: i64) -> i64:
    """With stages but no modifiers, as Download and Tera Blast see it."""
    stage_from = stat
    if pokemon.battle.field & Field.WONDER_ROOM and (stat == Stat.DEF or stat == Stat.SPD):
        stage_from = Stat.DEF + Stat.SPD - stat
    return staged(pokemon.stat(stat), pokemon.stage(stage_from))


def battle_stat(pokemon: Pokemon, stat: i64, stage: i64) -> i64:
    """As damage sees it, before modifiers."""
    if pokemon.battle.field & Field.WONDER_ROOM and (stat == Stat.DEF or stat == Stat.SPD):
        stat = Stat.DEF + Stat.SPD - stat
    return staged(pokemon.stats >> 12 * stat & 4095, felt_stage(pokemon, stage) if stage else stage)


def felt_stage(pokemon: Pokemon, stage: i64) -> i64:
    if pokemon.effective_ability.traits & Ability.DOUBLES_STAGES:
        return max(min(2 * stage, 6), -6)
    return stage


def best_stat(pokemon: Pokemon, with_stages: bool) -> i64:
    best: i64 = 0
    highest: i64 = 0
    for stat in range(i64(5)):
        value = boosted_stat(pokemon, stat) if with_stages else pokemon.stat(stat)
        if value > highest:
            best = stat
            highest = value
    return best


def speed_of(pokemon: Pokemon) -> i64:
    speed = pokemon.stats >> 12 * Stat.SPE
    if not pokemon.in_play:
        return speed
    if pokemon.boosts:
        speed = staged(speed, pokemon.stage(Stat.SPE))
    factor: i64 = 8192 if pokemon.side.timers & Timer.TAILWIND else 4096
    if pokemon.hooks & Hook.SPEED:
        factor = chain(factor, pokemon.effective_ability.speed_factor(pokemon))
        factor = chain(factor, pokemon.live_item.speed_factor(pokemon))
    speed = (speed * factor + 2047) >> 12
    if pokemon.status == Status.PARALYSIS and not pokemon.live_ability.traits & Ability.QUICK_FEET:
        speed //= pokemon.battle.rules.mechanics.paralysis_speed_divisor
    return i64(10000) if speed > 10000 else speed


def action_speed(pokemon: Pokemon) -> i64:
    if (
        not pokemon.boosts
        | pokemon.hooks & Hook.SPEED
        | pokemon.status
        | pokemon.side.timers
        | pokemon.battle.field
    ):
        return pokemon.stats >> 12 * Stat.SPE
    return pokemon.battle.rules.action_speed(pokemon)


def ordering_speed(pokemon: Pokemon, speed: i64) -> i64:
    return (10000 - speed if pokemon.battle.field & Field.TRICK_ROOM else speed) & 8191


def update_speeds(battle: Battle) -> None:
    first, second = battle.first.active, battle.second.active
    first.speed = action_speed(first)
    second.speed = action_speed(second)


def weight_of(pokemon: Pokemon) -> i64:
    weight = pokemon.weight
    if pokemon.effective_ability.id == "heavymetal":
        weight *= 2
    if pokemon.effective_ability.id == "lightmetal":
        weight >>= 1
    if pokemon.live_item.id == "floatstone":
        weight >>= 1
    return weight if weight else i64(1)
