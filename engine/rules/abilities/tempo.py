"""Abilities that decide who moves first, and who may leave."""

from typing import final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Use
from engine.narration import say
from engine.passive import Passive
from engine.pokemon import Pokemon
from engine.rules.names import Terrain, Vol, Weather
from engine.rules.standing import grounded, weather_for
from engine.rules.traits import Ability, Flag
from engine.terms import Category, Type


@final
class WeatherSpeed(Passive):
    def __init__(self, weathers: i64, traits: i64 = 0) -> None:
        super().__init__(traits)
        self.weathers = weathers

    def speed_factor(self, holder: Pokemon) -> i64:
        return 8192 if self.weathers >> weather_for(holder) & 1 else 4096


@final
class SurgeSurfer(Passive):
    def speed_factor(self, holder: Pokemon) -> i64:
        return 8192 if holder.battle.terrain == Terrain.ELECTRIC else 4096


@final
class QuickFeet(Passive):
    def speed_factor(self, holder: Pokemon) -> i64:
        return 6144 if holder.status else 4096


@final
class Unburden(Passive):
    def speed_factor(self, holder: Pokemon) -> i64:
        return 8192 if holder.volatiles & Vol.ABILITY_ACTIVE and not holder.item.index else 4096

    def on_end(self, holder: Pokemon) -> None:
        holder.volatiles &= ~Vol.ABILITY_ACTIVE


class SlowStart(Passive):
    """Its state is the turns left."""

    def on_start(self, holder: Pokemon) -> None:
        holder.ability_state = 5
        say(holder, Line.ABILITY_STARTS)

    def on_end(self, holder: Pokemon) -> None:
        if not holder.hp:
            say(holder, Line.ABILITY_ENDS_SILENTLY)

    def on_residual(self, holder: Pokemon) -> None:
        if holder.turns_active and holder.ability_state:
            holder.ability_state -= 1
            if not holder.ability_state:
                say(holder, Line.ABILITY_ENDS)

    def speed_factor(self, holder: Pokemon) -> i64:
        return 2048 if holder.ability_state else 4096

    def attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return 2048 if holder.ability_state and use.category == Category.PHYSICAL else 4096


@final
class GaleWings(Passive):
    def priority_bonus(self, holder: Pokemon, move_type: i64, category: i64, flags: i64) -> i64:
        return 1 if move_type == Type.FLYING and holder.hp == holder.max_hp else 0


@final
class Prankster(Passive):
    def priority_bonus(self, holder: Pokemon, move_type: i64, category: i64, flags: i64) -> i64:
        return 1 if category == Category.STATUS else 0


@final
class Triage(Passive):
    def priority_bonus(self, holder: Pokemon, move_type: i64, category: i64, flags: i64) -> i64:
        return 3 if flags & Flag.HEAL else 0


@final
class Lagging(Passive):
    """Stall, Lagging Tail and Full Incense."""

    def precedence(self, holder: Pokemon, category: i64, so_far: i64) -> i64:
        return so_far if so_far else i64(-1)


@final
class MyceliumMight(Passive):
    def precedence(self, holder: Pokemon, category: i64, so_far: i64) -> i64:
        return i64(-1) if category == Category.STATUS else so_far

    def modify_move(self, holder: Pokemon, use: Use) -> None:
        if use.category == Category.STATUS:
            use.flags |= Flag.IGNORE_ABILITY


@final
class QuickDraw(Passive):
    def precedence(self, holder: Pokemon, category: i64, so_far: i64) -> i64:
        if category == Category.STATUS or not holder.battle.chance.odds(3, 10):
            return so_far
        say(holder, Line.ABILITY_ACTS)
        return 1


@final
class ArenaTrap(Passive):
    def traps(self, holder: Pokemon, foe: Pokemon) -> bool:
        return grounded(foe)


@final
class MagnetPull(Passive):
    def traps(self, holder: Pokemon, foe: Pokemon) -> bool:
        return foe.has_type(Type.STEEL)


@final
class ShadowTag(Passive):
    def traps(self, holder: Pokemon, foe: Pokemon) -> bool:
        return foe.live_ability is not self


def tempo_abilities() -> dict[str, Passive]:
    return {
        "arenatrap": ArenaTrap(),
        "chlorophyll": WeatherSpeed(1 << Weather.SUN),
        "galewings": GaleWings(),
        "magnetpull": MagnetPull(),
        "myceliummight": MyceliumMight(),
        "prankster": Prankster(Ability.PRANKSTER),
        "quickdraw": QuickDraw(),
        "quickfeet": QuickFeet(Ability.QUICK_FEET),
        "sandrush": WeatherSpeed(1 << Weather.SAND, Ability.SAND_PROOF),
        "shadowtag": ShadowTag(),
        "slowstart": SlowStart(),
        "slushrush": WeatherSpeed(1 << Weather.HAIL | 1 << Weather.SNOW),
        "stall": Lagging(),
        "surgesurfer": SurgeSurfer(),
        "swiftswim": WeatherSpeed(1 << Weather.RAIN),
        "triage": Triage(),
        "unburden": Unburden(Ability.UNBURDEN),
    }
