"""The abilities and items that differ in gen 3."""

from typing import Final, final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Use
from engine.passive import Passive
from engine.pokemon import Pokemon
from engine.rules.abilities.defense import Absorb
from engine.rules.formes import set_ability
from engine.rules.gen3.moves import category_of
from engine.rules.gen4.abilities import LateFlashFire, RoughSkin, contagious_abilities
from engine.rules.gen4.accuracy import Lens
from engine.rules.gen4.volatiles import TOGETHER
from engine.rules.health import heal_part
from engine.rules.items.berries import FLAVOUR_BERRIES, HealingBerry
from engine.rules.items.gear import TYPE_BOOSTERS, Heirloom
from engine.rules.names import Vol, Weather
from engine.rules.standing import foe_of
from engine.rules.traits import Ability, Item
from engine.rules.volatiles import add_volatile, remove_volatile
from engine.terms import Category, Stat, Type, type_number

_LATE_BERRIES: Final = (
    *FLAVOUR_BERRIES,
    *("apicotberry", "berryjuice", "ganlonberry", "lansatberry", "liechiberry", "oranberry", "petayaberry"),
    *("salacberry", "starfberry"),
)


@final
class ChoosyFlashFire(LateFlashFire):
    """It ignores a Will-O-Wisp that would fail anyway."""

    def absorbs(self, holder: Pokemon, use: Use) -> bool:
        futile = holder.has_type(Type.FIRE) or holder.status | holder.volatiles & Vol.SUBSTITUTE != 0
        return not (futile and use.move.id == "willowisp") and super().absorbs(holder, use)


@final
class TypedHustle(Passive):
    """It costs accuracy by a move's type, so status moves suffer too."""

    def accuracy_factor(self, holder: Pokemon, use: Use) -> i64:
        return 3277 if use.type != Type.TYPELESS and category_of(use.type) == Category.PHYSICAL else 4096


@final
class Paired(Passive):
    """Plus and Minus, for which a foe serves as well as a partner."""

    def __init__(self, other: str) -> None:
        super().__init__()
        self.other = other

    def attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return (
            6144
            if use.category == Category.SPECIAL and foe_of(holder).live_ability.id == self.other
            else 4096
        )


@final
class LateRainDish(Passive):
    def __init__(self) -> None:
        super().__init__()
        self.residual_rank = TOGETHER + 3

    def on_residual(self, holder: Pokemon) -> None:
        if holder.battle.live_weather == Weather.RAIN:
            heal_part(holder, 16, Line.HEALED_BY_ABILITY)


@final
class BlindShadowTag(Passive):
    def traps(self, holder: Pokemon, foe: Pokemon) -> bool:
        return True


@final
class OneOffTrace(Passive):
    def on_start(self, holder: Pokemon) -> None:
        foe = foe_of(holder)
        if foe.hp:
            set_ability(holder, foe.ability, Line.TRACES)


@final
class SteadyTruant(Passive):
    """Its state is whether this turn is lost. It counts the turn on which its holder comes in."""

    def __init__(self) -> None:
        super().__init__(Ability.TRUANT)
        self.residual_rank = 27 * 32 + 7

    def on_start(self, holder: Pokemon) -> None:
        _set_loafing(holder, holder.battle.turn != 0)

    def recall(self, holder: Pokemon) -> None:
        holder.ability_state = 1 if holder.volatiles & Vol.TRUANT else 0

    def loafs(self, holder: Pokemon) -> bool:
        return holder.volatiles & Vol.TRUANT != 0

    def on_residual(self, holder: Pokemon) -> None:
        _set_loafing(holder, not holder.ability_state)


def _set_loafing(holder: Pokemon, loafing: bool) -> None:
    holder.ability_state = 1 if loafing else 0
    if loafing:
        add_volatile(holder, Vol.TRUANT, holder)
    else:
        remove_volatile(holder, Vol.TRUANT)


@final
class NarrowVoltAbsorb(Absorb):
    def absorbs(self, holder: Pokemon, use: Use) -> bool:
        return use.move.id != "thunderwave" and super().absorbs(holder, use)


@final
class AtTurnEnd(Passive):
    """A berry that waits for the end of the turn."""

    def __init__(self, berry: Passive) -> None:
        super().__init__(berry.traits)
        self.berry = berry
        self.residual_rank = TOGETHER + 4

    def on_residual(self, holder: Pokemon) -> None:
        self.berry.on_update(holder)

    def on_eat(self, holder: Pokemon) -> None:
        self.berry.on_eat(holder)


@final
class StatBooster(Passive):
    def __init__(self, kind: i64, factor: i64) -> None:
        super().__init__()
        self.kind = kind
        self.factor = factor

    def attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return self.factor if use.type == self.kind else i64(4096)


@final
class SharedQuickClaw(Passive):
    """The rules read `Battle.quick_claws_work`. Its hook only keeps them from taking a short cut."""

    def speed_factor(self, holder: Pokemon) -> i64:
        return 4096


def gen3_abilities() -> dict[str, Passive]:
    return {
        **contagious_abilities(1, 3, 1),
        "flashfire": ChoosyFlashFire(),
        "hustle": TypedHustle(Ability.HUSTLE),
        "minus": Paired("plus"),
        "plus": Paired("minus"),
        "raindish": LateRainDish(),
        "roughskin": RoughSkin(16),
        "shadowtag": BlindShadowTag(),
        "trace": OneOffTrace(),
        "truant": SteadyTruant(),
        "voltabsorb": NarrowVoltAbsorb(Type.ELECTRIC),
    }


def gen3_items(later: dict[str, Passive]) -> dict[str, Passive]:
    sitrus = HealingBerry(30)
    sitrus.traits |= Item.EDIBLE
    return {
        **{key: StatBooster(type_number(kind), 4505) for key, kind in TYPE_BOOSTERS.items()},
        **{key: AtTurnEnd(later[key]) for key in _LATE_BERRIES},
        "enigmaberry": Passive(),
        "laxincense": Lens(0.95, blinds=True),
        "lightball": Heirloom(1 << Stat.SPA, ("pikachu",)),
        "quickclaw": SharedQuickClaw(),
        "seaincense": StatBooster(Type.WATER, 4300),
        "sitrusberry": AtTurnEnd(sitrus),
    }
