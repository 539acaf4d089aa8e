"""Berries."""

from typing import Final, final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Use
from engine.narration import say
from engine.passive import Passive
from engine.pokemon import Pokemon
from engine.rules.boosts import boost, sample_stat
from engine.rules.formes import full_pp
from engine.rules.health import heal, hurt_part
from engine.rules.holding import eat_held_berry, may_eat, try_eating
from engine.rules.matchup import hits_substitute
from engine.rules.names import Cause, Vol
from engine.rules.standing import at_most
from engine.rules.status import cure
from engine.rules.traits import Ability, Item, Mark
from engine.rules.volatiles import add_volatile, remove_volatile
from engine.terms import Boost, Category, Stat, Status, Type, stages, type_number
from engine.volatile import LAST

_RESISTED: Final = {
    "babiri": "Steel", "charti": "Rock", "chilan": "Normal", "chople": "Fighting", "coba": "Flying",
    "colbur": "Dark", "haban": "Dragon", "kasib": "Ghost", "kebia": "Poison", "occa": "Fire",
    "passho": "Water", "payapa": "Psychic", "rindo": "Grass", "roseli": "Fairy", "shuca": "Ground",
    "tanga": "Bug", "wacan": "Electric", "yache": "Ice",
}  # fmt: skip
# With the stat that a nature lowers if it dislikes the berry.
FLAVOUR_BERRIES: Final = {
    "aguavberry": Stat.SPD, "figyberry": Stat.ATK, "iapapaberry": Stat.DEF, "magoberry": Stat.SPE,
    "wikiberry": Stat.SPA,
}  # fmt: skip


def in_a_pinch(holder: Pokemon) -> bool:
    return at_most(holder, 2 if holder.live_ability.traits & Ability.GLUTTONY else 4)


def _ripens(holder: Pokemon) -> bool:
    return holder.live_ability.traits & Ability.RIPEN != 0


class PinchBerry(Passive):
    def on_update(self, holder: Pokemon) -> None:
        if in_a_pinch(holder):
            try_eating(holder)


