"""Abilities that weaken, absorb or stop the foe's moves."""

from typing import final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Target, Use
from engine.narration import say
from engine.passive import Passive
from engine.pokemon import Pokemon
from engine.rules.boosts import boost_self
from engine.rules.health import heal_part, hurt_part
from engine.rules.matchup import effectiveness, reaches
from engine.rules.names import Cause, Terrain, Timer, Vol, Weather
from engine.rules.standing import is_snowing, weather_for
from engine.rules.traits import Ability, Flag
from engine.terms import Boost, Category, Outcome, Stat, Type


class Absorb(Passive):
    """Moves of one type raise its stages or, with none given, heal it."""

    def __init__(self, kind: i64, boosts: i64 = 0) -> None:
        super().__init__()
        self.kind = kind
        self.boosts = boosts

    def absorbs(self, holder: Pokemon, use: Use) -> bool:
        if use.type != self.kind:
            return False
        if self.boosts:
            boost_self(holder, self.boosts)
        else:
            heal_part(holder, 4, Line.HEALED_BY_ABSORBING)
        return True


@final
class DrySkin(Absorb):
    def foe_power_factor(self, holder: Pokemon, use: Use) -> i64:
        return 5120 if use.type == Type.FIRE else 4096

    def on_weather(self, holder: Pokemon) -> None:
        if weather_for(holder) == Weather.RAIN:
            heal_part(holder, 8, Line.HEALED_BY_ABILITY)
        elif weather_for(holder) == Weather.SUN:
            hurt_part(holder, 8, Line.HURT_BY_ABILITY)


class FlashFire(Passive):
    def absorbs(self, holder: Pokemon, use: Use) -> bool:
        if use.type == Type.FIRE:
            if not holder.volatiles & Vol.ABILITY_ACTIVE:
                say(holder, Line.ABILITY_STARTS)
            holder.put_volatile(Vol.ABILITY_ACTIVE, 0, 0, 0)
        return use.type == Type.FIRE

    def attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return 6144 if use.type == Type.FIRE and holder.volatiles & Vol.ABILITY_ACTIVE else 4096

    def on_end(self, holder: Pokemon) -> None:
        if holder.volatiles & Vol.ABILITY_ACTIVE and holder.hp:
            say(holder, Line.FLASH_FIRE_ENDS)
        holder.volatiles &= ~Vol.ABILITY_ACTIVE


@final
class WindRider(Passive):
    def absorbs(self, holder: Pokemon, use: Use) -> bool:
        if use.flags & Flag.WIND:
            boost_self(holder, Boost.ATK)
        return use.flags & Flag.WIND != 0

    def on_start(self, holder: Pokemon) -> None:
        if holder.side.timers & Timer.TAILWIND:
            boost_self(holder, Boost.ATK)

    def on_tailwind(self, holder: Pokemon) -> None:
        boost_self(holder, Boost.ATK)


@final
class FlagProof(Passive):
    def __init__(self, flag: i64) -> None:
        super().__init__()
        self.flag = flag

    def absorbs(self, holder: Pokemon, use: Use) -> bool:
        return use.flags & self.flag != 0


@final
class GoodAsGold(Passive):
    def absorbs(self, holder: Pokemon, use: Use) -> bool:
        return use.category == Category.STATUS


class WonderGuard(Passive):
    def absorbs(self, holder: Pokemon, use: Use) -> bool:
        if use.category == Category.STATUS or use.type == Type.TYPELESS:
            return False
        return effectiveness(use) <= 0 or not reaches(use)


@final
class Sturdy(Passive):
    def absorbs(self, holder: Pokemon, use: Use) -> bool:
        return use.flags & Flag.OHKO != 0

    def on_damage(self, holder: Pokemon, amount: i64, cause: i64) -> i64:
        struck = cause == Cause.MOVE or cause == Cause.CONFUSION
        if struck and holder.hp == holder.max_hp and amount >= holder.hp:
            say(holder, Line.ABILITY)
            return holder.hp - 1
        return amount


@final
class Dazzling(Passive):
    def forbids(self, holder: Pokemon, use: Use) -> bool:
        aimed = use.aim <= Target.SPREAD or use.move.id in ("perishsong", "flowershield")
        return aimed and use.priority > 0 and holder.hp > 0


@final
class ThickFat(Passive):
    def foe_attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return 2048 if use.type == Type.FIRE or use.type == Type.ICE else 4096


@final
class Heatproof(Passive):
    def foe_attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return (
            2048 if use.type == Type.FIRE and holder.battle.rules.mechanics.heatproof_halves_attack else 4096
        )

    def foe_power_factor(self, holder: Pokemon, use: Use) -> i64:
        return (
            2048
            if use.type == Type.FIRE and not holder.battle.rules.mechanics.heatproof_halves_attack
            else 4096
        )

    def on_damage(self, holder: Pokemon, amount: i64, cause: i64) -> i64:
        return max(amount >> 1, 1) if cause == Cause.BURN else amount


@final
class Filter(Passive):
    def taken_factor(self, holder: Pokemon, use: Use) -> i64:
        return 3072 if use.effectiveness > 0 else 4096


@final
class Fluffy(Passive):
    def taken_factor(self, holder: Pokemon, use: Use) -> i64:
        factor: i64 = 8192 if use.type == Type.FIRE else 4096
        return factor >> 1 if use.flags & Flag.CONTACT else factor


@final
class IceScales(Passive):
    def taken_factor(self, holder: Pokemon, use: Use) -> i64:
        return 2048 if use.category == Category.SPECIAL else 4096


