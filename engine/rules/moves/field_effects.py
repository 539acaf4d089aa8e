"""Moves that change the field or a side of it, or that reach everyone on it."""

from typing import Final, final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Move, Use
from engine.narration import Event, report, say
from engine.pokemon import Pokemon
from engine.rules.accuracy import is_out_of_reach
from engine.rules.boosts import boost
from engine.rules.field import (
    SCREENS,
    clear_hazards,
    clear_terrain,
    defog,
    end_timers,
    lay_hazard,
    set_terrain,
    set_weather,
    start_field_effect,
    start_timer,
)
from engine.rules.guards import SIDE_GUARDS
from engine.rules.health import done_if, refuse
from engine.rules.holding import eat_held_berry
from engine.rules.moves.adaptive import ByForme
from engine.rules.names import Cause, Field, Hazard, Terrain, Timer, Vol, Weather
from engine.rules.standing import is_snowing, refresh
from engine.rules.traits import Item, Mark, MoveTrait
from engine.rules.using import approach
from engine.rules.volatiles import add_volatile, drop_volatiles, remove_volatile
from engine.terms import Boost, Outcome, Type

_ROOMS: Final[i64] = Field.TRICK_ROOM | Field.MAGIC_ROOM | Field.WONDER_ROOM


@final
class SetWeather(Move):
    def __init__(self, weather: i64, traits: i64 = 0) -> None:
        super().__init__()
        self.weather = weather
        self.traits = traits

    def on_hit(self, use: Use) -> i64:
        return done_if(set_weather(use.user, self.weather, Line.WEATHER))


@final
class SetTerrain(Move):
    def __init__(self, terrain: i64) -> None:
        super().__init__()
        self.terrain = terrain

    def on_hit(self, use: Use) -> i64:
        return done_if(set_terrain(use.user, self.terrain, Line.TERRAIN))


@final
class SetField(Move):
    def __init__(self, field: i64, turns: i64) -> None:
        super().__init__()
        self.field = field
        self.turns = turns

    def on_hit(self, use: Use) -> i64:
        battle = use.user.battle
        if battle.field & self.field & _ROOMS:
            battle.field &= ~self.field
            report(use.user, Event.FIELD_END, self.field)
            refresh(battle)
            return Outcome.DONE
        return done_if(start_field_effect(battle, self.field, self.turns))


@final
class SetTimer(Move):
    def __init__(self, timer: i64, turns: i64 = 5) -> None:
        super().__init__()
        self.timer = timer
        self.turns = turns

    def try_use(self, use: Use) -> i64:
        return done_if(self.timer != Timer.AURORA_VEIL or is_snowing(use.user.battle))

    def on_hit(self, use: Use) -> i64:
        return done_if(start_timer(use.user.side, self.timer, self.turns, use.user))


class LayHazard(Move):
    def __init__(self, hazard: i64) -> None:
        super().__init__()
        self.hazard = hazard

    def on_hit(self, use: Use) -> i64:
        return done_if(lay_hazard(use.user.side.foe, self.hazard, use.user))


class Aftereffect(Move):
    """Its `after_hit` follows a hit on a substitute too."""

    def after_substitute_hit(self, use: Use) -> None:
        if use.user.hp:
            self.after_hit(use)


@final
class Splinters(Aftereffect):
    def __init__(self, hazard: i64) -> None:
        super().__init__()
        self.hazard = hazard

    def after_hit(self, use: Use) -> None:
        if not use.marks & Mark.SHEER_FORCE:
            lay_hazard(use.user.side.foe, self.hazard, use.user)


@final
class RapidSpin(Aftereffect):
    def after_hit(self, use: Use) -> None:
        if not use.marks & Mark.SHEER_FORCE:
            if use.user.volatiles & Vol.LEECH_SEED:
                say(use.user, Line.SHEDS_SEEDS)
            clear_hazards(use.user.side)
            drop_volatiles(use.user, Vol.LEECH_SEED | Vol.BOUND)


@final
class IceSpinner(Aftereffect):
    def after_hit(self, use: Use) -> None:
        clear_terrain(use.user.battle)


