"""Abilities that change the holder's forme or type."""

from typing import Final, final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Use
from engine.narration import say
from engine.passive import Passive
from engine.pokemon import Past, Pokemon
from engine.rules.boosts import boost
from engine.rules.formes import change_details, change_forme, change_forme_for_good
from engine.rules.health import hurt_by_foe_ability, hurt_part
from engine.rules.moves.adaptive import terrain_type
from engine.rules.names import Cause, Vol, Weather
from engine.rules.standing import at_most, hideout, is_snowing, set_types, weather_for
from engine.rules.status import inflict
from engine.rules.traits import Ability
from engine.terms import Boost, Category, Stat, Status

_LATE: Final = 29 * 32 + 7

_DISGUISED: Final = ("mimikyu", "mimikyutotem")


class Shifter(Passive):
    """It belongs to one family, and looks at the holder at the end of each turn."""

    def __init__(self, family: str, entry_priority: i64 = 0) -> None:
        super().__init__()
        self.family = family
        self.entry_priority = entry_priority
        self.residual_rank = _LATE

    def suits(self, holder: Pokemon) -> bool:
        return holder.own_species.family == self.family and not holder.transformed and holder.hp > 0


def take_forme(holder: Pokemon, key: str, line: str = Line.FORME_BY_ABILITY) -> None:
    if holder.species.id != key:
        change_forme(holder, key, line)


class Disguise(Passive):
    """Its state is whether it has just been hit."""

    def shields(self, holder: Pokemon, use: Use) -> bool:
        return holder.species.id in _DISGUISED

    def on_damage(self, holder: Pokemon, amount: i64, cause: i64) -> i64:
        if (cause != Cause.MOVE and cause != Cause.CONFUSION) or holder.species.id not in _DISGUISED:
            return amount
        say(holder, Line.ABILITY_ACTS)
        holder.ability_state = 1
        return 0

    def on_update(self, holder: Pokemon) -> None:
        if holder.ability_state and holder.species.id in _DISGUISED:
            change_details(holder, holder.species.id.replace("mimikyu", "mimikyubusted"))
            if holder.battle.rules.mechanics.fainting_reverts_formes:
                holder.past |= Past.FORME_REVERTS
            self.pay(holder)

    def pay(self, holder: Pokemon) -> None:
        hurt_part(holder, 8, Line.HURT_BY_DISGUISE)


@final
class IceFace(Passive):
    """Its state is whether it has just been hit."""

    def __init__(self) -> None:
        super().__init__()
        self.entry_priority = -2

    def shields(self, holder: Pokemon, use: Use) -> bool:
        return use.category == Category.PHYSICAL and holder.species.id == "eiscue"

    def on_damage(self, holder: Pokemon, amount: i64, cause: i64) -> i64:
        if cause != Cause.MOVE or not self.shields(holder, holder.battle.use):
            return amount
        say(holder, Line.ABILITY_ACTS)
        holder.ability_state = 1
        return 0

    def on_update(self, holder: Pokemon) -> None:
        if holder.ability_state and holder.species.id == "eiscue":
            change_details(holder, "eiscuenoice")

    def on_start(self, holder: Pokemon) -> None:
        if is_snowing(holder.battle) and holder.species.id == "eiscuenoice":
            holder.ability_state = 0
            say(holder, Line.ABILITY_ACTS)
            change_details(holder, "eiscue")

    def on_weather_change(self, holder: Pokemon, unmasked: bool) -> None:
        if holder.hp and not unmasked:
            self.on_start(holder)


class FlowerGift(Shifter):
    def on_start(self, holder: Pokemon) -> None:
        if self.suits(holder):
            forme = "cherrimsunshine" if weather_for(holder) == Weather.SUN else "cherrim"
            take_forme(holder, forme, Line.FORME_BY_ABILITY_ALOUD)

    def on_weather_change(self, holder: Pokemon, unmasked: bool) -> None:
        self.on_start(holder)

    def attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return self.defense_factor(holder, Stat.SPD) if use.category == Category.PHYSICAL else i64(4096)

    def defense_factor(self, holder: Pokemon, stat: i64) -> i64:
        in_bloom = holder.own_species.family == self.family and weather_for(holder) == Weather.SUN
        return 6144 if in_bloom and stat == Stat.SPD else 4096


@final
class GulpMissile(Passive):
    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        attacker, forme = use.user, holder.species.id
        if not attacker.hp or not attacker.in_play or hideout(holder):
            return
        if forme in ("cramorantgulping", "cramorantgorging"):
            hurt_by_foe_ability(attacker, attacker.base_max_hp >> 2)
            if forme == "cramorantgulping":
                boost(attacker, -Boost.DEF, holder, Cause.OTHER)
            else:
                inflict(attacker, Status.PARALYSIS, holder)
            change_forme(holder, "cramorant", Line.NEW_FORME)


