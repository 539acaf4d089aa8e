"""Max Moves and G-Max Moves. Their effects ignore a substitute, Shield Dust and Sheer Force."""

from typing import Final, final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Move, Use
from engine.rules.boosts import boost
from engine.rules.field import (
    clear_terrain,
    defog,
    lay_hazard,
    set_terrain,
    set_weather,
    start_field_effect,
    start_timer,
)
from engine.rules.health import heal
from engine.rules.moves.healing import cure_team
from engine.rules.moves.theft import recycle
from engine.rules.names import Cause, Field, Hazard, Terrain, Timer, Vol, Weather
from engine.rules.status import inflict
from engine.rules.traits import Item
from engine.rules.using import drain_pp
from engine.rules.volatiles import add_volatile, trap
from engine.terms import Boost, Outcome, Status

# Statuses to draw from, three bits each.
_BEFUDDLE: Final[i64] = Status.SLEEP | Status.PARALYSIS << 3 | Status.POISON << 6
_STUN_SHOCK: Final[i64] = Status.PARALYSIS | Status.POISON << 3


class MaxMove(Move):
    def __init__(self, effect: i64 = 0) -> None:
        super().__init__()
        self.effect = effect


@final
class Stages(MaxMove):
    """A rise is the user's and a drop is the foe's."""

    def on_self(self, use: Use) -> None:
        boost(use.user if self.effect > 0 else use.target, self.effect, use.user, Cause.OTHER)


@final
class Sky(MaxMove):
    def on_self(self, use: Use) -> None:
        set_weather(use.user, self.effect, Line.WEATHER)


@final
class Ground(MaxMove):
    def on_self(self, use: Use) -> None:
        set_terrain(use.user, self.effect, Line.TERRAIN)


@final
class Affliction(MaxMove):
    def on_self(self, use: Use) -> None:
        count: i64 = 3 if self.effect >> 6 else 2 if self.effect >> 3 else 1
        inflict(use.target, self.effect >> 3 * use.user.battle.chance.below(count) & 7, use.user)


@final
class Volatile(MaxMove):
    def on_self(self, use: Use) -> None:
        if self.effect == Vol.TRAPPED:
            trap(use.target, use.user)
        else:
            add_volatile(use.user if self.effect == Vol.CHI_STRIKE else use.target, self.effect, use.user)


@final
class Scourge(MaxMove):
    def on_self(self, use: Use) -> None:
        start_timer(use.target.side, self.effect, 4, use.user)


@final
class Surge(MaxMove):
    def on_self(self, use: Use) -> None:
        lay_hazard(use.target.side, self.effect, use.user)


@final
class Depletion(Move):
    def on_self(self, use: Use) -> None:
        if use.target.hp:
            drain_pp(use.target, 2)


@final
class Finale(Move):
    def on_self(self, use: Use) -> None:
        heal(use.user, use.user.max_hp // 6, Line.HEALED)


@final
class Gravitas(Move):
    def on_self(self, use: Use) -> None:
        start_field_effect(use.user.battle, Field.GRAVITY, 5)


@final
class Replenish(Move):
    def on_self(self, use: Use) -> None:
        battle = use.user.battle
        if not battle.chance.odds(1, 2) and battle.rules.passives[use.user.last_item].traits & Item.BERRY:
            recycle(use.user)


@final
class Resonance(Move):
    def on_self(self, use: Use) -> None:
        start_timer(use.user.side, Timer.AURORA_VEIL, 5, use.user)


@final
class Snooze(Move):
    def on_hit(self, use: Use) -> i64:
        self.after_substitute_hit(use)
        return Outcome.DONE

    def after_substitute_hit(self, use: Use) -> None:
        if not use.target.status and not use.user.battle.chance.odds(1, 2):
            add_volatile(use.target, Vol.YAWN, use.user, Cause.MOVE)


@final
class Sweetness(Move):
    def on_self(self, use: Use) -> None:
        cure_team(use.user)


@final
class WindRage(Move):
    def on_self(self, use: Use) -> None:
        defog(use.target.side)
        clear_terrain(use.user.battle)


def max_moves() -> dict[str, Move]:
    return {
        "gmaxbefuddle": Affliction(_BEFUDDLE),
        "gmaxcannonade": Scourge(Timer.CANNONADE),
        "gmaxcentiferno": Volatile(Vol.BOUND),
        "gmaxchistrike": Volatile(Vol.CHI_STRIKE),
        "gmaxcuddle": Volatile(Vol.ATTRACT),
        "gmaxdepletion": Depletion(),
        "gmaxfinale": Finale(),
        "gmaxfoamburst": Stages(-2 * Boost.SPE),
        "gmaxgoldrush": Volatile(Vol.CONFUSION),
        "gmaxgravitas": Gravitas(),
        "gmaxmalodor": Affliction(Status.POISON),
        "gmaxmeltdown": Volatile(Vol.TORMENT),
        "gmaxreplenish": Replenish(),
        "gmaxresonance": Resonance(),
        "gmaxsandblast": Volatile(Vol.BOUND),
        "gmaxsmite": Volatile(Vol.CONFUSION),
        "gmaxsnooze": Snooze(),
        "gmaxsteelsurge": Surge(Hazard.STEELSURGE),
        "gmaxstonesurge": Surge(Hazard.STEALTH_ROCK),
        "gmaxstunshock": Affliction(_STUN_SHOCK),
        "gmaxsweetness": Sweetness(),
        "gmaxtartness": Stages(-Boost.EVASION),
        "gmaxterror": Volatile(Vol.TRAPPED),
        "gmaxvinelash": Scourge(Timer.VINE_LASH),
        "gmaxvolcalith": Scourge(Timer.VOLCALITH),
        "gmaxvoltcrash": Affliction(Status.PARALYSIS),
        "gmaxwildfire": Scourge(Timer.WILDFIRE),
        "gmaxwindrage": WindRage(),
        "maxairstream": Stages(Boost.SPE),
        "maxdarkness": Stages(-Boost.SPD),
        "maxflare": Sky(Weather.SUN),
        "maxflutterby": Stages(-Boost.SPA),
        "maxgeyser": Sky(Weather.RAIN),
        "maxhailstorm": Sky(Weather.HAIL),
        "maxknuckle": Stages(Boost.ATK),
        "maxlightning": Ground(Terrain.ELECTRIC),
        "maxmindstorm": Ground(Terrain.PSYCHIC),
        "maxooze": Stages(Boost.SPA),
        "maxovergrowth": Ground(Terrain.GRASSY),
        "maxphantasm": Stages(-Boost.DEF),
        "maxquake": Stages(Boost.SPD),
        "maxrockfall": Sky(Weather.SAND),
        "maxstarfall": Ground(Terrain.MISTY),
        "maxsteelspike": Stages(Boost.DEF),
        "maxstrike": Stages(-Boost.SPE),
        "maxwyrmwind": Stages(-Boost.ATK),
    }
