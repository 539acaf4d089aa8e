"""The items that differ in gen 4."""

from typing import final

from mypy_extensions import i64

from engine.dex import Dex
from engine.lines import Line, OldLine
from engine.move import Use
from engine.narration import say
from engine.passive import Passive
from engine.pokemon import Pokemon
from engine.rules.gen4.accuracy import LateLens, Lens
from engine.rules.health import hurt_part
from engine.rules.holding import try_eating, use_item
from engine.rules.items.berries import in_a_pinch
from engine.rules.names import Rare, Vol
from engine.rules.traits import Item, Mark
from engine.rules.volatiles import remove_volatile
from engine.terms import Category, Type


@final
class LateChoice(Passive):
    """It locks its holder in once the move has been made. With no category, it raises Speed."""

    def __init__(self, category: i64 = -1) -> None:
        super().__init__()
        self.category = category

    def attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return 6144 if use.category == self.category else 4096

    def speed_factor(self, holder: Pokemon) -> i64:
        return 6144 if self.category < 0 else 4096

    def after_move(self, holder: Pokemon) -> None:
        if holder.hp and holder.last_move and not holder.volatiles & Vol.CHOICE_LOCK:
            holder.put_volatile(Vol.CHOICE_LOCK, 0, 0, holder.last_move)


class Hurrying(Passive):
    """Quick Claw. It is asked only when both sides move, and shows itself as its holder does."""

    def hurries(self, holder: Pokemon) -> bool:
        return holder.battle.chance.odds(1, 5)

    def show(self, holder: Pokemon) -> None:
        say(holder, Line.ITEM_ACTS)


@final
class HurryingBerry(Hurrying):
    def hurries(self, holder: Pokemon) -> bool:
        return in_a_pinch(holder)

    def show(self, holder: Pokemon) -> None:
        if try_eating(holder):
            say(holder, Line.BERRY_HURRIES)


@final
class LaggingFarBehind(Passive):
    """Its holder moves after one with Stall."""

    def precedence(self, holder: Pokemon, category: i64, so_far: i64) -> i64:
        return -2


@final
class ReadySash(Passive):
    """It holds through all hits of a move that found its holder unhurt. Its volatile's tag: it held."""

    def on_damage(self, holder: Pokemon, amount: i64, cause: i64) -> i64:
        if not holder.has(Rare.FOCUS_SASH) or amount < holder.hp:
            return amount
        holder.set_tag(Rare.FOCUS_SASH, 1)
        return holder.hp - 1

    def after_struck(self, holder: Pokemon, use: Use) -> None:
        if holder.has(Rare.FOCUS_SASH) and holder.tag(Rare.FOCUS_SASH):
            use_item(holder)
        holder.clear_volatile(Rare.FOCUS_SASH)


@final
class MarkingLifeOrb(Passive):
    """The damage formula applies it, and marks its holder unless a substitute took the hit."""

    def after_success(self, holder: Pokemon, use: Use) -> None:
        if holder.has(Rare.LIFE_ORB):
            hurt_part(holder, 10, Line.HURT_BY_LIFE_ORB)
            holder.clear_volatile(Rare.LIFE_ORB)


class ListedFlinch(Passive):
    """King's Rock and Razor Fang, for the moves that they list."""

    def __init__(self, dex: Dex, key: str) -> None:
        super().__init__()
        self.moves = frozenset(dex.all_items.get(key, {}).get("flinchesWith", ()))

    def modify_move(self, holder: Pokemon, use: Use) -> None:
        if use.move.id in self.moves:
            use.marks |= Mark.EXTRA_FLINCH


@final
class PowerLightBall(Passive):
    def power_factor(self, holder: Pokemon, use: Use, power: i64) -> i64:
        return 8192 if holder.species.id == "pikachu" else 4096


@final
class LoveHerb(Passive):
    def on_update(self, holder: Pokemon) -> None:
        if holder.volatiles & Vol.ATTRACT and use_item(holder):
            self.on_flung(holder)

    def on_flung(self, holder: Pokemon) -> None:
        if remove_volatile(holder, Vol.ATTRACT):
            say(holder, OldLine.HERB_ENDS_LOVE)


@final
class StuckOrb(Passive):
    def power_factor(self, holder: Pokemon, use: Use, power: i64) -> i64:
        suited = use.type == Type.GHOST or use.type == Type.DRAGON
        return 4915 if suited and holder.species.family == "giratina" else 4096

    def clings(self, holder: Pokemon) -> bool:
        return True


def gen4_items(dex: Dex) -> dict[str, Passive]:
    return {
        "brightpowder": Lens(0.9, blinds=True),
        "choiceband": LateChoice(Category.PHYSICAL),
        "choicescarf": LateChoice(),
        "choicespecs": LateChoice(Category.SPECIAL),
        "custapberry": HurryingBerry(Item.EDIBLE),
        "focussash": ReadySash(),
        "fullincense": LaggingFarBehind(),
        "griseousorb": StuckOrb(Item.FIXES_ABILITY),
        "kingsrock": ListedFlinch(dex, "kingsrock"),
        "laggingtail": LaggingFarBehind(),
        "laxincense": Lens(0.9, blinds=True),
        "lifeorb": MarkingLifeOrb(),
        "lightball": PowerLightBall(),
        "mentalherb": LoveHerb(),
        "quickclaw": Hurrying(),
        "razorfang": ListedFlinch(dex, "razorfang"),
        "widelens": Lens(1.1),
        "zoomlens": LateLens(1.2),
    }
