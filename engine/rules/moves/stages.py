"""Moves that raise, copy, swap or share stages and stats."""

from typing import Final, final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Move, Target, Use
from engine.narration import say
from engine.rules.boosts import boost, sample_stat
from engine.rules.health import done_if, lose_hp
from engine.rules.names import Cause, Vol
from engine.rules.standing import at_most
from engine.rules.status import is_poisoned
from engine.rules.traits import Flag
from engine.rules.volatiles import copy_crit_volatiles
from engine.terms import Boost, Outcome, Stat, Type, drops_in, stages

_OFFENSE: Final[i64] = 1 << Stat.ATK | 1 << Stat.SPA
_DEFENSE: Final[i64] = 1 << Stat.DEF | 1 << Stat.SPD


class Acupressure(Move):
    def on_hit(self, use: Use) -> i64:
        stat = sample_stat(use.user, 7, 6, -1)
        if stat >= 0:
            boost(use.user, stages(stat, 2), use.user, Cause.MOVE)
        return done_if(stat >= 0)


class Autotomize(Move):
    def try_hit(self, use: Use) -> bool:
        return use.user.stage(Stat.SPE) != (-6 if use.user.live_ability.id == "contrary" else 6)

    def on_hit(self, use: Use) -> i64:
        if use.user.weight > 1:
            say(use.user, Line.LIGHTENED)
        use.user.weight = max(use.user.weight - 1000, 1)
        return Outcome.DONE


@final
class BellyDrum(Move):
    def on_hit(self, use: Use) -> i64:
        user = use.user
        if at_most(user, 2) or user.stage(Stat.ATK) == 6 or user.max_hp == 1:
            return Outcome.FAILED
        lose_hp(user, user.max_hp >> 1)
        boost(user, 12 * Boost.ATK, user, Cause.MOVE)
        return Outcome.DONE


@final
class PaidBoost(Move):
    def __init__(self, percent: i64) -> None:
        super().__init__()
        self.percent = percent

    def try_use(self, use: Use) -> i64:
        return done_if(100 * use.user.hp > use.user.max_hp * self.percent and use.user.max_hp > 1)

    def try_hit(self, use: Use) -> bool:
        use.boosts = 0
        return boost(use.user, self.boosts, use.user, Cause.MOVE)

    def on_hit(self, use: Use) -> i64:
        lose_hp(use.user, use.user.max_hp * self.percent // 100)
        return Outcome.DONE


@final
class ClearSmog(Move):
    def on_hit(self, use: Use) -> i64:
        use.target.boosts = 0
        say(use.target, Line.STAGES_CLEARED)
        return Outcome.DONE


class Curse(Move):
    def modify(self, use: Use) -> None:
        if not use.user.has_type(Type.GHOST):
            use.aim = Target.SELF
            use.volatile = 0
            use.self_boosts = Boost.ATK + Boost.DEF - Boost.SPE

    def try_hit(self, use: Use) -> bool:
        return not use.target.volatiles & use.volatile

    def on_hit(self, use: Use) -> i64:
        if use.volatile:
            lose_hp(use.user, use.user.max_hp >> 1)
        return Outcome.DONE


@final
class FellStinger(Move):
    def __init__(self, stages_won: i64) -> None:
        super().__init__()
        self.stages_won = stages_won

    def on_success(self, use: Use) -> None:
        if not use.target.hp:
            boost(use.user, self.stages_won * Boost.ATK, use.user, Cause.MOVE)


@final
class NoRetreat(Move):
    def try_use(self, use: Use) -> i64:
        if use.user.volatiles & Vol.TRAPPED:
            use.volatile = 0
        return done_if(not use.user.volatiles & Vol.NO_RETREAT)


@final
class PartingShot(Move):
    def on_hit(self, use: Use) -> i64:
        lowered = boost(use.target, -Boost.ATK - Boost.SPA, use.user, Cause.MOVE)
        if not lowered and use.target.live_ability.id != "mirrorarmor":
            use.flags &= ~Flag.SELF_SWITCH
        return Outcome.DONE


@final
class PsychUp(Move):
    def on_hit(self, use: Use) -> i64:
        use.user.boosts = use.target.boosts
        copy_crit_volatiles(use.user, use.target)
        say(use.user, Line.COPIES_STAGES)
        return Outcome.DONE


@final
class SpectralThief(Move):
    def try_hit(self, use: Use) -> bool:
        stolen = use.target.boosts - drops_in(use.target.boosts)
        if stolen:
            say(use.target, Line.RISES_STOLEN)
            boost(use.user, stolen, use.user, Cause.MOVE)
            use.target.boosts -= stolen
            say(use.user, Line.STRIKES_AGAIN)
        return True


@final
class SwapStages(Move):
    def __init__(self, stats: i64, line: str) -> None:
        super().__init__()
        self.stats = stats
        self.line = line

    def on_hit(self, use: Use) -> i64:
        for stat in range(i64(7)):
            if self.stats >> stat & 1:
                gap = stages(stat, use.target.stage(stat) - use.user.stage(stat))
                use.user.boosts += gap
                use.target.boosts -= gap
        say(use.user, self.line)
        return Outcome.DONE


@final
class SplitStats(Move):
    def __init__(self, stats: i64) -> None:
        super().__init__()
        self.stats = stats

    def on_hit(self, use: Use) -> i64:
        for stat in range(i64(5)):
            if self.stats >> stat & 1:
                average = (use.user.stat(stat) + use.target.stat(stat)) >> 1
                use.user.set_stat(stat, average)
                use.target.set_stat(stat, average)
        say(use.user, Line.MOVE_ACTS_ON_FOE)
        return Outcome.DONE


@final
class SpeedSwap(Move):
    def on_hit(self, use: Use) -> i64:
        ours = use.user.stat(Stat.SPE)
        use.user.set_stat(Stat.SPE, use.target.stat(Stat.SPE))
        use.target.set_stat(Stat.SPE, ours)
        say(use.user, Line.MOVE_ACTS_ON_FOE)
        return Outcome.DONE


@final
class TopsyTurvy(Move):
    def on_hit(self, use: Use) -> i64:
        use.target.boosts = -use.target.boosts
        if use.target.boosts:
            say(use.target, Line.STAGES_INVERTED)
        return done_if(use.target.boosts != 0)


@final
class VenomDrench(Move):
    def on_hit(self, use: Use) -> i64:
        drops: i64 = -Boost.ATK - Boost.SPA - Boost.SPE
        return done_if(is_poisoned(use.target) and boost(use.target, drops, use.user, Cause.MOVE))


def stage_moves() -> dict[str, Move]:
    return {
        "acupressure": Acupressure(),
        "autotomize": Autotomize(),
        "bellydrum": BellyDrum(),
        "clangoroussoul": PaidBoost(33),
        "clearsmog": ClearSmog(),
        "curse": Curse(),
        "fellstinger": FellStinger(3),
        "filletaway": PaidBoost(50),
        "guardsplit": SplitStats(_DEFENSE),
        "guardswap": SwapStages(_DEFENSE, Line.SWAPS_DEFENSE),
        "heartswap": SwapStages(-1, Line.SWAPS_STAGES),
        "noretreat": NoRetreat(),
        "partingshot": PartingShot(),
        "powersplit": SplitStats(_OFFENSE),
        "powerswap": SwapStages(_OFFENSE, Line.SWAPS_OFFENSE),
        "psychup": PsychUp(),
        "spectralthief": SpectralThief(),
        "speedswap": SpeedSwap(),
        "topsyturvy": TopsyTurvy(),
        "venomdrench": VenomDrench(),
    }
