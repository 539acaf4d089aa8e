"""The damage formula, critical hits and type match-ups."""

from typing import Final

from mypy_extensions import i64

from engine.gen1.names import Flag, Vol
from engine.gen1.stats import modified
from engine.move import Move
from engine.narration import Event, report
from engine.pokemon import Pokemon
from engine.ruleset import IMMUNE
from engine.terms import Category, Stat, Type

LOWEST_ROLL: Final = 217
ROLLS: Final = 39


def is_immune(target: Pokemon, move: Move) -> bool:
    if move.flags & Flag.IGNORES_IMMUNITY:
        return False
    chart = target.battle.rules.chart
    row = 32 * move.type
    return chart[row + (target.types & 31)] == IMMUNE or chart[row + (target.types >> 5)] == IMMUNE


def holds_harmlessly(target: Pokemon, move: Move) -> bool:
    """Wrap and Bind trap a Ghost but cannot hurt it."""
    return move.self_volatile == Vol.TRAPPING and move.type == Type.NORMAL and target.has_type(Type.GHOST)


def crit_odds(user: Pokemon, move: Move) -> i64:
    """Out of 256. They follow the base Speed of its own species, and Focus Energy lowers them."""
    odds = user.own_species.base_stats >> 12 * Stat.SPE + 1
    if user.volatiles & Vol.FOCUS_ENERGY:
        odds >>= 1
    else:
        odds = clamp_to_byte(2 * odds)
    return clamp_to_byte(4 * odds) if move.crit_stage == 2 else odds >> 1


def clamp_to_byte(value: i64) -> i64:
    return i64(1) if value < 1 else i64(255) if value > 255 else value


def _against(damage: i64, doublings: i64) -> i64:
    return 2 * damage if doublings == 1 else damage >> 1 if doublings == -1 else damage


def unrolled_damage(user: Pokemon, target: Pokemon, move: Move, crit: bool) -> i64:
    physical = move.category == Category.PHYSICAL
    offence: i64 = Stat.ATK if physical else Stat.SPA
    level = user.build.level
    if crit:
        # Not even Transform counts.
        attack = user.own_stats >> 12 * offence & 4095
        defence = target.own_stats >> 12 * (offence + 1) & 4095
        level = 2 * level & 255
    else:
        attack = modified(user, offence)
        defence = modified(target, offence + 1)
        if target.volatiles & (Vol.REFLECT if physical else Vol.LIGHT_SCREEN):
            defence *= 2
    if attack > 255 or defence > 255:
        # Both have to fit a byte, and one of 1,024 or more rolls over.
        kept: i64 = 255 if user.battle.rules.overflows else -1
        attack = max(attack >> 2 & kept, 1)
        defence = max(defence >> 2 & kept, 1)
    if move.flags & Flag.EXPLODES:
        defence = clamp_to_byte(defence >> 1)
    damage = (2 * level // 5 + 2) * move.power * attack // defence // 50
    damage = (damage if damage < 997 else i64(997)) + 2
    if user.has_type(move.type):
        damage += damage >> 1
    chart = user.battle.rules.chart
    row = 32 * move.type
    return _against(_against(damage, chart[row + (target.types & 31)]), chart[row + (target.types >> 5)])


def rolled(damage: i64, roll: i64) -> i64:
    return damage * (LOWEST_ROLL + roll) // 255 if damage > 1 else damage


def random_damage(user: Pokemon, target: Pokemon, move: Move) -> i64:
    chance = user.battle.chance
    crit = chance.odds(crit_odds(user, move), 256)
    if user.battle.narrated:
        report(target, Event.GEN1_HIT, int(crit))
    return rolled(unrolled_damage(user, target, move, crit), chance.below(ROLLS))


def confusion_damage(pokemon: Pokemon) -> i64:
    scaled = (2 * pokemon.build.level // 5 + 2) * 40 * modified(pokemon, Stat.ATK)
    return scaled // modified(pokemon, Stat.DEF) // 50 + 2
