"""The moves, abilities, items and volatiles that differ in gen 6."""

from typing import final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Move, Use
from engine.passive import Passive
from engine.pokemon import Pokemon
from engine.rules.abilities.offense import TypeChanger
from engine.rules.abilities.retaliation import WeakArmor
from engine.rules.abilities.shapes import Shifter, take_forme
from engine.rules.acting import STRUGGLE
from engine.rules.boosts import boost
from engine.rules.conditions import Stockpile
from engine.rules.health import hurt_part
from engine.rules.holding import try_eating
from engine.rules.items.berries import FLAVOUR_BERRIES, FlavourBerry
from engine.rules.items.gear import LifeOrb
from engine.rules.moves.stages import FellStinger
from engine.rules.names import Cause, Vol
from engine.rules.standing import at_most
from engine.rules.traits import Flag
from engine.rules.volatiles import remove_volatile
from engine.terms import Boost, Category, Outcome, Stat, Type


@final
class RepeatableBond(Move):
    def try_use(self, use: Use) -> i64:
        remove_volatile(use.user, Vol.DESTINY_BOND)
        return Outcome.DONE


@final
class SureExit(Move):
    """Parting Shot's user leaves even if it lowered nothing."""

    def on_hit(self, use: Use) -> i64:
        boost(use.target, -Boost.ATK - Boost.SPA, use.user, Cause.MOVE)
        return Outcome.DONE


@final
class FullStockpile(Stockpile):
    """It takes a stage back for each layer, whether or not that layer gave one."""

    def on_end(self, holder: Pokemon) -> None:
        holder.set_tag(self.bit, holder.count(self.bit) * (Boost.DEF + Boost.SPD))
        super().on_end(holder)


@final
class TirelessGaleWings(Passive):
    def priority_bonus(self, holder: Pokemon, move_type: i64, category: i64, flags: i64) -> i64:
        return 1 if move_type == Type.FLYING else 0


@final
class PlainNormalize(Passive):
    def __init__(self, spares_normal_moves: bool) -> None:
        super().__init__()
        self.spares_normal_moves = spares_normal_moves

    def modify_type(self, holder: Pokemon, use: Use) -> None:
        if use.move.index != STRUGGLE and not (self.spares_normal_moves and use.move.type == Type.NORMAL):
            use.type = Type.NORMAL


@final
class EarlyStanceChange(Shifter):
    def on_attempt(self, holder: Pokemon, use: Use) -> None:
        if self.suits(holder) and (use.category != Category.STATUS or use.move.id == "kingsshield"):
            take_forme(holder, "aegislash" if use.category == Category.STATUS else "aegislashblade")


@final
class EarlyFlavourBerry(FlavourBerry):
    def on_update(self, holder: Pokemon) -> None:
        if at_most(holder, 2):
            try_eating(holder)


@final
class EagerLifeOrb(LifeOrb):
    def after_success(self, holder: Pokemon, use: Use) -> None:
        if use.category != Category.STATUS and not use.flags & Flag.OHKO:
            hurt_part(holder, 10, Line.HURT_BY_LIFE_ORB)


@final
class SoulDew(Passive):
    def defense_factor(self, holder: Pokemon, stat: i64) -> i64:
        return 6144 if stat == Stat.SPD and holder.own_species.family in ("latias", "latios") else 4096

    def attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return self.defense_factor(holder, Stat.SPD) if use.category == Category.SPECIAL else i64(4096)


def gen6_moves() -> dict[str, Move]:
    return {
        "darkvoid": Move(),
        "destinybond": RepeatableBond(),
        "fellstinger": FellStinger(2),
        "partingshot": SureExit(),
    }


def gen6_abilities() -> dict[str, Passive]:
    return {
        "aerilate": TypeChanger(Type.FLYING, 5325),
        "galewings": TirelessGaleWings(),
        "normalize": PlainNormalize(True),
        "pixilate": TypeChanger(Type.FAIRY, 5325),
        "refrigerate": TypeChanger(Type.ICE, 5325),
        "stancechange": EarlyStanceChange("aegislash"),
        "weakarmor": WeakArmor(1),
    }


def gen6_items() -> dict[str, Passive]:
    flavoured = {key: EarlyFlavourBerry(stat, 8) for key, stat in FLAVOUR_BERRIES.items()}
    return {**flavoured, "lifeorb": EagerLifeOrb(), "souldew": SoulDew()}