@final
class SteelRoller(Move):
    def try_use(self, use: Use) -> i64:
        return done_if(use.user.battle.terrain != 0)

    def on_hit(self, use: Use) -> i64:
        clear_terrain(use.user.battle)
        return Outcome.DONE

    def after_substitute_hit(self, use: Use) -> None:
        clear_terrain(use.user.battle)


@final
class BrickBreak(ByForme):
    def try_hit(self, use: Use) -> bool:
        end_timers(use.target.side, SCREENS)
        return True


@final
class Defog(Move):
    def __init__(self, clears_terrain: bool) -> None:
        super().__init__()
        self.clears_terrain = clears_terrain

    def on_hit(self, use: Use) -> i64:
        behind_substitute = use.target.volatiles & Vol.SUBSTITUTE != 0 and not use.marks & Mark.INFILTRATES
        lowered = not behind_substitute and boost(use.target, -Boost.EVASION, use.user, Cause.MOVE)
        cleared = defog(use.target.side)
        if self.clears_terrain:
            clear_terrain(use.user.battle)
        return i64(Outcome.DONE) if cleared or lowered else refuse(use.user, Line.FAILS)


@final
class TidyUp(Move):
    def on_hit(self, use: Use) -> i64:
        user = use.user
        tidied = remove_volatile(user.battle.first.active, Vol.SUBSTITUTE)
        tidied = remove_volatile(user.battle.second.active, Vol.SUBSTITUTE) or tidied
        tidied = clear_hazards(user.side) or tidied
        tidied = clear_hazards(user.side.foe) or tidied
        if tidied:
            say(user, Line.MOVE_ACTS)
        return done_if(boost(user, Boost.ATK + Boost.SPE, user, Cause.MOVE) or tidied)


@final
class CourtChange(Move):
    def on_hit(self, use: Use) -> i64:
        ours, theirs = use.user.side, use.user.side.foe
        moved = (ours.timers ^ theirs.timers) & ~SIDE_GUARDS
        ours.timers ^= moved
        theirs.timers ^= moved
        ours.hazards, theirs.hazards = theirs.hazards, ours.hazards
        ours.hazard_order, theirs.hazard_order = theirs.hazard_order, ours.hazard_order
        ours.web_source, theirs.web_source = theirs.web_source, ours.web_source
        if not (ours.timers | theirs.timers) & ~SIDE_GUARDS | ours.hazards | theirs.hazards:
            return Outcome.FAILED
        say(use.user, Line.CHANGES_COURT)
        return Outcome.DONE


class Sweeping(Move):
    """It has an effect on each Pokémon in play."""

    def on_hit(self, use: Use) -> i64:
        battle = use.user.battle
        outcome = (
            self.touch(use, battle.first.active) if battle.first.active.in_play else i64(Outcome.NOTHING)
        )
        if battle.second.active.in_play:
            outcome = max(outcome, self.touch(use, battle.second.active))
        return outcome

    def touch(self, use: Use, pokemon: Pokemon) -> i64:
        raise NotImplementedError

    def reception(self, use: Use, pokemon: Pokemon) -> i64:
        """As `approach`; the user always lets its own move by."""
        if pokemon is use.user:
            return Outcome.DONE
        use.target = pokemon
        if is_out_of_reach(use):
            say(pokemon, Line.OUT_OF_EARSHOT)
            return Outcome.STOPPED
        return approach(use)


class Haze(Sweeping):
    def on_hit(self, use: Use) -> i64:
        say(use.user, Line.ALL_STAGES_CLEARED)
        return super().on_hit(use)

    def touch(self, use: Use, pokemon: Pokemon) -> i64:
        pokemon.boosts = 0
        return Outcome.DONE


class PerishSong(Sweeping):
    """Its note is 1 once anyone has heard it."""

    def on_hit(self, use: Use) -> i64:
        outcome = super().on_hit(use)
        if use.note:
            say(use.user, Line.MOVE_FILLS_FIELD)
        return outcome

    def touch(self, use: Use, pokemon: Pokemon) -> i64:
        if self.reception(use, pokemon) == Outcome.STOPPED:
            return Outcome.DONE
        if not add_volatile(pokemon, Vol.PERISH_SONG, use.user):
            return Outcome.FAILED
        say(pokemon, Line.HEARS_SONG)
        use.note = 1
        return Outcome.DONE


