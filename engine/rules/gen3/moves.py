"""The moves and volatiles that differ in gen 3."""

from typing import Final, final

from mypy_extensions import i64

from engine.dex import Dex
from engine.lines import Line, OldLine
from engine.move import Move, Use
from engine.narration import say
from engine.pokemon import Pokemon
from engine.rules.gen4.attacks import JumpKick, OldBide, crash
from engine.rules.gen4.status_moves import (
    AnsweringMirrorMove,
    CarefulMetronome,
    FreeSleepTalk,
    StrugglesAreNormal,
)
from engine.rules.gen4.volatiles import TOGETHER, VOLATILE_RANKS, RandomDisable, RandomEncore, RandomUproar
from engine.rules.gen5.moves import FixedNaturePower, RandomConversion
from engine.rules.health import done_if
from engine.rules.matchup import reaches
from engine.rules.moves.adaptive import WeatherBall
from engine.rules.moves.field_effects import Haze
from engine.rules.moves.power import Counter, Flail
from engine.rules.names import Vol
from engine.rules.past.attacks import HiddenPower
from engine.rules.traits import Flag
from engine.rules.using import call_move, spend_pp
from engine.rules.volatiles import add_volatile
from engine.sets import HIDDEN_POWER
from engine.terms import Category, Outcome, Type
from engine.volatile import Volatile

_SPECIAL_TYPES: Final[i64] = (
    1 << Type.FIRE | 1 << Type.WATER | 1 << Type.GRASS | 1 << Type.ICE
    | 1 << Type.ELECTRIC | 1 << Type.DARK | 1 << Type.PSYCHIC | 1 << Type.DRAGON
)  # fmt: skip
_UNMIRRORED: Final = frozenset({
    *("curse", "doomdesire", "focuspunch", "futuresight", "mimic", "psychup", "roleplay", "sketch"),
    *("spitup", "taunt", "teeterdance", "transform"),
})  # fmt: skip


def category_of(kind: i64) -> i64:
    return Category.SPECIAL if _SPECIAL_TYPES >> kind & 1 else Category.PHYSICAL


@final
class TypedHiddenPower(HiddenPower):
    def modify(self, use: Use) -> None:
        super().modify(use)
        use.category = category_of(use.type)


@final
class TypedWeatherBall(WeatherBall):
    def modify(self, use: Use) -> None:
        super().modify(use)
        use.category = category_of(use.type)


@final
class CheckedBide(OldBide):
    """Its release meets the checks of any attack."""

    def unleash(self, use: Use) -> None:
        use.flags &= ~Flag.IGNORE_IMMUNITY
        use.accuracy = 100
        rules = use.user.battle.rules
        if rules.clears_defences(use):
            rules.deliver(use)


class AnyConversion2(StrugglesAreNormal):
    """It may give a type that the user has."""

    def would_take(self, user: Pokemon, attacking: i64, kind: i64) -> bool:
        return user.battle.rules.chart[32 * attacking + kind] < 0


@final
class ListedCounter(Counter):
    """Hidden Power is physical to it, whatever its type."""

    def answer(self, holder: Pokemon, use: Use, damage: i64) -> None:
        category = i64(Category.PHYSICAL) if use.move.id == HIDDEN_POWER else use.category
        if category == self.answers():
            holder.set_count(Vol.PREPARING, max(2 * damage, 1))

    def answers(self) -> i64:
        return Category.PHYSICAL if self.id == "counter" else Category.SPECIAL


@final
class QuickFuryCutter(Move):
    """It gains power after a hit, and not before the next."""

    def base_power(self, use: Use) -> i64:
        if not use.user.volatiles & Vol.FURY_CUTTER:
            add_volatile(use.user, Vol.FURY_CUTTER, use.user)
        return min(use.power * use.user.count(Vol.FURY_CUTTER), 160)

    def on_hit(self, use: Use) -> i64:
        add_volatile(use.user, Vol.FURY_CUTTER, use.user)
        return Outcome.DONE


class CautiousJumpKick(JumpKick):
    """It costs nothing against a Ghost."""

    def on_fail(self, use: Use) -> None:
        if reaches(use):
            crash(use.user, self.cost(use, self.would_deal(use)))

    def cost(self, use: Use, damage: i64) -> i64:
        return min(damage >> 1, use.target.max_hp >> 1)


@final
class PayingSleepTalk(FreeSleepTalk):
    """It cannot call a move that has no PP."""

    def on_hit(self, use: Use) -> i64:
        user = use.user
        slot = self.draw_slot(user)
        if slot >= 0 and user.pp_in(slot):
            call_move(use, user.move(slot))
        elif slot >= 0:
            say(user, OldLine.TALKS_WITHOUT_PP, user.move(slot).index)
        return done_if(slot >= 0)


@final
class RandomSpite(Move):
    def on_hit(self, use: Use) -> i64:
        target = use.target
        amount = 2 + target.battle.chance.below(4)
        if not spend_pp(target, target.last_move, amount):
            return Outcome.FAILED
        say(target, OldLine.SPITED, amount)
        return Outcome.DONE


@final
class BareStockpile(Volatile):
    """It gives no stages."""

    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        return self.on_restart(holder)

    def on_restart(self, holder: Pokemon) -> bool:
        holder.set_count(self.bit, holder.count(self.bit) + 1)
        say(holder, Line.STOCKPILES, holder.count(self.bit))
        return True

    def on_end(self, holder: Pokemon) -> None:
        say(holder, Line.STOCKPILE_ENDS)


def gen3_moves(dex: Dex) -> dict[str, Move]:
    return {
        "bide": CheckedBide(),
        "blizzard": Move(),
        "conversion": RandomConversion(("curse",)),
        "conversion2": AnyConversion2(),
        "counter": ListedCounter(),
        "flail": Flail(),
        "furycutter": QuickFuryCutter(),
        "haze": Haze(),
        "hiddenpower": TypedHiddenPower(),
        "highjumpkick": CautiousJumpKick(),
        "jumpkick": CautiousJumpKick(),
        "metronome": CarefulMetronome(dex, False),
        "mirrorcoat": ListedCounter(),
        "mirrormove": AnsweringMirrorMove(_UNMIRRORED),
        "naturepower": FixedNaturePower("swift"),
        "reversal": Flail(),
        "sleeptalk": PayingSleepTalk(),
        "spite": RandomSpite(),
        "weatherball": TypedWeatherBall(),
    }


def gen3_volatiles() -> dict[int, Volatile]:
    table: dict[int, Volatile] = {
        Vol.DISABLE: RandomDisable("disable", 2),
        Vol.ENCORE: RandomEncore(3, 4),
        Vol.STOCKPILE: BareStockpile("stockpile"),
        Vol.TAUNT: Volatile("taunt", 2),
        Vol.UPROAR: RandomUproar("uproar", 2),
    }
    for bit in (Vol.ENCORE, Vol.TAUNT, Vol.UPROAR):
        table[bit].residual_rank = TOGETHER + VOLATILE_RANKS[bit]
    return table
