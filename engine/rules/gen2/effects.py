"""The items and volatiles that differ in gen 2."""

from typing import Final, final

from mypy_extensions import i64

from engine.lines import Line
from engine.narration import say
from engine.passive import Passive
from engine.pokemon import Pokemon
from engine.rules.acting import STRUGGLE
from engine.rules.boosts import boost
from engine.rules.gen2.damage import DamageBooster
from engine.rules.gen4.volatiles import ShortBinding
from engine.rules.holding import use_item
from engine.rules.items.gear import TYPE_BOOSTERS
from engine.rules.names import Cause, Rare, Timer, Vol
from engine.rules.volatiles import OfMove, add_volatile
from engine.terms import Boost, Status, type_number
from engine.volatile import Volatile

_ENDLESS_CONFUSION: Final = 256


@final
class SteadyBand(Passive):
    def on_damage(self, holder: Pokemon, amount: i64, cause: i64) -> i64:
        if amount >= holder.hp and holder.battle.chance.odds(30, 256):
            say(holder, Line.ITEM_ACTS)
            return holder.hp - 1
        return amount


@final
class MaddeningGene(Passive):
    def on_update(self, holder: Pokemon) -> None:
        if use_item(holder):
            boost(holder, 2 * Boost.ATK, holder, Cause.ITEM)
            if add_volatile(holder, Vol.CONFUSION, holder):
                holder.set_count(Vol.CONFUSION, _ENDLESS_CONFUSION)


@final
class FixedRampage(Volatile):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        holder.put_volatile(self.bit, 2 + holder.battle.chance.below(2), 0, holder.battle.use.move.index)
        return True

    def on_residual(self, holder: Pokemon) -> None:
        if holder.last_move == STRUGGLE or holder.status == Status.SLEEP:
            holder.volatiles &= ~self.bit

    def on_end(self, holder: Pokemon) -> None:
        holder.volatiles &= ~Vol.CONFUSION
        if not holder.side.timers & Timer.SAFEGUARD:
            add_volatile(holder, Vol.CONFUSION, holder, Cause.FATIGUE)


@final
class FadingStall(Volatile):
    """Its count is the chance, out of 255, that the next guard holds."""

    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        holder.set_count(self.bit, 127)
        return True

    def on_restart(self, holder: Pokemon) -> bool:
        holder.put_volatile(self.bit, 2, holder.count(self.bit) >> 1, 0)
        return True

    def holds_again(self, holder: Pokemon) -> bool:
        return holder.battle.chance.odds(holder.count(self.bit) or 127, 255)


@final
class RandomBide(OfMove):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        holder.set_turns(self.bit, self.turns + holder.battle.chance.below(2))
        return super().on_start(holder, source)


@final
class SleepersNightmare(Volatile):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        return holder.status == Status.SLEEP


def gen2_items() -> dict[str, Passive]:
    kinds = {**TYPE_BOOSTERS, "dragonscale": "Dragon", "pinkbow": "Normal", "polkadotbow": "Normal"}
    return {
        **{key: DamageBooster(type_number(kind)) for key, kind in kinds.items()},
        "berserkgene": MaddeningGene(),
        "dragonfang": Passive(),
        "focusband": SteadyBand(),
    }


def gen2_volatiles() -> dict[int, Volatile]:
    """Curse, Leech Seed and Nightmare act after their holder's move, and not at the end of the turn."""
    return {
        Vol.BIDE: RandomBide("bide", 3),
        Vol.BOUND: ShortBinding(3),
        Vol.CURSE: Volatile("curse"),
        Vol.LEECH_SEED: Volatile("leechseed"),
        Vol.RAMPAGE: FixedRampage("lockedmove", 2),
        Vol.STALL: FadingStall("stall", 2),
        Rare.NIGHTMARE: SleepersNightmare("nightmare"),
    }
