"""The abilities and volatiles that differ in gen 5."""

from typing import final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Use
from engine.narration import say
from engine.passive import Passive
from engine.pokemon import Pokemon
from engine.rules.abilities.resilience import StatKeeper
from engine.rules.conditions import Bound, Repeated
from engine.rules.names import Rare, Vol
from engine.rules.traits import Ability, Item, Mark
from engine.rules.volatiles import drop_volatiles
from engine.terms import Stat
from engine.volatile import Volatile


@final
class Unlovable(Passive):
    """Oblivious, which does nothing about Taunt yet."""

    def absorbs(self, holder: Pokemon, use: Use) -> bool:
        if use.move.id == "captivate":
            say(holder, Line.OBLIVIOUS)
        return use.move.id == "captivate"

    def blocks_volatile(self, holder: Pokemon, volatile: i64) -> bool:
        return volatile == Vol.ATTRACT

    def on_update(self, holder: Pokemon) -> None:
        drop_volatiles(holder, Vol.ATTRACT)


@final
class ChoosyGrace(Passive):
    """Serene Grace, for every move but one."""

    def __init__(self, exception: str) -> None:
        super().__init__()
        self.exception = exception

    def modify_move(self, holder: Pokemon, use: Use) -> None:
        if use.move.id != self.exception:
            use.marks |= Mark.SERENE_GRACE


class LooseBinding(Bound):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        divisor: i64 = 8 if source.live_item.traits & Item.BINDING_BAND else 16
        holder.put_volatile(self.bit, self.length(source), divisor, source.slot)
        return True

    def length(self, source: Pokemon) -> i64:
        return i64(8) if source.live_item.traits & Item.GRIP_CLAW else 5 + source.battle.chance.below(2)


@final
class HalvingStall(Repeated):
    """A failure leaves it to run out by itself."""

    def holds_again(self, holder: Pokemon) -> bool:
        odds = holder.count(self.bit)
        return odds < 256 and holder.battle.chance.odds(1, odds)


@final
class Lightened(Volatile):
    """Autotomize. Its count is the times that weight was shed."""

    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        return self.on_restart(holder)

    def on_restart(self, holder: Pokemon) -> bool:
        if holder.weight > 1:
            say(holder, Line.LIGHTENED)
            holder.set_count(self.bit, holder.count(self.bit) + 1)
            holder.weight = max(holder.weight - 1000, 1)
        return True


def gen5_abilities() -> dict[str, Passive]:
    return {
        "keeneye": StatKeeper(Stat.ACCURACY),
        "oblivious": Unlovable(),
        "overcoat": Passive(Ability.SAND_PROOF | Ability.HAIL_PROOF),
        "serenegrace": ChoosyGrace("secretpower"),
    }


def gen5_volatiles() -> dict[int, Volatile]:
    return {
        Vol.BOUND: LooseBinding("partiallytrapped", 5, 13),
        Vol.FURY_CUTTER: Repeated("furycutter", 1, 2, 8),
        Vol.STALL: HalvingStall("stall", 2, 2, 256),
        Rare.AUTOTOMIZE: Lightened("autotomize"),
    }
