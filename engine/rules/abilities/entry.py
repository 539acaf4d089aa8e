"""Abilities that act as the holder comes or goes."""

from typing import final

from mypy_extensions import i64

from engine.lines import Line
from engine.mechanics import Mechanics
from engine.move import Use
from engine.narration import say
from engine.passive import Passive
from engine.pokemon import Past, Pokemon
from engine.rules.boosts import boost, boost_self
from engine.rules.field import (
    SCREENS,
    clear_terrain,
    clear_weather,
    end_timers,
    set_terrain,
    set_weather,
    weather_changed,
)
from engine.rules.formes import break_illusion, set_ability, start_ability, transform
from engine.rules.health import restore
from engine.rules.names import WEATHER_NAMES, Cause, Terrain, Vol, Weather
from engine.rules.standing import ENDING, foe_of, refresh, weather_for, will_move
from engine.rules.stats import best_stat, boosted_stat
from engine.rules.status import cure
from engine.rules.traits import Ability, Item
from engine.rules.volatiles import add_volatile, remove_volatile
from engine.terms import Boost, Category, Outcome, Stat, stages


class WeatherSetter(Passive):
    def __init__(self, weather: i64) -> None:
        super().__init__()
        self.weather = weather

    def on_start(self, holder: Pokemon) -> None:
        # One that is about to revert leaves the weather to its primal forme.
        if not (holder.item.traits & Item.PRIMAL_ORB and holder.item.bound_to == holder.species.id):
            set_weather(holder, self.weather, Line.WEATHER_BY_ABILITY)


@final
class OrichalcumPulse(WeatherSetter):
    def on_start(self, holder: Pokemon) -> None:
        if set_weather(holder, self.weather, Line.WEATHER_BY_ABILITY):
            say(holder, Line.PULSE_BRINGS_SUN)
        elif holder.battle.live_weather:
            say(holder, Line.ABILITY_ACTS)

    def attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return 5461 if use.category == Category.PHYSICAL and weather_for(holder) == Weather.SUN else 4096


class TerrainSetter(Passive):
    def __init__(self, terrain: i64) -> None:
        super().__init__()
        self.terrain = terrain

    def on_start(self, holder: Pokemon) -> None:
        set_terrain(holder, self.terrain, Line.TERRAIN_BY_ABILITY)


@final
class HadronEngine(TerrainSetter):
    def on_start(self, holder: Pokemon) -> None:
        if not set_terrain(holder, self.terrain, Line.TERRAIN_BY_ABILITY):
            say(holder, Line.ABILITY_ACTS)

    def attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return (
            5461 if use.category == Category.SPECIAL and holder.battle.terrain == Terrain.ELECTRIC else 4096
        )


class CloudNine(Passive):
    def on_entry(self, holder: Pokemon) -> None:
        say(holder, Line.ABILITY)
        self.on_start(holder)

    def on_start(self, holder: Pokemon) -> None:
        holder.ability_state = 0
        weather_changed(holder.battle, True)

    def on_end(self, holder: Pokemon) -> None:
        holder.ability_state = ENDING
        weather_changed(holder.battle, True)


@final
class EntryBoost(Passive):
    def __init__(self, boosts: i64, once: bool) -> None:
        super().__init__()
        self.boosts = boosts
        self.once = once

    def on_start(self, holder: Pokemon) -> None:
        if not self.once or _first_time(holder):
            boost_self(holder, self.boosts)


def _first_time(holder: Pokemon) -> bool:
    fresh = not holder.past & Past.ABILITY_SPENT
    holder.past |= Past.ABILITY_SPENT
    return fresh


@final
class EmbodyAspect(Passive):
    """Its state is whether it has acted since the holder came in."""

    def __init__(self, boosts: i64) -> None:
        super().__init__()
        self.boosts = boosts

    def on_start(self, holder: Pokemon) -> None:
        if holder.tera and not holder.ability_state:
            holder.ability_state = 1
            boost_self(holder, self.boosts)

    def recall(self, holder: Pokemon) -> None:
        holder.ability_state = 1


class Intimidate(Passive):
    def on_start(self, holder: Pokemon) -> None:
        if foe_of(holder).hp:
            say(holder, Line.ABILITY_MOVES_STAGES)
        _lower_foe(holder, -Boost.ATK, Cause.INTIMIDATE)


