"""Items that work for as long as they are held."""

from typing import Final, final

from mypy_extensions import i64

from engine.lines import Line
from engine.mechanics import Mechanics
from engine.move import Use
from engine.narration import say
from engine.passive import INERT, Passive
from engine.pokemon import Pokemon
from engine.rules.abilities.offense import ExtraFlinch, KeenEdge, MoveChanger, SureAim
from engine.rules.abilities.retaliation import Thorns
from engine.rules.abilities.tempo import Lagging
from engine.rules.guards import makes_contact
from engine.rules.health import heal, heal_part, hurt_part
from engine.rules.holding import give_item, take_item
from engine.rules.items.berries import can_hurry
from engine.rules.names import Cause, Vol
from engine.rules.standing import will_move
from engine.rules.status import inflict
from engine.rules.traits import Ability, Flag, Item, Mark
from engine.terms import Category, Stat, Status, Type, type_number

TYPE_BOOSTERS: Final = {
    "blackbelt": "Fighting", "blackglasses": "Dark", "charcoal": "Fire", "dragonfang": "Dragon",
    "fairyfeather": "Fairy", "hardstone": "Rock", "magnet": "Electric", "metalcoat": "Steel",
    "miracleseed": "Grass", "mysticwater": "Water", "nevermeltice": "Ice", "oddincense": "Psychic",
    "poisonbarb": "Poison", "rockincense": "Rock", "roseincense": "Grass", "seaincense": "Water",
    "sharpbeak": "Flying", "silkscarf": "Normal", "silverpowder": "Bug", "softsand": "Ground",
    "spelltag": "Ghost", "twistedspoon": "Psychic", "waveincense": "Water",
}  # fmt: skip
_WEIGHTS: Final = (
    "machobrace",
    "poweranklet",
    "powerband",
    "powerbelt",
    "powerbracer",
    "powerlens",
    "powerweight",
)
_ANY_TYPE: Final = -1


@final
class TypeBooster(Passive):
    """With `owners`, only for those families or formes."""

    def __init__(self, types: i64, owners: tuple[str, ...] = (), bound_to: str = "", traits: i64 = 0) -> None:
        super().__init__(traits)
        self.types = types
        self.owners = owners
        self.bound_to = bound_to

    def power_factor(self, holder: Pokemon, use: Use, power: i64) -> i64:
        if not self.types >> use.type & 1:
            return 4096
        species = holder.own_species
        suited = (
            not self.owners
            or species.family in self.owners
            or (species.battle_only or species.id) in self.owners
        )
        return 4915 if suited else 4096


@final
class CategoryBooster(Passive):
    def __init__(self, category: i64) -> None:
        super().__init__()
        self.category = category

    def power_factor(self, holder: Pokemon, use: Use, power: i64) -> i64:
        return 4505 if use.category == self.category else 4096


@final
class Heirloom(Passive):
    """It doubles some stats of some families."""

    def __init__(self, stats: i64, owners: tuple[str, ...]) -> None:
        super().__init__()
        self.stats = stats
        self.owners = owners

    def defense_factor(self, holder: Pokemon, stat: i64) -> i64:
        family = holder.own_species.family
        suited = self.stats >> stat & 1 != 0 and family in self.owners
        return 8192 if suited and not (holder.transformed and family == "ditto") else 4096

    def attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return self.defense_factor(holder, Stat.ATK if use.category == Category.PHYSICAL else Stat.SPA)

    def speed_factor(self, holder: Pokemon) -> i64:
        return self.defense_factor(holder, Stat.SPE)


class ChoiceItem(Passive):
    def on_start(self, holder: Pokemon) -> None:
        holder.volatiles &= ~Vol.CHOICE_LOCK

    def modify_move(self, holder: Pokemon, use: Use) -> None:
        if not holder.volatiles & Vol.CHOICE_LOCK and not use.marks & Mark.BOUNCED:
            holder.put_volatile(Vol.CHOICE_LOCK, 0, 0, use.move.index)


@final
class ChoiceBand(ChoiceItem):
    def __init__(self, category: i64) -> None:
        super().__init__()
        self.category = category

    def attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return 6144 if use.category == self.category and not holder.volatiles & Vol.DYNAMAX else 4096


@final
class ChoiceScarf(ChoiceItem):
    def speed_factor(self, holder: Pokemon) -> i64:
        return 4096 if holder.volatiles & Vol.DYNAMAX else 6144


@final
class AssaultVest(Passive):
    def defense_factor(self, holder: Pokemon, stat: i64) -> i64:
        return 6144 if stat == Stat.SPD else 4096