@final
class Teatime(Sweeping):
    def on_hit(self, use: Use) -> i64:
        say(use.user, Line.MOVE_FILLS_FIELD)
        outcome = super().on_hit(use)
        if outcome != Outcome.DONE:
            say(use.user, Line.NAMED_FAILURE)
        return outcome

    def touch(self, use: Use, pokemon: Pokemon) -> i64:
        if self.reception(use, pokemon) != Outcome.DONE or not pokemon.item.traits & Item.BERRY:
            return Outcome.SKIPPED
        eat_held_berry(pokemon)
        return Outcome.DONE


@final
class FlowerShield(Sweeping):
    def touch(self, use: Use, pokemon: Pokemon) -> i64:
        return done_if(pokemon.has_type(Type.GRASS) and boost(pokemon, Boost.DEF, use.user, Cause.MOVE))


@final
class GearUp(Move):
    def __init__(self, given: i64) -> None:
        super().__init__()
        self.given = given

    def on_hit(self, use: Use) -> i64:
        user = use.user
        return done_if(
            user.live_ability.id in ("plus", "minus") and boost(user, self.given, user, Cause.MOVE)
        )


def field_moves() -> dict[str, Move]:
    return {
        "auroraveil": SetTimer(Timer.AURORA_VEIL),
        "brickbreak": BrickBreak(""),
        "ceaselessedge": Splinters(Hazard.SPIKES),
        "chillyreception": SetWeather(Weather.SNOW, MoveTrait.PREPARES),
        "courtchange": CourtChange(),
        "defog": Defog(True),
        "electricterrain": SetTerrain(Terrain.ELECTRIC),
        "fairylock": SetField(Field.FAIRY_LOCK, 2),
        "flowershield": FlowerShield(),
        "gearup": GearUp(Boost.ATK + Boost.SPA),
        "grassyterrain": SetTerrain(Terrain.GRASSY),
        "gravity": SetField(Field.GRAVITY, 5),
        "hail": SetWeather(Weather.HAIL),
        "haze": Haze(),
        "icespinner": IceSpinner(),
        "lightscreen": SetTimer(Timer.LIGHT_SCREEN),
        "magicroom": SetField(Field.MAGIC_ROOM, 5),
        "magneticflux": GearUp(Boost.DEF + Boost.SPD),
        "mist": SetTimer(Timer.MIST),
        "mistyterrain": SetTerrain(Terrain.MISTY),
        "mortalspin": RapidSpin(),
        "perishsong": PerishSong(),
        "plasmafists": SetField(Field.ION_DELUGE, 1),
        "psychicfangs": BrickBreak(""),
        "psychicterrain": SetTerrain(Terrain.PSYCHIC),
        "ragingbull": BrickBreak("tauros"),
        "raindance": SetWeather(Weather.RAIN),
        "rapidspin": RapidSpin(),
        "reflect": SetTimer(Timer.REFLECT),
        "safeguard": SetTimer(Timer.SAFEGUARD),
        "sandstorm": SetWeather(Weather.SAND),
        "snowscape": SetWeather(Weather.SNOW),
        "spikes": LayHazard(Hazard.SPIKES),
        "stealthrock": LayHazard(Hazard.STEALTH_ROCK),
        "steelroller": SteelRoller(),
        "stickyweb": LayHazard(Hazard.STICKY_WEB),
        "stoneaxe": Splinters(Hazard.STEALTH_ROCK),
        "sunnyday": SetWeather(Weather.SUN),
        "tailwind": SetTimer(Timer.TAILWIND, 4),
        "teatime": Teatime(),
        "tidyup": TidyUp(),
        "toxicspikes": LayHazard(Hazard.TOXIC_SPIKES),
        "trickroom": SetField(Field.TRICK_ROOM, 5),
        "wonderroom": SetField(Field.WONDER_ROOM, 5),
    }