def _lower_foe(holder: Pokemon, drops: i64, cause: i64) -> None:
    foe = foe_of(holder)
    if foe.volatiles & Vol.SUBSTITUTE:
        say(foe, Line.IMMUNE)
    else:
        boost(foe, drops, holder, cause)


@final
class SupersweetSyrup(Passive):
    def on_start(self, holder: Pokemon) -> None:
        if _first_time(holder):
            say(holder, Line.ABILITY)
            _lower_foe(holder, -Boost.EVASION, Cause.OTHER)


class Download(Passive):
    def on_start(self, holder: Pokemon) -> None:
        foe = foe_of(holder)
        if foe.hp:
            sturdier = boosted_stat(foe, Stat.DEF) >= boosted_stat(foe, Stat.SPD)
            boost_self(holder, Boost.SPA if sturdier else Boost.ATK)


@final
class Illusion(Passive):
    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        break_illusion(holder)

    def on_end(self, holder: Pokemon) -> None:
        # One that faints takes its disguise with it.
        if holder.hp:
            break_illusion(holder)
        holder.illusion = -1


@final
class Imposter(Passive):
    def on_entry(self, holder: Pokemon) -> None:
        transform(holder, foe_of(holder), Line.IMPERSONATES)


@final
class NeutralizingGas(Passive):
    def __init__(self) -> None:
        super().__init__(Ability.GAS)
        self.entry_priority = 2

    def on_entry(self, holder: Pokemon) -> None:
        say(holder, Line.ABILITY)
        if foe_of(holder).live_item.traits & Item.ABILITY_SHIELD:
            say(foe_of(holder), Line.SHIELDED)
        else:
            break_illusion(foe_of(holder))

    def on_end(self, holder: Pokemon) -> None:
        foe = foe_of(holder)
        if holder.transformed or foe.live_ability.traits & Ability.GAS:
            return
        say(holder, Line.GAS_CLEARS)
        if holder.ability_state == ENDING:
            return
        holder.ability_state = ENDING
        refresh(holder.battle)
        if (
            not foe.ability.traits & Ability.CANNOT_SUPPRESS
            and not foe.live_item.traits & Item.ABILITY_SHIELD
        ):
            start_ability(foe)


@final
class NaturalCure(Passive):
    def on_switch_out(self, holder: Pokemon) -> None:
        cure(holder, Line.CURED_NATURALLY)


