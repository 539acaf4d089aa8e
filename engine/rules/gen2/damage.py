"""Gen 2's stats and damage formula."""

from typing import Final, final

from mypy_extensions import i64

from engine.lines import OldLine
from engine.move import Use
from engine.narration import Event, report, say
from engine.passive import Passive
from engine.pokemon import Pokemon
from engine.rules.damage import is_ambush, mark_crit, weather_factor
from engine.rules.gen4.damage import beat_up_member
from engine.rules.matchup import effectiveness
from engine.rules.names import Timer, Vol, Weather
from engine.rules.stats import scaled
from engine.rules.traits import Flag, Mark
from engine.rules.using import start_use
from engine.terms import Category, Stat, Status, Type

# A roll keeps from 217 to 255 of 255 parts.
ROLLS: Final = 39
_STAT_LIMIT: Final = 999
# In hundredths, by the stages lost.
_DROPS: Final = (100, 66, 50, 40, 33, 28, 25)
# Out of 256, by stage.
_CRITS: Final = (0, 17, 32, 64, 85, 128)
# Present takes the games' own numbers of the Pokémon's types for a level and a defence. By `Type`.
_TYPE_CODES: Final = (1, 7, 27, 26, 23, 1, 1, 20, 2, 8, 22, 4, 25, 1, 3, 24, 5, 9, 1, 21, 1)


@final
class DamageBooster(Passive):
    """It adds a tenth to the damage of one type."""

    def __init__(self, kind: i64) -> None:
        super().__init__()
        self.kind = kind


def capped_stat(pokemon: Pokemon, stat: i64, stage: i64, burn_counts: bool) -> i64:
    value = pokemon.stat(stat)
    value = value * (2 + stage) >> 1 if stage >= 0 else value * _DROPS[-stage] // 100
    if stat == Stat.SPE and pokemon.status == Status.PARALYSIS:
        value >>= 2
    if stat == Stat.ATK and pokemon.status == Status.BURN and burn_counts:
        value >>= 1
    return max(min(value, _STAT_LIMIT), 1)


def _full_stat(pokemon: Pokemon, stat: i64, stage: i64, bare: bool, burn_counts: bool) -> i64:
    """With its item and, unless `bare`, its stages and screens."""
    value = capped_stat(pokemon, stat, i64(0) if bare else stage, burn_counts)
    screen: i64 = Timer.REFLECT if stat == Stat.DEF else Timer.LIGHT_SCREEN if stat == Stat.SPD else 0
    if not bare and pokemon.side.timers & screen:
        value *= 2
    if pokemon.item.id == "metalpowder":
        return value * 3 >> 1 if screen and pokemon.own_species.id == "ditto" else value
    return scaled(value, pokemon.item.defense_factor(pokemon, stat))


def is_at_limit(pokemon: Pokemon, stat: i64, stage: i64) -> bool:
    return _full_stat(pokemon, stat, stage, False, False) == _STAT_LIMIT


def is_below_limit(pokemon: Pokemon, stat: i64, stage: i64) -> bool:
    return _full_stat(pokemon, stat, stage, False, False) < _STAT_LIMIT


def rolls_crit(use: Use) -> bool:
    user = use.user
    stage = use.move.crit_stage + (1 if user.volatiles & Vol.FOCUS_ENERGY else 0)
    bonus = user.live_item.crit_bonus(user, use)
    # Lucky Punch and Stick set the stage, where Scope Lens adds to it.
    stage = i64(3) if bonus > 1 else min(stage + bonus, 5)
    return not use.flags & Flag.NEVER_CRIT and user.battle.chance.below(256) < _CRITS[stage]


def _last_type_code(pokemon: Pokemon) -> i64:
    return _TYPE_CODES[pokemon.live_types >> 5 or pokemon.live_types]


def _base_damage(use: Use, power: i64) -> i64:
    user, target = use.user, use.target
    ours: i64 = Stat.ATK if use.category == Category.PHYSICAL else Stat.SPA
    theirs, level = ours + 1, user.build.level
    bare = use.marks & Mark.CRIT != 0 and user.stage(ours) <= target.stage(theirs)
    attack = _full_stat(user, ours, user.stage(ours), bare, not bare)
    defense = _full_stat(target, theirs, target.stage(theirs), bare, True)
    if use.move.id == "beatup":
        member = beat_up_member(use)
        say(user, OldLine.BEATS_UP, member.slot)
        level, attack, defense = (
            member.build.level,
            member.build.species.base_stats & 4095,
            target.species.base_stats >> 12 & 4095,
        )
    elif use.move.id == "present":
        level, attack, defense = _last_type_code(target), 10, _last_type_code(user)
    if attack >= 256 or defense >= 256:
        attack, defense = max(attack >> 2 & 255, 1), max(defense >> 2 & 255, 1)
    if use.flags & Flag.EXPLODES:
        defense = max(defense >> 1, 1)
    return (2 * level // 5 + 2) * power * attack // defense // 50


def assess(use: Use, power: i64, crit: bool) -> None:
    user, target, item = use.user, use.target, use.user.live_item
    mark_crit(use, crit)
    if is_ambush(use):
        power *= 2
    damage = _base_damage(use, power) * (2 if use.marks & Mark.CRIT else 1)
    if isinstance(item, DamageBooster) and item.kind == use.type:
        damage = damage * 11 // 10
    damage = max(min(damage, 997), 1) + 2
    factor = weather_factor(use)
    if use.move.id == "solarbeam" and user.battle.live_weather == Weather.RAIN:
        factor = 2048
    damage = damage * factor >> 12
    if user.has_type(use.type):
        damage += damage >> 1
    use.effectiveness = effectiveness(use)
    use.unrolled = damage << use.effectiveness if use.effectiveness >= 0 else damage >> -use.effectiveness
    if not use.marks & Mark.RECKONED:
        report(target, Event.HIT)


def rolled(use: Use, roll: i64) -> i64:
    if use.flags & Flag.NO_ROLL or use.unrolled <= 1:
        return max(use.unrolled, 1)
    return max(use.unrolled * (255 - roll) // 255, 1)


def self_hit_damage(chosen: Use) -> i64:
    """Of confusion, which has no roll, and which an Explosion that was meant makes twice as bad."""
    user = chosen.user
    use = start_use(user, user.battle.rules.moves[0], Mark.RECKONED)
    user.battle.use = chosen
    use.target, use.type, use.category = user, Type.TYPELESS, Category.PHYSICAL
    use.flags = chosen.flags & Flag.EXPLODES
    assess(use, 40, False)
    return use.unrolled