@final
class Eviolite(Passive):
    def defense_factor(self, holder: Pokemon, stat: i64) -> i64:
        return 6144 if holder.own_species.evolves else 4096


@final
class Leftovers(Passive):
    """With `only_for`, it harms every other type."""

    def __init__(self, only_for: i64) -> None:
        super().__init__()
        self.only_for = only_for
        self.residual_rank = 5 * 32 + 4

    def on_residual(self, holder: Pokemon) -> None:
        if self.only_for and not holder.has_type(self.only_for):
            hurt_part(holder, 8, Line.HURT_BY_ITEM)
            return
        if holder.effective_ability.traits & Ability.RIPEN and not self.only_for:
            say(holder, Line.ABILITY_ACTS)
        heal_part(holder, 16, Line.HEALED_BY_ITEM)


@final
class StatusOrb(Passive):
    def __init__(self, status: i64) -> None:
        super().__init__()
        self.status = status
        self.residual_rank = 28 * 32 + 3

    def on_residual(self, holder: Pokemon) -> None:
        inflict(holder, self.status, holder, Cause.ITEM)


@final
class StickyBarb(Passive):
    def __init__(self) -> None:
        super().__init__()
        self.residual_rank = 28 * 32 + 3

    def on_residual(self, holder: Pokemon) -> None:
        hurt_part(holder, 8, Line.HURT_BY_ITEM)

    def on_hit(self, holder: Pokemon, use: Use) -> None:
        if use.user.item is INERT and makes_contact(use):
            give_item(use.user, take_item(holder, holder))


@final
class BrightPowder(Passive):
    def evasion_factor(self, holder: Pokemon, use: Use) -> i64:
        return 3686


@final
class ZoomLens(Passive):
    def accuracy_factor(self, holder: Pokemon, use: Use) -> i64:
        return 4096 if will_move(use.target) else 4915


@final
class ExpertBelt(Passive):
    def damage_factor(self, holder: Pokemon, use: Use) -> i64:
        return 4915 if use.effectiveness > 0 else 4096


class LifeOrb(Passive):
    def damage_factor(self, holder: Pokemon, use: Use) -> i64:
        return 5324

    def after_success(self, holder: Pokemon, use: Use) -> None:
        if use.category != Category.STATUS and not holder.side.dragged:
            hurt_part(holder, 10, Line.HURT_BY_LIFE_ORB)


@final
class ShellBell(Passive):
    def after_success(self, holder: Pokemon, use: Use) -> None:
        if use.total_damage and not holder.side.dragged:
            heal(holder, use.total_damage >> 3, Line.HEALED_BY_BELL)


@final
class FocusBand(Passive):
    def on_damage(self, holder: Pokemon, amount: i64, cause: i64) -> i64:
        if amount >= holder.hp and holder.battle.chance.odds(1, 10):
            say(holder, Line.ITEM_ACTS)
            return holder.hp - 1
        return amount


@final
class Leek(Passive):
    def crit_bonus(self, holder: Pokemon, use: Use) -> i64:
        return 2 if holder.own_species.family in ("farfetchd", "sirfetchd") else 0


@final
class Metronome(Passive):
    def on_start(self, holder: Pokemon) -> None:
        if not holder.volatiles & Vol.METRONOME:
            holder.put_volatile(Vol.METRONOME, 0, 0, 0)


@final
class PunchingGlove(Passive):
    def modify_move(self, holder: Pokemon, use: Use) -> None:
        if use.flags & Flag.PUNCH:
            use.flags &= ~Flag.CONTACT

    def power_factor(self, holder: Pokemon, use: Use, power: i64) -> i64:
        return 4506 if use.flags & Flag.PUNCH else 4096


@final
class QuickClaw(Passive):
    def precedence(self, holder: Pokemon, category: i64, so_far: i64) -> i64:
        if can_hurry(holder, category, so_far) and holder.battle.chance.odds(1, 5):
            say(holder, Line.ITEM_ACTS)
            return 1
        return so_far


@final
class Weight(Passive):
    def speed_factor(self, holder: Pokemon) -> i64:
        return 2048


@final
class UtilityUmbrella(Passive):
    def on_end(self, holder: Pokemon) -> None:
        holder.effective_ability.on_weather_change(holder, True)


def _bound(family: str) -> Passive:
    item = Passive()
    item.bound_to = family
    return item