@final
class Regenerator(Passive):
    def on_switch_out(self, holder: Pokemon) -> None:
        restore(holder, holder.base_max_hp // 3)


@final
class Paradox(Passive):
    """Protosynthesis, or with `by_terrain` Quark Drive."""

    def __init__(self, by_terrain: bool) -> None:
        super().__init__()
        self.by_terrain = by_terrain
        self.entry_priority = -2

    def is_powered(self, holder: Pokemon) -> bool:
        battle = holder.battle
        if self.by_terrain:
            return battle.terrain == Terrain.ELECTRIC
        return battle.live_weather == Weather.SUN and not battle.primal

    def activate(self, holder: Pokemon, by_booster: i64) -> None:
        if holder.hp and not holder.volatiles & Vol.ABILITY_ACTIVE:
            holder.put_volatile(Vol.ABILITY_ACTIVE, 0, by_booster, best_stat(holder, True))
            say(
                holder,
                Line.ACTIVATES_BY_ITEM if by_booster else Line.ACTIVATES,
                stages(holder.tag(Vol.ABILITY_ACTIVE), 1),
            )

    def on_start(self, holder: Pokemon) -> None:
        if self.is_powered(holder):
            self.activate(holder, 0)
        elif not holder.count(Vol.ABILITY_ACTIVE):
            if holder.volatiles & Vol.ABILITY_ACTIVE and holder.hp:
                say(holder, Line.ABILITY_ENDS)
            holder.volatiles &= ~Vol.ABILITY_ACTIVE

    def on_weather_change(self, holder: Pokemon, unmasked: bool) -> None:
        if not self.by_terrain:
            self.on_start(holder)

    def on_terrain_change(self, holder: Pokemon) -> None:
        if self.by_terrain:
            self.on_start(holder)

    def on_end(self, holder: Pokemon) -> None:
        holder.volatiles &= ~Vol.ABILITY_ACTIVE
        say(holder, Line.ABILITY_ENDS_SILENTLY)

    def attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return self.defense_factor(holder, Stat.ATK if use.category == Category.PHYSICAL else Stat.SPA)

    def defense_factor(self, holder: Pokemon, stat: i64) -> i64:
        return (
            5325 if holder.volatiles & Vol.ABILITY_ACTIVE and holder.tag(Vol.ABILITY_ACTIVE) == stat else 4096
        )

    def speed_factor(self, holder: Pokemon) -> i64:
        return (
            6144
            if holder.volatiles & Vol.ABILITY_ACTIVE and holder.tag(Vol.ABILITY_ACTIVE) == Stat.SPE
            else 4096
        )


@final
class ScreenCleaner(Passive):
    def on_start(self, holder: Pokemon) -> None:
        if (holder.side.timers | holder.side.foe.timers) & SCREENS:
            say(holder, Line.ABILITY_ACTS)
            end_timers(holder.side, SCREENS)
            end_timers(holder.side.foe, SCREENS)


@final
class TeraformZero(Passive):
    def on_tera(self, holder: Pokemon) -> None:
        if (
            holder.own_species.id == "terapagosstellar"
            and holder.battle.weather | holder.battle.primal | holder.battle.terrain
        ):
            say(holder, Line.ABILITY)
            clear_weather(holder.battle)
            clear_terrain(holder.battle)


class Trace(Passive):
    """Its state is whether it is looking for an ability to copy."""

    def on_start(self, holder: Pokemon) -> None:
        self.recall(holder)
        if not holder.ability_state:
            say(holder, Line.SHIELDED)
        self.on_update(holder)

    def recall(self, holder: Pokemon) -> None:
        holder.ability_state = 0 if holder.live_item.traits & Item.ABILITY_SHIELD else 1

    def on_update(self, holder: Pokemon) -> None:
        foe = foe_of(holder)
        if holder.ability_state and foe.hp and not foe.ability.traits & Ability.NO_TRACE:
            set_ability(holder, foe.ability, Line.TRACES)


class Truant(Passive):
    def on_start(self, holder: Pokemon) -> None:
        holder.volatiles &= ~Vol.TRUANT
        if holder.turns_active and (holder.move_outcome != Outcome.NOTHING or not will_move(holder)):
            holder.put_volatile(Vol.TRUANT, 0, 0, 0)

    def loafs(self, holder: Pokemon) -> bool:
        return remove_volatile(holder, Vol.TRUANT) or not add_volatile(holder, Vol.TRUANT, holder)


def entry_abilities(mechanics: Mechanics) -> dict[str, Passive]:
    return {
        "airlock": CloudNine(Ability.CLOUD_NINE),
        "cloudnine": CloudNine(Ability.CLOUD_NINE),
        "dauntlessshield": EntryBoost(Boost.DEF, mechanics.entry_boosts_fire_once),
        "download": Download(),
        "drizzle": WeatherSetter(Weather.RAIN),
        "drought": WeatherSetter(Weather.SUN),
        "electricsurge": TerrainSetter(Terrain.ELECTRIC),
        "embodyaspectcornerstone": EmbodyAspect(Boost.DEF),
        "embodyaspecthearthflame": EmbodyAspect(Boost.ATK),
        "embodyaspectteal": EmbodyAspect(Boost.SPE),
        "embodyaspectwellspring": EmbodyAspect(Boost.SPD),
        "grassysurge": TerrainSetter(Terrain.GRASSY),
        "hadronengine": HadronEngine(Terrain.ELECTRIC),
        "illusion": Illusion(Ability.ILLUSION),
        "imposter": Imposter(),
        "intimidate": Intimidate(),
        "intrepidsword": EntryBoost(Boost.ATK, mechanics.entry_boosts_fire_once),
        "klutz": Passive(Ability.KLUTZ),
        "mistysurge": TerrainSetter(Terrain.MISTY),
        "naturalcure": NaturalCure(),
        "neutralizinggas": NeutralizingGas(),
        "orichalcumpulse": OrichalcumPulse(Weather.SUN),
        "protosynthesis": Paradox(False),
        "psychicsurge": TerrainSetter(Terrain.PSYCHIC),
        "quarkdrive": Paradox(True),
        "regenerator": Regenerator(),
        "sandstream": WeatherSetter(Weather.SAND),
        "screencleaner": ScreenCleaner(),
        "snowwarning": WeatherSetter(WEATHER_NAMES.index(mechanics.snow_warning_weather)),
        "supersweetsyrup": SupersweetSyrup(),
        "teraformzero": TeraformZero(),
        "trace": Trace(),
        "truant": Truant(Ability.TRUANT),
    }
