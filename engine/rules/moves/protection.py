"""Protect and its kin, Substitute, and other moves that keep the user safe."""

from typing import final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Move, Use
from engine.narration import say
from engine.pokemon import Pokemon
from engine.rules.boosts import boost
from engine.rules.field import start_timer
from engine.rules.guards import makes_contact
from engine.rules.health import done_if, hurt_part, lose_hp
from engine.rules.names import Cause, Field, Rare, Timer, Vol
from engine.rules.standing import anyone_will_act, at_most
from engine.rules.status import inflict
from engine.rules.traits import MoveTrait
from engine.rules.volatiles import add_volatile, remove_volatile, volatile_for
from engine.terms import Boost, Outcome, Status


def holds_again(user: Pokemon, bit: i64) -> bool:
    return not user.has(bit) or volatile_for(user, bit).holds_again(user)


@final
class Protect(Move):
    """Whoever touches it suffers its status, its drops, or its spikes."""

    def __init__(self, traits: i64 = 0, poison: i64 = 0, drops: i64 = 0, spiked: bool = False) -> None:
        super().__init__()
        self.traits = traits
        self.poison = poison
        self.drops = drops
        self.spiked = spiked

    def try_use(self, use: Use) -> i64:
        return done_if(anyone_will_act(use.user.battle) and holds_again(use.user, Vol.STALL))

    def on_hit(self, use: Use) -> i64:
        add_volatile(use.user, Vol.STALL, use.user)
        return Outcome.DONE

    def answer(self, holder: Pokemon, use: Use, damage: i64) -> None:
        if not makes_contact(use):
            return
        if self.poison:
            inflict(use.user, self.poison, holder)
        elif self.drops:
            boost(use.user, self.drops, holder, Cause.OTHER)
        elif self.spiked:
            hurt_part(use.user, 8, Line.HURT_BY_SHIELD)


class SideGuard(Move):
    def __init__(self, timer: i64) -> None:
        super().__init__()
        self.timer = timer

    def try_use(self, use: Use) -> i64:
        too_late = self.timer == Timer.MAT_BLOCK and use.user.moves_attempted > 1
        return done_if(anyone_will_act(use.user.battle) and not too_late)

    def on_hit(self, use: Use) -> i64:
        started = start_timer(use.user.side, self.timer, 1, use.user)
        if self.timer & (Timer.QUICK_GUARD | Timer.WIDE_GUARD):
            started = add_volatile(use.user, Vol.STALL, use.user)
        return done_if(started)


@final
class AllySwitch(Move):
    def try_use(self, use: Use) -> i64:
        user = use.user
        if not user.battle.rules.mechanics.ally_switch_can_fail:
            return Outcome.DONE
        return done_if(holds_again(user, Rare.ALLY_SWITCH) and add_volatile(user, Rare.ALLY_SWITCH, user))

    def on_hit(self, use: Use) -> i64:
        say(use.user, Line.NAMED_FAILURE)
        return Outcome.SKIPPED


def _can_afford_substitute(user: Pokemon, strong_enough: bool) -> bool:
    if user.volatiles & Vol.SUBSTITUTE:
        say(user, Line.NAMED_FAILURE_ON)
        return False
    if not strong_enough:
        say(user, Line.TOO_WEAK)
    return strong_enough


@final
class Substitute(Move):
    def try_hit(self, use: Use) -> bool:
        user = use.user
        return _can_afford_substitute(user, not at_most(user, 4) and user.max_hp > 1)

    def on_hit(self, use: Use) -> i64:
        lose_hp(use.user, use.user.max_hp >> 2)
        return Outcome.DONE


@final
class ShedTail(Move):
    def try_hit(self, use: Use) -> bool:
        user = use.user
        if not user.side.bench():
            say(user, Line.FAILS_ON)
            return False
        return _can_afford_substitute(user, user.hp > (user.max_hp + 1) >> 1)

    def on_hit(self, use: Use) -> i64:
        lose_hp(use.user, (use.user.max_hp + 1) >> 1)
        return Outcome.DONE


@final
class DestinyBond(Move):
    def try_use(self, use: Use) -> i64:
        return done_if(not remove_volatile(use.user, Vol.DESTINY_BOND))


class MagnetRise(Move):
    def try_use(self, use: Use) -> i64:
        user = use.user
        return done_if(
            not user.volatiles & (Vol.SMACK_DOWN | Vol.INGRAIN) and not user.battle.field & Field.GRAVITY
        )


def protection_moves() -> dict[str, Move]:
    return {
        "allyswitch": AllySwitch(),
        "banefulbunker": Protect(poison=Status.POISON),
        "burningbulwark": Protect(MoveTrait.LETS_STATUS_BY, poison=Status.BURN),
        "craftyshield": SideGuard(Timer.CRAFTY_SHIELD),
        "destinybond": DestinyBond(),
        "detect": Protect(),
        "endure": Protect(),
        "kingsshield": Protect(MoveTrait.LETS_STATUS_BY, drops=-Boost.ATK),
        "magnetrise": MagnetRise(),
        "matblock": SideGuard(Timer.MAT_BLOCK),
        "maxguard": Protect(),
        "obstruct": Protect(MoveTrait.LETS_STATUS_BY, drops=-2 * Boost.DEF),
        "protect": Protect(),
        "quickguard": SideGuard(Timer.QUICK_GUARD),
        "shedtail": ShedTail(),
        "silktrap": Protect(MoveTrait.LETS_STATUS_BY, drops=-Boost.SPE),
        "spikyshield": Protect(spiked=True),
        "substitute": Substitute(),
        "wideguard": SideGuard(Timer.WIDE_GUARD),
    }