@final
class HungerSwitch(Shifter):
    def on_residual(self, holder: Pokemon) -> None:
        if holder.species.family == self.family and not holder.tera:
            take_forme(holder, "morpekohangry" if holder.species.id == "morpeko" else "morpeko")


@final
class Mimicry(Shifter):
    def on_start(self, holder: Pokemon) -> None:
        types = terrain_type(holder.battle.terrain) if holder.battle.terrain else holder.own_species.types
        if holder.live_types != types and set_types(holder, types):
            say(
                holder,
                Line.TYPES_BY_ABILITY
                if holder.battle.terrain or holder.transformed
                else Line.OWN_TYPES_AGAIN,
            )

    def on_terrain_change(self, holder: Pokemon) -> None:
        self.on_start(holder)


@final
class PowerConstruct(Shifter):
    def on_residual(self, holder: Pokemon) -> None:
        if self.suits(holder) and at_most(holder, 2) and holder.species.id != "zygardecomplete":
            say(holder, Line.ABILITY_ACTS)
            change_forme_for_good(holder, "zygardecomplete")
            holder.past |= Past.FORME_REVERTS


@final
class Schooling(Shifter):
    def on_start(self, holder: Pokemon) -> None:
        if self.suits(holder) and holder.build.level >= 20:
            take_forme(holder, "wishiwashi" if at_most(holder, 4) else "wishiwashischool")

    def on_residual(self, holder: Pokemon) -> None:
        self.on_start(holder)


@final
class ShieldsDown(Shifter):
    def on_start(self, holder: Pokemon) -> None:
        if self.suits(holder):
            take_forme(holder, holder.build.species.id if at_most(holder, 2) else "miniormeteor")

    def on_residual(self, holder: Pokemon) -> None:
        self.on_start(holder)

    def blocks_status(self, holder: Pokemon, status: i64, source: Pokemon, cause: i64) -> bool:
        return holder.species.id == "miniormeteor" and not holder.transformed

    def blocks_volatile(self, holder: Pokemon, volatile: i64) -> bool:
        return volatile == Vol.YAWN and self.blocks_status(holder, Status.SLEEP, holder, Cause.YAWN)


class StanceChange(Shifter):
    def modify_move(self, holder: Pokemon, use: Use) -> None:
        if self.suits(holder) and (use.category != Category.STATUS or use.move.id == "kingsshield"):
            take_forme(holder, "aegislash" if use.category == Category.STATUS else "aegislashblade")


@final
class TeraShift(Shifter):
    def on_entry(self, holder: Pokemon) -> None:
        if self.suits(holder) and holder.species.id != "terapagosterastal":
            say(holder, Line.ABILITY_ACTS)
            change_forme_for_good(holder, "terapagosterastal")


@final
class ZenMode(Shifter):
    def on_residual(self, holder: Pokemon) -> None:
        if not self.suits(holder):
            return
        if not at_most(holder, 2):
            self._calm_down(holder, Line.NEW_FORME)
        elif not holder.species.battle_only:
            holder.put_volatile(Vol.ABILITY_ACTIVE, 0, 0, 0)
            change_forme(holder, holder.species.id + "zen", Line.NEW_FORME)

    def on_end(self, holder: Pokemon) -> None:
        self._calm_down(holder, Line.FORME_BY_ABILITY_SILENTLY)

    def _calm_down(self, holder: Pokemon, line: str) -> None:
        holder.volatiles &= ~Vol.ABILITY_ACTIVE
        if self.suits(holder) and holder.species.battle_only:
            change_forme(holder, holder.species.battle_only, line)


@final
class ZeroToHero(Shifter):
    def on_switch_out(self, holder: Pokemon) -> None:
        if self.suits(holder) and holder.species.id != "palafinhero":
            change_forme_for_good(holder, "palafinhero")


def shape_abilities() -> dict[str, Passive]:
    return {
        "disguise": Disguise(),
        "flowergift": FlowerGift("cherrim", -2),
        "gulpmissile": GulpMissile(Ability.GULP_MISSILE),
        "hungerswitch": HungerSwitch("morpeko"),
        "iceface": IceFace(),
        "mimicry": Mimicry("", -1),
        "powerconstruct": PowerConstruct("zygarde"),
        "schooling": Schooling("wishiwashi", -1),
        "shieldsdown": ShieldsDown("minior", -1),
        "stancechange": StanceChange("aegislash"),
        "terashift": TeraShift("terapagos", 2),
        "zenmode": ZenMode("darmanitan"),
        "zerotohero": ZeroToHero("palafin"),
    }
