"""Moves that trap, afflict or hamper the foe."""

from typing import Final, final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Move, Use
from engine.narration import say
from engine.rules.acting import STRUGGLE
from engine.rules.health import done_if
from engine.rules.moves.calling import copyable_move
from engine.rules.names import Cause, Recent, Vol
from engine.rules.standing import will_move
from engine.rules.status import inflict
from engine.rules.traits import Flag
from engine.rules.using import drain_pp
from engine.rules.volatiles import add_volatile, trap
from engine.terms import Outcome, Status, Type

# Three statuses, three bits each.
DIRE_CLAW: Final[i64] = Status.POISON | Status.PARALYSIS << 3 | Status.SLEEP << 6
_TRI_ATTACK: Final[i64] = Status.BURN | Status.PARALYSIS << 3 | Status.FREEZE << 6


@final
class MeanLook(Move):
    def on_hit(self, use: Use) -> i64:
        return done_if(trap(use.target, use.user))


@final
class AnchorShot(Move):
    def on_secondary(self, use: Use) -> None:
        trap(use.target, use.user)


@final
class JawLock(Move):
    def on_hit(self, use: Use) -> i64:
        trap(use.user, use.target)
        trap(use.target, use.user)
        return Outcome.DONE


@final
class SparesType(Move):
    def __init__(self, kind: i64) -> None:
        super().__init__()
        self.kind = kind

    def affects(self, use: Use) -> bool:
        return not use.target.has_type(self.kind)


@final
class Attract(Move):
    def affects(self, use: Use) -> bool:
        return use.user.build.gender + use.target.build.gender == 3


@final
class AlluringVoice(Move):
    def on_secondary(self, use: Use) -> None:
        if use.target.recent & Recent.RAISED:
            add_volatile(use.target, Vol.CONFUSION, use.user, Cause.MOVE)


@final
class BurningJealousy(Move):
    def on_secondary(self, use: Use) -> None:
        if use.target.recent & Recent.RAISED:
            inflict(use.target, Status.BURN, use.user, Cause.MOVE)


@final
class OneOfThree(Move):
    def __init__(self, statuses: i64) -> None:
        super().__init__()
        self.statuses = statuses

    def on_secondary(self, use: Use) -> None:
        inflict(use.target, self.statuses >> 3 * use.user.battle.chance.below(3) & 7, use.user, Cause.MOVE)


@final
class Disable(Move):
    def try_hit(self, use: Use) -> bool:
        last = use.user.battle.rules.moves[copyable_move(use.target)]
        return last.index != 0 and last.index != STRUGGLE and not last.flags & Flag.MAX


@final
class Electrify(Move):
    def try_hit(self, use: Use) -> bool:
        return will_move(use.target) or not use.target.turns_active


@final
class EerieSpell(Move):
    def on_secondary(self, use: Use) -> None:
        if use.target.hp:
            drain_pp(use.target, 3)


@final
class Spite(Move):
    def on_hit(self, use: Use) -> i64:
        return done_if(drain_pp(use.target, 4))


class LockOn(Move):
    def try_hit(self, use: Use) -> bool:
        return not use.user.volatiles & Vol.LOCK_ON

    def on_hit(self, use: Use) -> i64:
        use.user.put_volatile(Vol.LOCK_ON, 2, 0, use.target.slot)
        say(use.user, Line.MOVE_ACTS_ON_FOE)
        return Outcome.DONE


@final
class ThroatChop(Move):
    def on_secondary(self, use: Use) -> None:
        add_volatile(use.target, Vol.THROAT_CHOP, use.user, Cause.MOVE)


@final
class Yawn(Move):
    def try_hit(self, use: Use) -> bool:
        return not use.target.status


def hindrance_moves() -> dict[str, Move]:
    return {
        "alluringvoice": AlluringVoice(),
        "anchorshot": AnchorShot(),
        "attract": Attract(),
        "block": MeanLook(),
        "burningjealousy": BurningJealousy(),
        "direclaw": OneOfThree(DIRE_CLAW),
        "disable": Disable(),
        "eeriespell": EerieSpell(),
        "electrify": Electrify(),
        "jawlock": JawLock(),
        "leechseed": SparesType(Type.GRASS),
        "lockon": LockOn(),
        "meanlook": MeanLook(),
        "mindreader": LockOn(),
        "octolock": SparesType(Type.GHOST),
        "spiritshackle": AnchorShot(),
        "spite": Spite(),
        "thousandwaves": MeanLook(),
        "throatchop": ThroatChop(),
        "triattack": OneOfThree(_TRI_ATTACK),
        "yawn": Yawn(),
    }
