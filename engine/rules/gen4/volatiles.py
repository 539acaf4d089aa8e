"""The volatiles that differ in gen 4, where most last a random time."""

from typing import Final, final

from mypy_extensions import i64

from engine.pokemon import Pokemon
from engine.rules.conditions import Encore, Repeated, Uproar
from engine.rules.gen5.effects import HalvingStall, LooseBinding
from engine.rules.names import Rare, Vol
from engine.rules.standing import will_move
from engine.rules.traits import Item
from engine.volatile import Volatile

# Most of what acts at the end of a turn has this order, so the faster Pokémon goes through all of it first.
TOGETHER: Final = 10 * 32
VOLATILE_RANKS: Final = {
    Vol.INGRAIN: 1, Vol.AQUA_RING: 2, Vol.LEECH_SEED: 5, Rare.NIGHTMARE: 7, Vol.CURSE: 8, Vol.BOUND: 9,
    Vol.UPROAR: 11, Vol.DISABLE: 13, Vol.ENCORE: 14, Vol.TAUNT: 15, Vol.MAGNET_RISE: 16, Vol.HEAL_BLOCK: 17,
    Rare.EMBARGO: 18, Vol.YAWN: 19,
}  # fmt: skip


@final
class ShortBinding(LooseBinding):
    def __init__(self, lengths: i64) -> None:
        super().__init__("partiallytrapped", 5)
        self.lengths = lengths

    def length(self, source: Pokemon) -> i64:
        return (
            i64(6)
            if source.live_item.traits & Item.GRIP_CLAW
            else 3 + source.battle.chance.below(self.lengths)
        )


@final
class RandomDisable(Volatile):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        turns = self.turns + holder.battle.chance.below(4)
        holder.put_volatile(self.bit, turns if will_move(holder) else turns + 1, 0, holder.last_move)
        slot = holder.slot_of(holder.last_move)
        return slot >= 0 and holder.pp_in(slot) > 0


@final
class RandomEncore(Encore):
    def __init__(self, least: i64, lengths: i64) -> None:
        super().__init__("encore", least)
        self.lengths = lengths

    def length(self, holder: Pokemon) -> i64:
        return self.turns + holder.battle.chance.below(self.lengths)

    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        started = super().on_start(holder, source)
        if started and holder.battle.rules.moves[holder.tag(self.bit)].id == "pursuit":
            holder.put_volatile(Vol.PREPARING, 1, 0, holder.tag(self.bit))
        return started


@final
class RandomUproar(Uproar):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        holder.set_turns(self.bit, self.turns + holder.battle.chance.below(4))
        return super().on_start(holder, source)


@final
class RandomTaunt(Volatile):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        holder.set_turns(self.bit, self.turns + holder.battle.chance.below(3))
        return True


def gen4_volatiles() -> dict[int, Volatile]:
    return {
        Vol.BOUND: ShortBinding(4),
        Vol.DISABLE: RandomDisable("disable", 4),
        Vol.ENCORE: RandomEncore(4, 5),
        Vol.FURY_CUTTER: Repeated("furycutter", 1, 2, 16),
        Vol.STALL: HalvingStall("stall", 2, 2, 8),
        Vol.TAUNT: RandomTaunt("taunt", 3),
        Vol.UPROAR: RandomUproar("uproar", 3),
    }
