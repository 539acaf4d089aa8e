"""The attacks that differ in gen 4."""

from typing import Final, final

from mypy_extensions import i64

from engine.lines import Line, OldLine
from engine.move import Move, Use
from engine.narration import say
from engine.pokemon import Past, Pokemon
from engine.rules.damage import hit_damage
from engine.rules.field import clear_hazards
from engine.rules.gen4.damage import typeless_damage
from engine.rules.health import refuse, strike
from engine.rules.hits import hit_once
from engine.rules.matchup import reaches
from engine.rules.moves.adaptive import Struggle
from engine.rules.moves.power import Fixed
from engine.rules.moves.theft import knock_off
from engine.rules.moves.timing import FocusPunch
from engine.rules.names import Cause, Rare, Vol
from engine.rules.past.attacks import Bide, Pursuit
from engine.rules.reactions import settle_faints
from engine.rules.standing import will_move
from engine.rules.traits import Ability, Flag, Mark, MoveTrait
from engine.rules.using import perform, spend_pp, start_use
from engine.rules.volatiles import add_volatile, drop_volatiles, remove_volatile
from engine.terms import Category, Outcome, Status, Type

# Flail's power, by the sixty-fourths of its HP below which the user is.
_FLAIL_POWERS: Final = ((2, 200), (6, 150), (13, 100), (22, 80), (43, 40))


class TeamBeatUp(Move):
    """Each healthy member hits with its own base Attack. Its note lists their slots, three bits each."""

    def __init__(self, marks_user: bool = True) -> None:
        super().__init__()
        self.marks_user = marks_user

    def modify(self, use: Use) -> None:
        side = use.user.side
        if self.marks_user:
            add_volatile(use.user, Rare.BEAT_UP, use.user)
        use.type = Type.TYPELESS
        use.hits = 0
        use.flags |= Flag.MULTI_HIT | Flag.IRREGULAR
        for position in range(side.size):
            member = side.at(position)
            if not member.fainted and not member.status:
                use.note |= member.slot << 3 * use.hits
                use.hits += 1
        if not use.hits:
            use.flags &= ~Flag.MULTI_HIT
            use.hits = 1
            use.power = Outcome.FAILED


class OldBide(Bide):
    def carry_on(self, use: Use) -> None:
        user, target = use.user, use.user.side.foe.active
        if user.turns(Vol.BIDE) > 1:
            say(user, Line.MOVE_ACTS)
            return
        say(user, Line.BIDE_ENDS)
        if not user.count(Vol.BIDE):
            say(user, Line.FAILS_ON)
        elif target.hp:
            use.target, use.volatile, use.category, use.hit = target, 0, Category.PHYSICAL, 1
            self.unleash(use)
        remove_volatile(user, Vol.BIDE)

    def unleash(self, use: Use) -> None:
        hit_once(use)


@final
class PlainCrushGrip(Move):
    def base_power(self, use: Use) -> i64:
        return use.target.hp * 120 // use.target.max_hp + 1


@final
class ShyDreamEater(Move):
    def affects(self, use: Use) -> bool:
        return use.target.status == Status.SLEEP and not use.target.volatiles & Vol.SUBSTITUTE


@final
class EarlyEndeavor(Fixed):
    def try_use(self, use: Use) -> i64:
        return i64(Outcome.DONE) if use.user.hp < use.target.hp else refuse(use.user, Line.FAILS_ON)

    def fixed_damage(self, use: Use) -> i64:
        return max(use.target.hp - use.user.hp, 1)


@final
class NarrowFeint(Move):
    def try_use(self, use: Use) -> i64:
        return i64(Outcome.DONE) if use.target.volatiles & Vol.PROTECT else refuse(use.user, Line.FAILS_ON)


@final
class FineFlail(Move):
    def base_power(self, use: Use) -> i64:
        part = use.user.hp * 64 // use.user.max_hp
        for limit, power in _FLAIL_POWERS:
            if part < limit:
                return power
        return 20


@final
class EarlyFocusPunch(FocusPunch):
    """Its user focuses before anyone switches, and pays for the move even if it loses focus."""

    def __init__(self) -> None:
        super().__init__()
        self.traits = MoveTrait.BRACES

    def try_use(self, use: Use) -> i64:
        distracted = use.user.volatiles & Vol.PREPARING != 0 and use.user.count(Vol.PREPARING) != 0
        return refuse(use.user, OldLine.LOSES_FOCUS) if distracted else i64(Outcome.DONE)


