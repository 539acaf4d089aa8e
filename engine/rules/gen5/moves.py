"""The moves that differ in gen 5."""

from typing import final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Move, Use
from engine.narration import say
from engine.pokemon import Past, Pokemon
from engine.rules.boosts import boost
from engine.rules.field import SCREENS, clear_hazards, end_timers
from engine.rules.health import done_if, heal, refuse
from engine.rules.moves.calling import Copycat
from engine.rules.moves.healing import cure_team
from engine.rules.moves.identity import retype
from engine.rules.moves.protection import SideGuard, holds_again
from engine.rules.moves.stages import Autotomize
from engine.rules.moves.theft import Destroy, knock_off
from engine.rules.moves.timing import FutureMove
from engine.rules.names import Cause, Timer, Vol
from engine.rules.past.attacks import SkyDrop
from engine.rules.standing import anyone_will_act
from engine.rules.traits import Flag, Item
from engine.rules.using import call_move
from engine.rules.volatiles import add_volatile
from engine.terms import Boost, Outcome, Type


@final
class SureCure(Move):
    """Heal Bell and Aromatherapy never fail."""

    def on_hit(self, use: Use) -> i64:
        say(use.user, Line.MOVE_ACTS)
        cure_team(use.user)
        return Outcome.DONE


@final
class PlainAutotomize(Autotomize):
    def on_hit(self, use: Use) -> i64:
        return Outcome.NOTHING


@final
class FixedCamouflage(Move):
    def __init__(self, kind: i64, needs_change: bool) -> None:
        super().__init__()
        self.kind = kind
        self.needs_change = needs_change

    def on_hit(self, use: Use) -> i64:
        if self.needs_change and use.user.has_type(self.kind):
            return Outcome.FAILED
        return retype(use.user, self.kind)


@final
class Chatter(Move):
    def modify(self, use: Use) -> None:
        if use.user.species.id != "chatot":
            use.flags &= ~Flag.HAS_SECONDARY


@final
class RandomConversion(Move):
    def __init__(self, passed_over: tuple[str, ...]) -> None:
        super().__init__()
        self.passed_over = passed_over

    def on_hit(self, use: Use) -> i64:
        user = use.user
        moves = [user.move(slot) for slot in range(user.move_count())]
        fit = [move for move in moves if move.id not in self.passed_over and not user.has_type(move.type)]
        return retype(user, fit[user.battle.chance.below(len(fit))].type) if fit else i64(Outcome.FAILED)


@final
class StrictCopycat(Copycat):
    def on_hit(self, use: Use) -> i64:
        return super().on_hit(use) if use.user.battle.last_move else i64(Outcome.FAILED)


@final
class OneSidedDefog(Move):
    def on_hit(self, use: Use) -> i64:
        target = use.target
        if not target.volatiles & Vol.SUBSTITUTE:
            boost(target, -Boost.EVASION, use.user, Cause.MOVE)
        end_timers(target.side, SCREENS | Timer.SAFEGUARD | Timer.MIST)
        clear_hazards(target.side)
        return Outcome.DONE


@final
class BareFutureSight(FutureMove):
    """Stomping Tantrum's rule would count setting it as a failure."""

    def try_use(self, use: Use) -> i64:
        outcome = super().try_use(use)
        return i64(Outcome.FAILED) if outcome == Outcome.SKIPPED else outcome


@final
class QuietHealPulse(Move):
    def on_hit(self, use: Use) -> i64:
        healed = heal(use.target, (use.target.base_max_hp + 1) >> 1, Line.HEALED)
        if healed:
            use.target.past |= Past.STALE_BY_FOE
        return done_if(healed)


@final
class WeakKnockOff(Move):
    def after_hit(self, use: Use) -> None:
        knock_off(use.target)


@final
class FixedNaturePower(Move):
    def __init__(self, called: str) -> None:
        super().__init__()
        self.called = called

    def try_use(self, use: Use) -> i64:
        # Gen 3's has an accuracy of its own, although it aims at its user.
        if self.accuracy and not use.user.battle.chance.odds(self.accuracy, 100):
            return refuse(use.user, Line.MISSES_ITSELF)
        return Outcome.DONE

    def on_hit(self, use: Use) -> i64:
        call_move(use, use.user.battle.rules.move(self.called))
        return Outcome.DONE


@final
class StallingSideGuard(SideGuard):
    def try_use(self, use: Use) -> i64:
        return done_if(anyone_will_act(use.user.battle) and holds_again(use.user, Vol.STALL))


@final
class StrongSkyDrop(SkyDrop):
    def can_lift(self, target: Pokemon) -> bool:
        return True


@final
class SureSoak(Move):
    def on_hit(self, use: Use) -> i64:
        soaked = retype(use.target, Type.WATER) == Outcome.DONE
        return i64(Outcome.DONE) if soaked else refuse(use.target, Line.FAILS_ON)


@final
class OwnSport(Move):
    """It lasts while its user stays in."""

    def on_hit(self, use: Use) -> i64:
        return done_if(add_volatile(use.user, self.volatile, use.user, Cause.MOVE))


def gen5_moves() -> dict[str, Move]:
    return {
        "aromatherapy": SureCure(),
        "autotomize": PlainAutotomize(),
        "camouflage": FixedCamouflage(Type.GROUND, False),
        "chatter": Chatter(),
        "conversion": RandomConversion(("conversion",)),
        "copycat": StrictCopycat(),
        "defog": OneSidedDefog(),
        "futuresight": BareFutureSight(),
        "healbell": SureCure(),
        "healpulse": QuietHealPulse(),
        "incinerate": Destroy(Item.BERRY),
        "knockoff": WeakKnockOff(),
        "mudsport": OwnSport(),
        "naturepower": FixedNaturePower("earthquake"),
        "quickguard": StallingSideGuard(Timer.QUICK_GUARD),
        "secretpower": Move(),
        "skydrop": StrongSkyDrop(),
        "soak": SureSoak(),
        "toxic": Move(),
        "watersport": OwnSport(),
        "wideguard": StallingSideGuard(Timer.WIDE_GUARD),
    }