class FlavourBerry(PinchBerry):
    def __init__(self, disliked_by: i64, divisor: i64) -> None:
        super().__init__(Item.HEALS | Item.EDIBLE)
        self.disliked_by = disliked_by
        self.divisor = divisor

    def on_eat(self, holder: Pokemon) -> None:
        heal(holder, holder.base_max_hp // self.divisor, Line.HEALED_BY_BERRY, Cause.BERRY)
        if holder.build.lowered_stat == self.disliked_by:
            add_volatile(holder, Vol.CONFUSION, holder)


@final
class StatBerry(PinchBerry):
    """With no stages given, it raises a random stat."""

    def __init__(self, boosts: i64) -> None:
        super().__init__()
        self.boosts = boosts

    def on_eat(self, holder: Pokemon) -> None:
        boosts = self.boosts
        if not boosts:
            stat = sample_stat(holder, 5, 6, -1)
            boosts = stages(stat, 2) if stat >= 0 else i64(0)
        boost(holder, boosts, holder, Cause.BERRY)


@final
class LansatBerry(PinchBerry):
    def on_eat(self, holder: Pokemon) -> None:
        add_volatile(holder, Vol.FOCUS_ENERGY, holder)


@final
class HealingBerry(Passive):
    """It heals a fixed amount or, with none given, a quarter."""

    def __init__(self, amount: i64) -> None:
        super().__init__(Item.HEALS)
        self.amount = amount

    def on_update(self, holder: Pokemon) -> None:
        if 2 * holder.hp <= holder.max_hp:
            try_eating(holder)

    def on_eat(self, holder: Pokemon) -> None:
        heal(holder, self.amount or holder.base_max_hp >> 2, Line.HEALED_BY_BERRY, Cause.BERRY)


class CuringBerry(Passive):
    def __init__(self, statuses: i64, volatiles: i64 = 0) -> None:
        super().__init__()
        self.statuses = statuses
        self.volatiles = volatiles

    def on_update(self, holder: Pokemon) -> None:
        if self.statuses >> holder.status & 1 or holder.volatiles & self.volatiles:
            try_eating(holder)

    def on_eat(self, holder: Pokemon) -> None:
        if self.statuses >> holder.status & 1:
            cure(holder)
        if self.volatiles:
            remove_volatile(holder, self.volatiles)


@final
class LumBerry(CuringBerry):
    def after_status(self, holder: Pokemon, source: Pokemon, cause: i64) -> None:
        try_eating(holder)


@final
class ResistBerry(Passive):
    def __init__(self, kind: i64) -> None:
        super().__init__()
        self.kind = kind

    def taken_factor(self, holder: Pokemon, use: Use) -> i64:
        if use.type != self.kind or (use.effectiveness <= 0 and self.kind != Type.NORMAL):
            return 4096
        if hits_substitute(use) or use.marks & Mark.RECKONED or not try_eating(holder):
            return 4096
        say(holder, Line.BERRY_WEAKENS)
        return 1024 if _ripens(holder) else 2048


@final
class SpiteBerry(Passive):
    def __init__(self, category: i64) -> None:
        super().__init__()
        self.category = category

    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        attacker = use.user
        exposed = (
            attacker.hp > 0 and attacker.in_play and not attacker.live_ability.traits & Ability.MAGIC_GUARD
        )
        if use.category == self.category and exposed and may_eat(holder):
            eat_held_berry(holder)
            hurt_part(attacker, 4 if _ripens(holder) else 8, Line.HURT_BY_BERRY)


@final
class BracingBerry(Passive):
    def __init__(self, category: i64, boosts: i64) -> None:
        super().__init__()
        self.category = category
        self.boosts = boosts

    def after_struck(self, holder: Pokemon, use: Use) -> None:
        if use.category == self.category and use.power + use.total_damage:
            try_eating(holder)

    def on_eat(self, holder: Pokemon) -> None:
        boost(holder, self.boosts, holder, Cause.BERRY)


@final
class CustapBerry(Passive):
    def precedence(self, holder: Pokemon, category: i64, so_far: i64) -> i64:
        if can_hurry(holder, category, so_far) and in_a_pinch(holder) and try_eating(holder):
            say(holder, Line.BERRY_HURRIES)
            return 1
        return so_far


def can_hurry(holder: Pokemon, category: i64, so_far: i64) -> bool:
    return so_far <= 0 and not (category == Category.STATUS and holder.live_ability.id == "myceliummight")


@final
class EnigmaBerry(Passive):
    def on_hit(self, holder: Pokemon, use: Use) -> None:
        if use.effectiveness > 0 and try_eating(holder):
            heal(holder, holder.base_max_hp >> 2, Line.HEALED_BY_ENIGMA, Cause.BERRY)


@final
class LeppaBerry(Passive):
    def on_update(self, holder: Pokemon) -> None:
        if _first_slot_below(holder, True) >= 0:
            try_eating(holder)

    def on_eat(self, holder: Pokemon) -> None:
        slot = _first_slot_below(holder, True)
        if slot < 0:
            slot = _first_slot_below(holder, False)
        if slot >= 0:
            say(holder, Line.BERRY_RESTORES_PP, holder.move(slot).index)
            holder.set_pp(
                slot, min(holder.pp_in(slot) + (20 if _ripens(holder) else 10), full_pp(holder, slot))
            )


def _first_slot_below(holder: Pokemon, empty: bool) -> i64:
    for slot in range(holder.move_count()):
        if holder.pp_in(slot) < (i64(1) if empty else full_pp(holder, slot)):
            return slot
    return -1


@final
class MicleBerry(Passive):
    def __init__(self) -> None:
        super().__init__()
        self.residual_rank = LAST * 32 + 8

    def on_residual(self, holder: Pokemon) -> None:
        if in_a_pinch(holder):
            try_eating(holder)

    def on_eat(self, holder: Pokemon) -> None:
        add_volatile(holder, Vol.MICLE, holder)


def berries() -> dict[str, Passive]:
    table: dict[str, Passive] = {
        "apicot": StatBerry(Boost.SPD),
        "aspear": CuringBerry(1 << Status.FREEZE),
        "cheri": CuringBerry(1 << Status.PARALYSIS),
        "chesto": CuringBerry(1 << Status.SLEEP),
        "custap": CustapBerry(),
        "enigma": EnigmaBerry(Item.HEALS),
        "ganlon": StatBerry(Boost.DEF),
        "jaboca": SpiteBerry(Category.PHYSICAL),
        "kee": BracingBerry(Category.PHYSICAL, Boost.DEF),
        "lansat": LansatBerry(),
        "leppa": LeppaBerry(),
        "liechi": StatBerry(Boost.ATK),
        "lum": LumBerry(~1, Vol.CONFUSION),
        "maranga": BracingBerry(Category.SPECIAL, Boost.SPD),
        "micle": MicleBerry(),
        "oran": HealingBerry(10),
        "pecha": CuringBerry(1 << Status.POISON | 1 << Status.TOXIC),
        "persim": CuringBerry(0, Vol.CONFUSION),
        "petaya": StatBerry(Boost.SPA),
        "rawst": CuringBerry(1 << Status.BURN),
        "rowap": SpiteBerry(Category.SPECIAL),
        "salac": StatBerry(Boost.SPE),
        "sitrus": HealingBerry(0),
        "starf": StatBerry(0),
    }
    for name, kind in _RESISTED.items():
        table[name] = ResistBerry(type_number(kind))
    for berry in table.values():
        berry.traits |= Item.EDIBLE
    flavoured = {key: FlavourBerry(stat, 3) for key, stat in FLAVOUR_BERRIES.items()}
    return {**{f"{name}berry": berry for name, berry in table.items()}, **flavoured}
