"""The moves, abilities and volatiles that differ in Champions."""

from typing import final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Move, Use
from engine.narration import say
from engine.passive import Passive
from engine.pokemon import Pokemon
from engine.rules.abilities.offense import MoveChanger
from engine.rules.abilities.shapes import Disguise
from engine.rules.conditions import Encore
from engine.rules.health import hurt_part, restore
from engine.rules.moves.hindrance import DIRE_CLAW
from engine.rules.moves.theft import StuffCheeks
from engine.rules.moves.timing import Belch, FakeOut
from engine.rules.names import Cause, Vol
from engine.rules.standing import will_move
from engine.rules.status import inflict
from engine.rules.traits import Mark, MoveTrait
from engine.terms import Type
from engine.volatile import Volatile


@final
class OnlyFirst(FakeOut):
    """It cannot even be chosen later."""

    def __init__(self) -> None:
        super().__init__()
        self.traits = MoveTrait.CONDITIONAL

    def usable_by(self, user: Pokemon) -> bool:
        return not user.moves_attempted


@final
class DireClaw(Move):
    def on_secondary(self, use: Use) -> None:
        target = use.target
        status = DIRE_CLAW >> 3 * target.battle.chance.below(3) & 7
        if target.status:
            say(target, Line.HAS_STATUS if target.status == status else Line.FAILS_ON)
        else:
            inflict(target, status, use.user, Cause.MOVE)


@final
class PromptEncore(Encore):
    """The encored move takes the place of the chosen one at once, and so brings its own priority."""

    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        started = super().on_start(holder, source)
        if started and will_move(holder) and holder.live_item.id != "mentalherb":
            holder.side.chosen_move = holder.tag(self.bit)
        return started


@final
class MildSaltCure(Volatile):
    def on_residual(self, holder: Pokemon) -> None:
        brittle = holder.has_type(Type.WATER) or holder.has_type(Type.STEEL)
        hurt_part(holder, 8 if brittle else 16, Line.HURT_BY_SALT)


@final
class LastingDisguise(Disguise):
    """Every hit of the move that breaks it is neutral."""

    def on_damage(self, holder: Pokemon, amount: i64, cause: i64) -> i64:
        taken = super().on_damage(holder, amount, cause)
        if taken != amount and cause == Cause.MOVE:
            holder.battle.use.marks |= Mark.DISGUISED
        return taken


@final
class AnnouncedRegenerator(Passive):
    def on_switch_out(self, holder: Pokemon) -> None:
        if restore(holder, holder.base_max_hp // 3):
            say(holder, Line.REGENERATES)


def champions_moves() -> dict[str, Move]:
    table: dict[str, Move] = {"belch": Belch(), "stuffcheeks": StuffCheeks()}
    for always_offered in table.values():
        always_offered.traits = 0
    return {**table, "direclaw": DireClaw(), "fakeout": OnlyFirst(), "firstimpression": OnlyFirst()}


def champions_abilities() -> dict[str, Passive]:
    return {
        "disguise": LastingDisguise(),
        "regenerator": AnnouncedRegenerator(),
        "unseenfist": MoveChanger(Mark.DRILLS),
    }


def champions_volatiles() -> dict[int, Volatile]:
    return {Vol.ENCORE: PromptEncore("encore", 3, 16), Vol.SALT_CURE: MildSaltCure("saltcure", 0, 13)}
