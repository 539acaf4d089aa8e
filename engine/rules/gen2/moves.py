"""The moves that differ in gen 2."""

from typing import Final, final

from mypy_extensions import i64

from engine.dex import Dex
from engine.lines import Line, OldLine
from engine.move import Move, Use
from engine.narration import say
from engine.passive import INERT
from engine.pokemon import Past, Pokemon
from engine.rules.boosts import boost
from engine.rules.gen2.damage import is_at_limit, is_below_limit
from engine.rules.gen3.moves import AnyConversion2, CautiousJumpKick
from engine.rules.gen4.attacks import TeamBeatUp
from engine.rules.gen4.status_moves import CarefulMetronome, FreeSleepTalk, SureMoonlight, TeamCure
from engine.rules.health import done_if, heal, lose_hp, refuse
from engine.rules.holding import steal_item
from engine.rules.moves.field_effects import LayHazard
from engine.rules.moves.hindrance import LockOn
from engine.rules.moves.power import Fixed
from engine.rules.moves.timing import TwoTurnMove
from engine.rules.names import Cause, Hazard, Hideout, Rare, Vol, Weather
from engine.rules.past.attacks import Pursuit
from engine.rules.reactions import settle_faints
from engine.rules.standing import anyone_will_act, at_most, foe_of
from engine.rules.status import inflict, replace_status
from engine.rules.traits import Flag, Mark
from engine.rules.using import call_move
from engine.rules.volatiles import add_volatile
from engine.terms import Boost, Category, Outcome, Stat, Status

# Three statuses, three bits each.
_TRI_ATTACK: Final[i64] = Status.PARALYSIS | Status.FREEZE << 3 | Status.BURN << 6
_UNMIRRORED: Final = ("metronome", "mimic", "mirrormove", "sketch", "sleeptalk", "transform")


@final
class SteppedBellyDrum(Move):
    """It adds two stages at a time until Attack reaches its limit, and two even when it fails."""

    def on_hit(self, use: Use) -> i64:
        user = use.user
        first = stage = user.stage(Stat.ATK)
        if first == 6:
            return Outcome.FAILED
        if at_most(user, 2):
            boost(user, 2 * Boost.ATK, user, Cause.OTHER)
            return refuse(user, Line.FAILS_ON)
        lose_hp(user, user.max_hp >> 1)
        while stage < 6:
            has_room = is_below_limit(user, Stat.ATK, stage)
            stage = min(stage + 2, 6)
            if not has_room:
                stage -= 1
                break
        boost(user, (stage - first) * Boost.ATK, user, Cause.MOVE)
        return Outcome.DONE


@final
class LastMoveConversion2(AnyConversion2):
    def attacking_type(self, target: Pokemon) -> i64:
        return target.battle.rules.moves[target.last_move].type


@final
class PlainCounter(Fixed):
    """It needs no bracing, and goes by the listed category of the foe's last move."""

    def __init__(self, answered: i64) -> None:
        super().__init__()
        self.answered = answered

    def fixed_damage(self, use: Use) -> i64:
        user = use.user
        move = user.battle.rules.moves[user.attacked_with]
        is_fresh = user.damage_taken >= 0 and move.index == use.target.last_move
        return 2 * user.damage_taken if is_fresh and move.category == self.answered else i64(Outcome.FAILED)


@final
class WakefulTwoTurnMove(TwoTurnMove):
    def try_use(self, use: Use) -> i64:
        return done_if(use.user.status != Status.SLEEP)


@final
class FreshForesight(Move):
    def try_hit(self, use: Use) -> bool:
        return not use.target.has(Rare.FORESIGHT)


@final
class NarrowLockOn(LockOn):
    def try_hit(self, use: Use) -> bool:
        return not use.target.has(Rare.FORESIGHT) and not use.target.volatiles & Vol.LOCK_ON

    def on_hit(self, use: Use) -> i64:
        if not use.user.volatiles & Vol.LOCK_ON:
            return super().on_hit(use)
        say(use.user, Line.MOVE_ACTS_ON_FOE)
        return Outcome.DONE


@final
class HappinessOrNothing(Move):
    def base_power(self, use: Use) -> i64:
        happiness: i64 = use.user.build.set.happiness
        return (happiness if self.id == "return" else 255 - happiness) * 10 // 25 or i64(Outcome.FAILED)


@final
class LightJumpKick(CautiousJumpKick):
    def cost(self, use: Use, damage: i64) -> i64:
        return damage >> 3


@final
class LastMirrorMove(Move):
    def on_hit(self, use: Use) -> i64:
        user = use.user
        move = user.battle.rules.moves[foe_of(user).last_move]
        if not move.index or move.id in _UNMIRRORED or user.slot_of(move.index) >= 0:
            return Outcome.FAILED
        call_move(use, move)
        return Outcome.DONE


@final
class StubbornRampage(Move):
    """A miss starts it too."""

    def on_fail(self, use: Use) -> None:
        add_volatile(use.user, Vol.RAMPAGE, use.user)


@final
class WidePsywave(Fixed):
    def fixed_damage(self, use: Use) -> i64:
        level = use.user.build.level
        return 1 + use.user.battle.chance.below(max(level + (level >> 1) - 1, 1))


