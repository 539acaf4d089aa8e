"""Whether a move finds its target."""

from math import ceil

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Use
from engine.narration import say
from engine.rules.boosts import boost
from engine.rules.damage import is_ambush
from engine.rules.holding import use_item
from engine.rules.names import Cause, Field, Hideout, Rare, Vol
from engine.rules.standing import hideout
from engine.rules.stats import chain, scaled
from engine.rules.traits import Ability, Flag, Hook, Item, MoveTrait
from engine.rules.volatiles import remove_volatile
from engine.terms import Boost, Category, Stat, Status, Type


def is_locked_on(use: Use) -> bool:
    user, target = use.user, use.target
    if target.effective_ability.traits & Ability.NO_GUARD or (
        user.effective_ability.traits & Ability.NO_GUARD and user.hp
    ):
        return True
    return user.volatiles & Vol.LOCK_ON != 0 and user.tag(Vol.LOCK_ON) == target.slot


def _is_sure_toxic(use: Use) -> bool:
    user = use.user
    if use.status != Status.TOXIC or use.move.id != "toxic":
        return False
    if user.battle.rules.mechanics.poison_types_never_miss_toxic:
        return user.has_type(Type.POISON)
    return user.has(Rare.SURE_TOXIC)


def is_out_of_reach(use: Use) -> bool:
    place = hideout(use.target)
    if not place or is_locked_on(use) or _is_sure_toxic(use) or is_ambush(use):
        return False
    return place != Hideout.SKY or use.move.id not in (
        "thunder",
        "hurricane",
        "skyuppercut",
        "smackdown",
        "thousandarrows",
    )


def lands(use: Use) -> bool:
    user = use.user
    if use.flags & Flag.OHKO:
        return knocks_out(use)
    accuracy = use.accuracy
    if accuracy:
        accuracy = _modified(use, accuracy)
        if user.boosts or use.target.boosts:
            stage = own_stage(use) - evasion_stage(use)
            stage = i64(6) if stage > 6 else i64(-6) if stage < -6 else stage
            accuracy = accuracy * (3 + stage) // 3 if stage >= 0 else accuracy * 3 // (3 - stage)
    if _is_sure_toxic(use) or _rolls(use, accuracy):
        return True
    say(user, Line.MISSES)
    if user.live_item.traits & Item.BLUNDER_POLICY and use_item(user):
        boost(user, 2 * Boost.SPE, user, Cause.OTHER)
    return False


def lands_again(use: Use) -> bool:
    """A later hit of Triple Axel and the like, for which Showdown works in floating point."""
    accuracy = use.accuracy
    own, evasion = own_stage(use), evasion_stage(use)
    if not own and not evasion:
        return _rolls(use, _modified(use, accuracy))
    exact = staged_accuracy(accuracy, own, evasion)
    whole: i64 = ceil(exact)
    return _rolls(use, _modified(use, whole) if float(whole) == exact else whole)


def staged_accuracy(accuracy: i64, own: i64, evasion: i64) -> float:
    exact = float(accuracy) * _stage_ratio(own) if own > 0 else float(accuracy) / _stage_ratio(-own)
    return exact / _stage_ratio(evasion) if evasion > 0 else exact * _stage_ratio(-evasion)


def _stage_ratio(stage: i64) -> float:
    return float(3 + stage) / 3.0


def own_stage(use: Use) -> i64:
    return i64(0) if use.target.effective_ability.traits & Ability.UNAWARE else use.user.stage(Stat.ACCURACY)


def evasion_stage(use: Use) -> i64:
    ignored = use.flags & Flag.IGNORE_EVASION | use.user.effective_ability.traits & Ability.UNAWARE
    stage = use.target.stage(Stat.EVASION)
    identified = use.target.rare_volatiles & (-Rare.FORESIGHT | -Rare.MIRACLE_EYE)
    return i64(0) if ignored or (identified and stage > 0) else stage


def knocks_out(use: Use) -> bool:
    odds = _knockout_odds(use)
    if odds <= 0:
        say(use.target, Line.IMMUNE_TO_KNOCKOUT)
        return False
    if _rolls(use, odds):
        return True
    say(use.user, Line.MISSES)
    return False


def _knockout_odds(use: Use) -> i64:
    user, target = use.user, use.target
    if hideout(target):
        return use.accuracy
    icy = use.move.traits & MoveTrait.SPARES_ICE != 0
    lead = user.build.level - target.build.level
    if lead < 0 or target.volatiles & Vol.DYNAMAX or (icy and target.has_type(Type.ICE)):
        return 0
    return lead + (20 if icy and not user.has_type(Type.ICE) else 30)


def _modified(use: Use, accuracy: i64) -> i64:
    if use.target.effective_ability.traits & Ability.WONDER_SKIN and use.category == Category.STATUS:
        accuracy = 50
    return scaled(accuracy, accuracy_factor(use))


def accuracy_factor(use: Use) -> i64:
    user, target = use.user, use.target
    factor: i64 = 6840 if user.battle.field & Field.GRAVITY else 4096
    if (user.hooks | target.hooks) & Hook.ACCURACY:
        factor = chain(factor, user.effective_ability.accuracy_factor(user, use))
        factor = chain(factor, target.effective_ability.evasion_factor(target, use))
        factor = chain(factor, user.live_item.accuracy_factor(user, use))
        factor = chain(factor, target.live_item.evasion_factor(target, use))
    return factor


def _rolls(use: Use, accuracy: i64) -> bool:
    """0 cannot miss."""
    user, target = use.user, use.target
    if user.volatiles & Vol.MICLE and not use.flags & Flag.OHKO and remove_volatile(user, Vol.MICLE):
        say(user, Line.BERRY_AIMS)
        accuracy = scaled(accuracy, 4915)
    if not accuracy or accuracy >= 100 or is_locked_on(use) or target.volatiles & Vol.GLAIVE_RUSH:
        return True
    if target.volatiles & Vol.MINIMIZE and use.flags & Flag.MINIMIZE:
        if user.battle.rules.mechanics.minimize_is_never_missed:
            return True
    if target.has(Rare.TELEKINESIS) and not use.flags & Flag.OHKO:
        return True
    return user.battle.chance.odds(accuracy, 100)
