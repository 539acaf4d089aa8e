"""Gen 4's damage formula. Gen 3 has the same, with the roll at the end."""

from math import floor

from mypy_extensions import i64

from engine.lines import OldLine
from engine.move import Move, Use
from engine.narration import Event, report, say
from engine.pokemon import Pokemon
from engine.rules.damage import (
    attack_stat,
    defense_stat,
    is_screened,
    last_factor,
    mark_crit,
    modified_power,
    stab_factor,
    weather_factor,
)
from engine.rules.matchup import effectiveness
from engine.rules.names import Rare, Vol
from engine.rules.stats import chain, scaled
from engine.rules.traits import Ability, Flag, Mark
from engine.rules.using import start_use
from engine.rules.volatiles import add_volatile
from engine.terms import Category, Stat, Status, Type


def assess(use: Use, power: i64, crit: bool) -> None:
    user, target = use.user, use.target
    mark_crit(use, crit)
    damage = _base_damage(use, power)
    if user.status == Status.BURN and use.category == Category.PHYSICAL:
        if not user.live_ability.traits & Ability.GUTS:
            damage = scaled(damage, 2048)
    factor: i64 = 2048 if is_screened(use) and target is not user else 4096
    if use.type == Type.FIRE and user.volatiles & Vol.ABILITY_ACTIVE and user.ability.id == "flashfire":
        factor = chain(factor, 6144)
    damage = scaled(scaled(damage, factor), weather_factor(use))
    if not damage and use.category == Category.PHYSICAL and user.battle.rules.mechanics.category_by_type:
        damage = 1
    damage += 2
    use.unrolled = _with_late_ratios(use, 2 * damage if use.marks & Mark.CRIT else damage)
    use.same_type_factor = stab_factor(use)
    use.effectiveness = effectiveness(use)
    if target.battle.narrated and not use.marks & Mark.RECKONED:
        report(target, Event.HIT)
    use.final_factor = last_factor(use)


def _base_damage(use: Use, power: i64) -> i64:
    user, target = use.user, use.target
    if user.live_item.id == "lifeorb" and not target.volatiles & Vol.SUBSTITUTE:
        add_volatile(user, Rare.LIFE_ORB, user)
    power = modified_power(use, power)
    if use.move.id == "beatup":
        attack, defense = beat_up_attack(use), target.build.species.base_stats >> 12 * Stat.DEF & 4095
    else:
        attack, defense = attack_stat(use), defense_stat(use)
    if use.flags & Flag.EXPLODES:
        defense = max(defense >> 1, 1)
    return (2 * user.build.level // 5 + 2) * power * attack // defense // 50


def beat_up_member(use: Use) -> Pokemon:
    return use.user.side.team[use.note >> 3 * (use.hit - 1) & 7]


def beat_up_attack(use: Use) -> i64:
    if "beatupnicknamesmod" not in use.user.battle.rules.format.battle_rules:
        say(use.user, OldLine.BEATS_UP, beat_up_member(use).slot)
    return beat_up_member(use).build.species.base_stats & 4095


def _with_late_ratios(use: Use, damage: i64) -> i64:
    user = use.user
    exact = float(damage)
    if user.has(Rare.ME_FIRST):
        exact *= 1.5
    if user.volatiles & Vol.METRONOME:
        exact *= 1.0 + float(user.count(Vol.METRONOME)) / 10.0
    if user.live_item.id == "lifeorb" and not use.flags & Flag.FUTURE:
        exact *= 1.3
    return floor(exact)


def finished(use: Use, damage: i64) -> i64:
    """With the same-type bonus, effectiveness and the last factors."""
    damage = scaled(damage, use.same_type_factor)
    damage = damage << use.effectiveness if use.effectiveness >= 0 else damage >> -use.effectiveness
    return scaled(damage, use.final_factor)


def rolled(use: Use, roll: i64) -> i64:
    return max(finished(use, use.unrolled * (100 - roll) // 100), 1)


def typeless_damage(user: Pokemon, target: Pokemon, move: Move, power: i64, category: i64) -> i64:
    """Of confusion, or of a Future Sight: by the whole formula, but with no type and never critical."""
    battle = user.battle
    under_way, moving = battle.use, battle.moving
    use = start_use(user, move, Mark.RECKONED)
    battle.use, battle.moving = under_way, moving
    use.target, use.type, use.category, use.hit = target, Type.TYPELESS, category, 1
    use.flags = move.flags & Flag.FUTURE | Flag.NEVER_CRIT
    return battle.rules.roll_damage(use, power)