def gear(mechanics: Mechanics) -> dict[str, Passive]:
    dragon: i64 = 1 << Type.DRAGON
    loaded_dice = MoveChanger(removed=Flag.MULTI_ACCURACY)
    loaded_dice.traits = Item.LOADED_DICE
    table: dict[str, Passive] = {
        "abilityshield": Passive(Item.ABILITY_SHIELD),
        "adamantcrystal": TypeBooster(dragon | 1 << Type.STEEL, ("dialga",), "dialga"),
        "adamantorb": TypeBooster(dragon | 1 << Type.STEEL, ("dialga",)),
        "assaultvest": AssaultVest(Item.ASSAULT_VEST),
        "bigroot": Passive(Item.BIG_ROOT),
        "bindingband": Passive(Item.BINDING_BAND),
        "blacksludge": Leftovers(Type.POISON),
        "brightpowder": BrightPowder(),
        "choiceband": ChoiceBand(Category.PHYSICAL),
        "choicescarf": ChoiceScarf(),
        "choicespecs": ChoiceBand(Category.SPECIAL),
        "clearamulet": Passive(Item.CLEAR_AMULET),
        "covertcloak": Passive(Item.COVERT_CLOAK),
        "deepseascale": Heirloom(1 << Stat.SPD, ("clamperl",)),
        "deepseatooth": Heirloom(1 << Stat.SPA, ("clamperl",)),
        "destinyknot": Passive(Item.DESTINY_KNOT),
        "eviolite": Eviolite(),
        "expertbelt": ExpertBelt(),
        "flameorb": StatusOrb(Status.BURN),
        "floatstone": Passive(),
        "focusband": FocusBand(),
        "fullincense": Lagging(),
        "gripclaw": Passive(Item.GRIP_CLAW),
        "griseouscore": TypeBooster(dragon | 1 << Type.GHOST, ("giratina",), "giratina"),
        "griseousorb": TypeBooster(
            dragon | 1 << Type.GHOST, ("giratina",), "giratina" if mechanics.griseous_orb_is_bound else ""
        ),
        "heavydutyboots": Passive(Item.BOOTS),
        "ironball": Weight(Item.IRON_BALL),
        "kingsrock": ExtraFlinch(),
        "laggingtail": Lagging(),
        "laxincense": BrightPowder(),
        "leek": Leek(),
        "leftovers": Leftovers(0),
        "lifeorb": LifeOrb(),
        "lightball": Heirloom(1 << Stat.ATK | 1 << Stat.SPA, ("pikachu",)),
        "lightclay": Passive(Item.LIGHT_CLAY),
        "loadeddice": loaded_dice,
        "lustrousglobe": TypeBooster(dragon | 1 << Type.WATER, ("palkia",), "palkia"),
        "lustrousorb": TypeBooster(dragon | 1 << Type.WATER, ("palkia",)),
        "metalpowder": Heirloom(1 << Stat.DEF, ("ditto",)),
        "metronome": Metronome(),
        "muscleband": CategoryBooster(Category.PHYSICAL),
        "protectivepads": Passive(Item.PADS),
        "punchingglove": PunchingGlove(),
        "quickclaw": QuickClaw(),
        "quickpowder": Heirloom(1 << Stat.SPE, ("ditto",)),
        "razorclaw": KeenEdge(),
        "razorfang": ExtraFlinch(),
        "ringtarget": Passive(Item.RING_TARGET),
        "rockyhelmet": Thorns(Item.ROCKY_HELMET, 6),
        "rustedshield": _bound("zamazenta"),
        "rustedsword": _bound("zacian"),
        "safetygoggles": Passive(Item.GOGGLES),
        "scopelens": KeenEdge(),
        "shedshell": Passive(Item.SHED_SHELL),
        "shellbell": ShellBell(),
        "souldew": TypeBooster(dragon | 1 << Type.PSYCHIC, ("latias", "latios")),
        "stickybarb": StickyBarb(),
        "terrainextender": Passive(Item.TERRAIN_EXTENDER),
        "thickclub": Heirloom(1 << Stat.ATK, ("cubone", "marowak")),
        "toxicorb": StatusOrb(Status.TOXIC),
        "utilityumbrella": UtilityUmbrella(Item.UMBRELLA),
        "widelens": SureAim(4505),
        "wiseglasses": CategoryBooster(Category.SPECIAL),
        "zoomlens": ZoomLens(),
    }
    for key, kind in TYPE_BOOSTERS.items():
        table[key] = TypeBooster(1 << type_number(kind))
    for key in _WEIGHTS:
        table[key] = Weight()
    for key in ("cornerstone", "hearthflame", "wellspring"):
        table[f"{key}mask"] = TypeBooster(_ANY_TYPE, (f"ogerpon{key}",), "ogerpon", Item.PERSONAL)
    return table