@final
class CheckedPursuit(Pursuit):
    """It can miss, and a faster foe keeps its Destiny Bond."""

    def pursue(self, user: Pokemon) -> None:
        foe = foe_of(user)
        if user.speed < foe.speed or (user.speed == foe.speed and user.battle.chance.odds(1, 2)):
            foe.volatiles &= ~Vol.DESTINY_BOND
        user.battle.rules.act(user, self, Mark.PURSUING, 0)
        settle_faints(user.battle)

    def modify(self, use: Use) -> None:
        if use.marks & Mark.PURSUING or use.target.side.must_switch:
            use.power *= 2


@final
class SleepyRest(Move):
    """It works for a user that is asleep already."""

    def try_use(self, use: Use) -> i64:
        return i64(Outcome.DONE) if use.user.hp < use.user.max_hp else refuse(use.user, Line.FAILS_ON)

    def on_hit(self, use: Use) -> i64:
        user = use.user
        if user.status == Status.SLEEP:
            say(user, Line.PUT_TO_SLEEP)
            user.past |= Past.SLEPT_BY_CHOICE
        elif not replace_status(user, Status.SLEEP, user, Cause.MOVE):
            return Outcome.DONE
        user.status_count = 3
        heal(user, user.max_hp, Line.HEALED_SILENTLY)
        return Outcome.DONE


@final
class LateRoar(Move):
    def try_hit(self, use: Use) -> bool:
        return not anyone_will_act(use.user.battle)


@final
class IdleSketch(Move):
    def on_hit(self, use: Use) -> i64:
        say(use.user, OldLine.NOTHING)
        return Outcome.DONE


@final
class FailingSplash(Move):
    def on_hit(self, use: Use) -> i64:
        return refuse(use.user, Line.FAILS_ON)


@final
class OneLayer(LayHazard):
    def try_use(self, use: Use) -> i64:
        return done_if(not use.user.side.foe.hazards)


@final
class NarrowSwagger(Move):
    def try_hit(self, use: Use) -> bool:
        target = use.target
        stage = target.stage(Stat.ATK)
        if stage == 6 or is_at_limit(target, Stat.ATK, stage):
            say(use.user, OldLine.MISSES_QUIETLY)
            return False
        return True


@final
class ChancyThief(Move):
    def on_secondary(self, use: Use) -> None:
        if use.user.item is INERT:
            steal_item(use.target, use.user, False, Line.COVETS)


@final
class EarlyTriAttack(Move):
    """Its note is the status, which is drawn for every hit."""

    def on_hit(self, use: Use) -> i64:
        use.note = _TRI_ATTACK >> 3 * use.user.battle.chance.below(3) & 7
        return Outcome.DONE

    def on_secondary(self, use: Use) -> None:
        inflict(use.target, use.note, use.user, Cause.MOVE)


@final
class RandomTripleKick(Move):
    def modify(self, use: Use) -> None:
        use.hits = 1 + use.user.battle.chance.below(3)
        use.flags |= Flag.IRREGULAR

    def base_power(self, use: Use) -> i64:
        return use.power * use.hit


def gen2_moves(dex: Dex) -> dict[str, Move]:
    return {
        "beatup": TeamBeatUp(marks_user=False),
        "bellydrum": SteppedBellyDrum(),
        "conversion2": LastMoveConversion2(),
        "counter": PlainCounter(Category.PHYSICAL),
        "dig": WakefulTwoTurnMove(Hideout.GROUND),
        "fly": WakefulTwoTurnMove(Hideout.SKY),
        "foresight": FreshForesight(),
        "frustration": HappinessOrNothing(),
        "healbell": TeamCure(),
        "highjumpkick": LightJumpKick(),
        "jumpkick": LightJumpKick(),
        "lockon": NarrowLockOn(),
        "lowkick": Move(),
        "metronome": CarefulMetronome(dex, True),
        "mindreader": NarrowLockOn(),
        "mirrorcoat": PlainCounter(Category.SPECIAL),
        "mirrormove": LastMirrorMove(),
        "mist": Move(),
        "moonlight": SureMoonlight(3),
        "morningsun": SureMoonlight(3),
        "outrage": StubbornRampage(),
        "petaldance": StubbornRampage(),
        "psywave": WidePsywave(),
        "pursuit": CheckedPursuit(),
        "razorwind": WakefulTwoTurnMove(),
        "rest": SleepyRest(),
        "return": HappinessOrNothing(),
        "roar": LateRoar(),
        "sketch": IdleSketch(),
        "skullbash": WakefulTwoTurnMove(0, Boost.DEF),
        "skyattack": WakefulTwoTurnMove(),
        "sleeptalk": FreeSleepTalk(),
        "solarbeam": WakefulTwoTurnMove(0, 0, Weather.SUN),
        "spikes": OneLayer(Hazard.SPIKES),
        "splash": FailingSplash(),
        "swagger": NarrowSwagger(),
        "synthesis": SureMoonlight(3),
        "thief": ChancyThief(),
        "thrash": StubbornRampage(),
        "triattack": EarlyTriAttack(),
        "triplekick": RandomTripleKick(),
        "whirlwind": LateRoar(),
    }