@final
class Multiscale(Passive):
    def taken_factor(self, holder: Pokemon, use: Use) -> i64:
        return 2048 if holder.hp >= holder.max_hp else 4096


@final
class PunkRock(Passive):
    def power_factor(self, holder: Pokemon, use: Use, power: i64) -> i64:
        return 5325 if use.flags & Flag.SOUND else 4096

    def taken_factor(self, holder: Pokemon, use: Use) -> i64:
        return 2048 if use.flags & Flag.SOUND else 4096


@final
class FurCoat(Passive):
    def defense_factor(self, holder: Pokemon, stat: i64) -> i64:
        return 8192 if stat == Stat.DEF else 4096


@final
class GrassPelt(Passive):
    def defense_factor(self, holder: Pokemon, stat: i64) -> i64:
        return 6144 if stat == Stat.DEF and holder.battle.terrain == Terrain.GRASSY else 4096


@final
class MarvelScale(Passive):
    def defense_factor(self, holder: Pokemon, stat: i64) -> i64:
        return 6144 if stat == Stat.DEF and holder.status else 4096


@final
class SandVeil(Passive):
    def evasion_factor(self, holder: Pokemon, use: Use) -> i64:
        return 3277 if holder.battle.live_weather == Weather.SAND else 4096


@final
class SnowCloak(Passive):
    def evasion_factor(self, holder: Pokemon, use: Use) -> i64:
        return 3277 if is_snowing(holder.battle) else 4096


@final
class TangledFeet(Passive):
    def evasion_factor(self, holder: Pokemon, use: Use) -> i64:
        return 2048 if holder.volatiles & Vol.CONFUSION else 4096


@final
class PoisonHeal(Passive):
    def on_damage(self, holder: Pokemon, amount: i64, cause: i64) -> i64:
        if cause != Cause.POISON:
            return amount
        heal_part(holder, 8, Line.HEALED_BY_ABILITY)
        return Outcome.FAILED


@final
class RockHead(Passive):
    def on_damage(self, holder: Pokemon, amount: i64, cause: i64) -> i64:
        return i64(Outcome.FAILED) if cause == Cause.RECOIL else amount


class StickyHold(Passive):
    def keeps_item(self, holder: Pokemon, taker: Pokemon) -> bool:
        return holder.hp > 0 and holder.item.id != "stickybarb" and self.holds_against(holder, taker)

    def holds_against(self, holder: Pokemon, taker: Pokemon) -> bool:
        holds = taker is not holder or holder.battle.use.move.id == "knockoff"
        if holds:
            say(holder, Line.ABILITY_ACTS)
        return holds


def defense_abilities() -> dict[str, Passive]:
    return {
        "armortail": Dazzling(),
        "battlearmor": Passive(Ability.NO_CRITS),
        "bulletproof": FlagProof(Flag.BULLET),
        "damp": Passive(Ability.DAMP),
        "dazzling": Dazzling(),
        "dryskin": DrySkin(Type.WATER),
        "eartheater": Absorb(Type.GROUND),
        "filter": Filter(),
        "flashfire": FlashFire(),
        "fluffy": Fluffy(),
        "furcoat": FurCoat(),
        "goodasgold": GoodAsGold(),
        "grasspelt": GrassPelt(),
        "heatproof": Heatproof(),
        # `weight_of` knows these two by id.
        "heavymetal": Passive(),
        "lightmetal": Passive(),
        "icescales": IceScales(),
        "levitate": Passive(Ability.LEVITATE),
        "lightningrod": Absorb(Type.ELECTRIC, Boost.SPA),
        "liquidooze": Passive(Ability.LIQUID_OOZE),
        "magicbounce": Passive(Ability.MAGIC_BOUNCE),
        "magicguard": Passive(Ability.MAGIC_GUARD),
        "marvelscale": MarvelScale(),
        "motordrive": Absorb(Type.ELECTRIC, Boost.SPE),
        "multiscale": Multiscale(),
        "overcoat": Passive(Ability.SAND_PROOF | Ability.HAIL_PROOF | Ability.POWDER_PROOF),
        "poisonheal": PoisonHeal(),
        "pressure": Passive(Ability.PRESSURE),
        "prismarmor": Filter(),
        "punkrock": PunkRock(),
        "queenlymajesty": Dazzling(),
        "rockhead": RockHead(),
        "sandveil": SandVeil(Ability.SAND_PROOF),
        "sapsipper": Absorb(Type.GRASS, Boost.ATK),
        "shadowshield": Multiscale(),
        "shellarmor": Passive(Ability.NO_CRITS),
        "shielddust": Passive(Ability.SHIELD_DUST),
        "snowcloak": SnowCloak(Ability.HAIL_PROOF),
        "solidrock": Filter(),
        "soundproof": FlagProof(Flag.SOUND),
        "stickyhold": StickyHold(Ability.STICKY_HOLD),
        "stormdrain": Absorb(Type.WATER, Boost.SPA),
        "sturdy": Sturdy(),
        "suctioncups": Passive(Ability.ROOTED),
        "tabletsofruin": Passive(Ability.RUINS_ATK),
        "tangledfeet": TangledFeet(),
        "terashell": Passive(Ability.TERA_SHELL),
        "thickfat": ThickFat(),
        "unaware": Passive(Ability.UNAWARE),
        "vesselofruin": Passive(Ability.RUINS_SPA),
        "voltabsorb": Absorb(Type.ELECTRIC),
        "waterabsorb": Absorb(Type.WATER),
        "wellbakedbody": Absorb(Type.FIRE, 2 * Boost.DEF),
        "windrider": WindRider(),
        "wonderguard": WonderGuard(),
        "wonderskin": Passive(Ability.WONDER_SKIN),
    }
