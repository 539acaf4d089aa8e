"""Moves that take, throw, swap or restore held items."""

from typing import final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Move, Use
from engine.narration import say
from engine.passive import INERT, Passive
from engine.pokemon import Past, Pokemon
from engine.rules.boosts import boost
from engine.rules.health import done_if
from engine.rules.hits import is_dust_proof
from engine.rules.holding import (
    eat_held_berry,
    eat_loose_berry,
    give_item,
    is_bound,
    put_item,
    steal_item,
    take_item,
)
from engine.rules.names import Cause, Rare, Vol
from engine.rules.standing import refresh
from engine.rules.status import inflict
from engine.rules.traits import Ability, Item, MoveTrait
from engine.rules.volatiles import add_volatile
from engine.terms import Boost, Outcome


@final
class KnockOff(Move):
    def power_factor(self, use: Use) -> i64:
        item = use.target.item
        return 4096 if item is INERT or (is_bound(item, use.target) and use.target.in_play) else 6144

    def after_hit(self, use: Use) -> None:
        knock_off(use.target)


def knock_off(target: Pokemon) -> bool:
    item = take_item(target, target)
    if item is not INERT:
        say(target, Line.KNOCKED_OFF, item.index)
    return item is not INERT


@final
class Thief(Move):
    def after_hit(self, use: Use) -> None:
        if use.user.item is INERT and not use.user.volatiles & Vol.GEM:
            steal_item(use.target, use.user, True, Line.STEALS if self.id == "thief" else Line.COVETS)


@final
class Pluck(Move):
    def on_hit(self, use: Use) -> i64:
        berry = use.target.item
        if use.user.hp and berry.traits & Item.BERRY and take_item(use.target, use.user) is berry:
            say(use.target, Line.PLUCKED, berry.index)
            eat_loose_berry(use.user, berry, True)
            _note_leppa(use.target, berry)
        return Outcome.DONE


def _note_leppa(target: Pokemon, berry: Passive) -> None:
    if berry.id == "leppaberry":
        target.past |= Past.STALE_BY_FOE


@final
class Destroy(Move):
    """It takes any item, or only those with some traits."""

    def __init__(self, kinds: i64) -> None:
        super().__init__()
        self.kinds = kinds

    def on_hit(self, use: Use) -> i64:
        if not self.kinds or use.target.item.traits & self.kinds:
            item = take_item(use.target, use.user)
            if item is not INERT:
                say(use.target, Line.INCINERATED if self.kinds else Line.KNOCKED_OFF, item.index)
            elif not self.kinds:
                say(use.target, Line.NAMED_FAILURE_ON)
        return Outcome.DONE


class Trick(Move):
    def affects(self, use: Use) -> bool:
        return not use.target.live_ability.traits & Ability.STICKY_HOLD

    def on_hit(self, use: Use) -> i64:
        user, target = use.user, use.target
        ours, theirs = user.item, target.item
        taken = take_item(target, user) is theirs
        given = take_item(user, user) is ours
        if (
            not taken
            or not given
            or ours is theirs is INERT
            or is_bound(ours, target)
            or is_bound(theirs, user)
        ):
            put_item(target, theirs)
            put_item(user, ours)
            return Outcome.FAILED
        say(user, Line.TRICKS)
        _hand_over(target, ours, theirs)
        _hand_over(user, theirs, ours)
        return Outcome.DONE


def _hand_over(receiver: Pokemon, new: Passive, old: Passive) -> None:
    give_item(receiver, new)
    if new is INERT:
        say(receiver, Line.TRICKED_OUT_OF, old.index)
    else:
        say(receiver, Line.ITEM_BY_MOVE, new.index)


@final
class Fling(Move):
    """Its note is the index of the item."""

    def try_use(self, use: Use) -> i64:
        user = use.user
        item = user.live_item
        if user.live_ability.traits & Ability.KLUTZ:
            can_fling = user.battle.rules.mechanics.klutz_can_fling and not user.has(Rare.EMBARGO)
            item = user.item if can_fling else INERT
        if not item.fling_power or is_bound(item, user):
            return Outcome.FAILED
        use.power = item.fling_power
        use.note = item.index
        if item.traits & Item.BERRY and user.live_ability.id == "cudchew":
            user.live_ability.after_eating(user, item, False)
        user.put_volatile(Vol.FLING, 0, 0, 0)
        refresh(user.battle)
        return Outcome.DONE

    def base_power(self, use: Use) -> i64:
        return use.power or use.user.live_item.fling_power

    def on_hit(self, use: Use) -> i64:
        user, target = use.user, use.target
        item = user.battle.rules.passives[use.note]
        if item.traits & Item.BERRY:
            eat_loose_berry(target, item, False)
            _note_leppa(target, item)
        elif not item.fling_status and not item.fling_volatile:
            item.on_flung(target)
        elif not is_dust_proof(target):
            if item.fling_status:
                inflict(target, item.fling_status, user, Cause.MOVE)
            else:
                add_volatile(target, item.fling_volatile, user, Cause.MOVE)
        return Outcome.DONE


@final
class Recycle(Move):
    def on_hit(self, use: Use) -> i64:
        return done_if(recycle(use.user))


def recycle(user: Pokemon) -> bool:
    if user.item is not INERT or not user.last_item:
        return False
    item = user.battle.rules.passives[user.last_item]
    user.last_item = 0
    say(user, Line.ITEM_BY_MOVE, item.index)
    give_item(user, item)
    return True


class StuffCheeks(Move):
    def __init__(self) -> None:
        super().__init__()
        self.traits = MoveTrait.CONDITIONAL

    def usable_by(self, user: Pokemon) -> bool:
        return user.item.traits & Item.BERRY != 0

    def try_use(self, use: Use) -> i64:
        return done_if(self.usable_by(use.user))

    def on_hit(self, use: Use) -> i64:
        if not boost(use.user, 2 * Boost.DEF, use.user, Cause.MOVE):
            return Outcome.FAILED
        eat_held_berry(use.user)
        return Outcome.DONE


def theft_moves() -> dict[str, Move]:
    return {
        "bugbite": Pluck(),
        "corrosivegas": Destroy(0),
        "covet": Thief(),
        "fling": Fling(),
        "incinerate": Destroy(Item.BERRY | Item.GEM),
        "knockoff": KnockOff(),
        "pluck": Pluck(),
        "recycle": Recycle(),
        "stuffcheeks": StuffCheeks(),
        "switcheroo": Trick(),
        "thief": Thief(),
        "trick": Trick(),
    }
