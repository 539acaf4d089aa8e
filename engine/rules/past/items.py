"""Past items. Mega Stones and Z-Crystals only stay with their holders here: using them is a choice."""

from typing import Any, Final, final

from mypy_extensions import i64

from engine.dex import Dex, to_id
from engine.lines import Line
from engine.move import Use
from engine.narration import say
from engine.passive import Passive
from engine.pokemon import Past, Pokemon
from engine.rules.boosts import boost
from engine.rules.formes import change_forme_for_good, full_pp
from engine.rules.health import heal
from engine.rules.holding import try_eating, use_item
from engine.rules.items.berries import CuringBerry
from engine.rules.names import Cause, Vol
from engine.rules.standing import at_most
from engine.rules.traits import Item
from engine.rules.volatiles import add_volatile
from engine.terms import Boost, Status, Type, type_number

_MAIL_THIEVES: Final = ("covet", "knockoff", "thief")


@final
class PrimalOrb(Passive):
    def __init__(self, family: str) -> None:
        super().__init__(Item.PRIMAL_ORB | Item.PERSONAL | Item.IGNORES_KLUTZ)
        self.bound_to = family
        self.entry_priority = -1

    def on_entry(self, holder: Pokemon) -> None:
        if holder.own_species.id == self.bound_to and not holder.transformed:
            change_forme_for_good(holder, f"{self.bound_to}primal", Line.REVERTS_TO_PRIMAL)
            holder.past |= Past.FORME_REVERTS


@final
class Mail(Passive):
    def clings(self, holder: Pokemon) -> bool:
        return not holder.battle.moving or holder.battle.use.move.id not in _MAIL_THIEVES


@final
class ZCrystal(Passive):
    def __init__(self, raw: dict[str, Any]) -> None:
        super().__init__(Item.Z_CRYSTAL)
        self.z_users = tuple([to_id(name) for name in raw.get("itemUser", ())])
        if "zMoveFrom" in raw:
            self.z_from, self.z_move = to_id(raw["zMoveFrom"]), to_id(raw["zMove"])
        else:
            self.z_type = type_number(raw["zMoveType"])

    def clings(self, holder: Pokemon) -> bool:
        return True


@final
class LuckyCharm(Passive):
    def __init__(self, family: str) -> None:
        super().__init__()
        self.family = family

    def crit_bonus(self, holder: Pokemon, use: Use) -> i64:
        return 2 if holder.own_species.family == self.family else 0


@final
class Bow(Passive):
    def power_factor(self, holder: Pokemon, use: Use, power: i64) -> i64:
        # Showdown takes a plain tenth more and rounds down, where other items round to the nearest.
        return -(-4096 * (power * 11 // 10) // power) if use.type == Type.NORMAL else i64(4096)


@final
class BerserkGene(Passive):
    def on_update(self, holder: Pokemon) -> None:
        if use_item(holder):
            boost(holder, 2 * Boost.ATK, holder, Cause.ITEM)
            add_volatile(holder, Vol.CONFUSION, holder)


@final
class SlowBerry(Passive):
    """It heals only at the end of a turn."""

    def __init__(self, amount: i64) -> None:
        super().__init__(Item.HEALS | Item.EDIBLE)
        self.amount = amount
        self.residual_rank = 10 * 32 + 8

    def on_residual(self, holder: Pokemon) -> None:
        if at_most(holder, 2):
            try_eating(holder)

    def on_eat(self, holder: Pokemon) -> None:
        heal(holder, self.amount, Line.HEALED_BY_BERRY, Cause.BERRY)


@final
class MysteryBerry(Passive):
    def on_update(self, holder: Pokemon) -> None:
        slot = holder.slot_of(holder.last_move)
        if slot >= 0 and not holder.pp_in(slot):
            try_eating(holder)

    def on_eat(self, holder: Pokemon) -> None:
        lowest: i64 = 0
        for slot in range(holder.move_count()):
            if holder.pp_in(slot) < holder.pp_in(lowest):
                lowest = slot
        say(holder, Line.MYSTERY_BERRY_RESTORES_PP, holder.move(lowest).index)
        holder.set_pp(lowest, min(holder.pp_in(lowest) + 5, full_pp(holder, lowest)))


def _curing(statuses: i64, volatiles: i64 = 0) -> Passive:
    berry = CuringBerry(statuses, volatiles)
    berry.traits |= Item.EDIBLE
    return berry


def past_items(dex: Dex) -> dict[str, Passive]:
    table: dict[str, Passive] = {
        "berry": SlowBerry(10),
        "berserkgene": BerserkGene(),
        "bitterberry": _curing(0, Vol.CONFUSION),
        "blueorb": PrimalOrb("kyogre"),
        "burntberry": _curing(1 << Status.FREEZE),
        "goldberry": SlowBerry(30),
        "iceberry": _curing(1 << Status.BURN),
        "luckypunch": LuckyCharm("chansey"),
        "mail": Mail(),
        "mintberry": _curing(1 << Status.SLEEP),
        "miracleberry": _curing(~1, Vol.CONFUSION),
        "mysteryberry": MysteryBerry(Item.EDIBLE),
        "pinkbow": Bow(),
        "polkadotbow": Bow(),
        "przcureberry": _curing(1 << Status.PARALYSIS),
        "psncureberry": _curing(1 << Status.POISON | 1 << Status.TOXIC),
        "redorb": PrimalOrb("groudon"),
        "stick": LuckyCharm("farfetchd"),
    }
    for key, raw in dex.all_items.items():
        if "megaStone" in raw:
            table[key] = Passive(Item.PERSONAL)
            table[key].bound_to = dex.species(to_id(next(iter(raw["megaStone"])))).base_species
        elif "zMove" in raw:
            table[key] = ZCrystal(raw)
    return table