@final
class ReckonedFutureMove(Move):
    """Its damage is worked out as it is used."""

    def try_use(self, use: Use) -> i64:
        side = use.target.side
        if side.future_turn:
            return Outcome.FAILED
        side.future_turn = side.battle.turn + 1
        side.future_move = self.index
        side.future_user = use.user.slot
        side.future_damage = typeless_damage(use.user, use.target, self, self.power, self.category)
        return refuse(use.user, OldLine.FORESEES)

    def fixed_damage(self, use: Use) -> i64:
        return use.target.side.future_damage


class JumpKick(Move):
    """A miss costs a part of the damage that it would have done."""

    def on_fail(self, use: Use) -> None:
        damage = self.would_deal(use) if reaches(use) else use.target.max_hp
        crash(use.user, min(damage >> 1, use.target.max_hp >> 1))

    def would_deal(self, use: Use) -> i64:
        use.marks |= Mark.RECKONED
        use.hit = 1
        return hit_damage(use)


def crash(user: Pokemon, damage: i64) -> None:
    strike(user, max(damage, 1), Cause.CONFUSION)
    say(user, Line.HURT)


@final
class LastingKnockOff(Move):
    def after_hit(self, use: Use) -> None:
        if knock_off(use.target):
            use.target.past |= Past.KNOCKED_OFF


@final
class EagerPayback(Move):
    """It doubles against a foe that has just come in, too."""

    def base_power(self, use: Use) -> i64:
        return use.power if will_move(use.target) else 2 * use.power


@final
class PayDay(Move):
    def on_hit(self, use: Use) -> i64:
        say(use.user, OldLine.PAY_DAY)
        return Outcome.DONE


@final
class UnstoppablePursuit(Pursuit):
    """Neither paralysis, confusion nor Pressure comes into it."""

    def is_ready(self, user: Pokemon) -> bool:
        loafing = user.live_ability.traits & Ability.TRUANT != 0 and user.volatiles & Vol.TRUANT != 0
        return user.status != Status.SLEEP and user.status != Status.FREEZE and not loafing

    def pursue(self, user: Pokemon) -> None:
        rules = user.battle.rules
        spend_pp(user, self.index, 1)
        user.last_move = user.last_base_move = self.index
        payer = i64(0) if rules.mechanics.pressure_reaches_callers else self.index
        if perform(start_use(user, self, Mark.PURSUING), payer):
            user.item.after_move(user)
        settle_faints(user.battle)


@final
class EarlyRapidSpin(Move):
    def on_self(self, use: Use) -> None:
        user = use.user
        if user.volatiles & Vol.LEECH_SEED:
            say(user, Line.SHEDS_SEEDS)
        clear_hazards(user.side)
        drop_volatiles(user, Vol.LEECH_SEED | Vol.BOUND)


@final
class QuietStruggle(Struggle):
    def modify(self, use: Use) -> None:
        use.type = Type.TYPELESS


@final
class NarrowSuckerPunch(Move):
    def try_use(self, use: Use) -> i64:
        target = use.target
        attacks = target.battle.rules.moves[target.side.chosen_move].category != Category.STATUS
        if will_move(target) and attacks and not target.volatiles & Vol.RECHARGE:
            return Outcome.DONE
        return refuse(use.user, Line.FAILS_ON)


def gen4_attacks() -> dict[str, Move]:
    return {
        "beatup": TeamBeatUp(),
        "bide": OldBide(),
        "crushgrip": PlainCrushGrip(),
        "doomdesire": ReckonedFutureMove(),
        "dreameater": ShyDreamEater(),
        "endeavor": EarlyEndeavor(),
        "feint": NarrowFeint(),
        "flail": FineFlail(),
        "focuspunch": EarlyFocusPunch(),
        "futuresight": ReckonedFutureMove(),
        "highjumpkick": JumpKick(),
        "jumpkick": JumpKick(),
        "knockoff": LastingKnockOff(),
        "payback": EagerPayback(),
        "payday": PayDay(),
        "pursuit": UnstoppablePursuit(),
        "rapidspin": EarlyRapidSpin(),
        "reversal": FineFlail(),
        "struggle": QuietStruggle(),
        "suckerpunch": NarrowSuckerPunch(),
        "wringout": PlainCrushGrip(),
    }
