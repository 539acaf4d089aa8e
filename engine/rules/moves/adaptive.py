"""Moves whose type, category, accuracy or effectiveness depends on the battle."""

from typing import Final, final

from mypy_extensions import i64

from engine.dex import MoveData
from engine.lines import Line
from engine.move import Move, Target, Use
from engine.narration import say
from engine.pokemon import Pokemon
from engine.rules.health import heal, refuse
from engine.rules.matchup import doublings, type_reaches
from engine.rules.names import Terrain, Weather
from engine.rules.standing import grounded, is_snowing, weather_for
from engine.rules.stats import boosted_stat
from engine.rules.traits import Flag, Mark
from engine.terms import Boost, Category, Outcome, Stat, Type

_FORME_TYPES: Final = {
    "morpekohangry": Type.DARK,
    "ogerponcornerstone": Type.ROCK,
    "ogerponcornerstonetera": Type.ROCK,
    "ogerponhearthflame": Type.FIRE,
    "ogerponhearthflametera": Type.FIRE,
    "ogerponwellspring": Type.WATER,
    "ogerponwellspringtera": Type.WATER,
    "taurospaldeaaqua": Type.WATER,
    "taurospaldeablaze": Type.FIRE,
    "taurospaldeacombat": Type.FIGHTING,
}
# By `Terrain` and by `Weather`, five bits each.
_TERRAIN_TYPES: Final[i64] = Type.ELECTRIC << 5 | Type.GRASS << 10 | Type.FAIRY << 15 | Type.PSYCHIC << 20
_WEATHER_TYPES: Final[i64] = (
    Type.FIRE << 5 | Type.WATER << 10 | Type.ROCK << 15 | Type.ICE << 20 | Type.ICE << 25
)


def terrain_type(terrain: i64) -> i64:
    return _TERRAIN_TYPES >> 5 * terrain & 31


def _hits_harder_physically(user: Pokemon) -> bool:
    return boosted_stat(user, Stat.ATK) > boosted_stat(user, Stat.SPA)


class ByForme(Move):
    def __init__(self, family: str) -> None:
        super().__init__()
        self.family = family

    def modify(self, use: Use) -> None:
        if use.user.species.family == self.family:
            use.type = _FORME_TYPES.get(use.user.species.id, int(use.type))


@final
class AuraWheel(ByForme):
    def try_use(self, use: Use) -> i64:
        return (
            i64(Outcome.DONE)
            if use.user.species.family == self.family
            else refuse(use.user, Line.NAMED_FAILURE)
        )


@final
class ByItem(Move):
    def __init__(self, family: str) -> None:
        super().__init__()
        self.family = family

    def modify(self, use: Use) -> None:
        item = use.user.live_item
        if item.type_for == self.family:
            use.type = item.type


@final
class RevelationDance(Move):
    def modify(self, use: Use) -> None:
        types = use.user.live_types
        use.type = (types >> 5 if types & 31 == Type.TYPELESS and types >> 5 else types) & 31


class Struggle(Move):
    def load(self, data: MoveData, index: i64) -> None:
        super().load(data, index)
        self.recoil = 25

    def modify(self, use: Use) -> None:
        use.type = Type.TYPELESS
        say(use.user, Line.MOVE_ACTS)


@final
class TeraBlast(Move):
    def modify(self, use: Use) -> None:
        user = use.user
        if user.tera:
            use.type = user.tera
            if _hits_harder_physically(user):
                use.category = Category.PHYSICAL
        if user.tera == Type.STELLAR:
            use.power = 100
            use.self_boosts = -Boost.ATK - Boost.SPA


@final
class TeraStarstorm(Move):
    def modify(self, use: Use) -> None:
        if use.user.species.id == "terapagosstellar":
            use.type = Type.STELLAR
            use.aim = Target.SPREAD
            if use.user.tera and _hits_harder_physically(use.user):
                use.category = Category.PHYSICAL


@final
class PhotonGeyser(Move):
    def modify(self, use: Use) -> None:
        if _hits_harder_physically(use.user):
            use.category = Category.PHYSICAL


@final
class ShellSideArm(Move):
    def modify(self, use: Use) -> None:
        user, target = use.user, use.target
        strength = (2 * user.build.level // 5 + 2) * 90
        physical = strength * boosted_stat(user, Stat.ATK) // boosted_stat(target, Stat.DEF) // 50
        special = strength * boosted_stat(user, Stat.SPA) // boosted_stat(target, Stat.SPD) // 50
        if physical == special:
            use.flags |= Flag.IRREGULAR
        if physical > special or (physical == special and user.battle.chance.odds(1, 2)):
            use.category = Category.PHYSICAL
            use.flags |= Flag.CONTACT


@final
class TerrainPulse(Move):
    def modify(self, use: Use) -> None:
        if use.user.battle.terrain and grounded(use.user):
            use.type = terrain_type(use.user.battle.terrain)
            use.power *= 2


class WeatherBall(Move):
    def modify(self, use: Use) -> None:
        weather = weather_for(use.user)
        if weather:
            use.type = _WEATHER_TYPES >> 5 * weather & 31
            use.power *= 2


@final
class ExpandingForce(Move):
    def modify(self, use: Use) -> None:
        if use.user.battle.terrain == Terrain.PSYCHIC and grounded(use.user):
            use.aim = Target.SPREAD

    def power_factor(self, use: Use) -> i64:
        return 6144 if use.aim == Target.SPREAD else 4096


@final
class GrassyGlide(Move):
    def priority_bonus(self, user: Pokemon) -> i64:
        return 1 if user.battle.terrain == Terrain.GRASSY and grounded(user) else 0


@final
class Storm(Move):
    def __init__(self, accuracy_in_sun: i64) -> None:
        super().__init__()
        self.accuracy_in_sun = accuracy_in_sun

    def modify(self, use: Use) -> None:
        weather = weather_for(use.target)
        if weather == Weather.RAIN:
            use.accuracy = 0
        elif weather == Weather.SUN and self.accuracy_in_sun:
            use.accuracy = self.accuracy_in_sun


@final
class Blizzard(Move):
    def modify(self, use: Use) -> None:
        if is_snowing(use.user.battle):
            use.accuracy = 0


@final
class Growth(Move):
    def modify(self, use: Use) -> None:
        if weather_for(use.user) == Weather.SUN:
            use.boosts *= 2


@final
class Present(Move):
    def modify(self, use: Use) -> None:
        draw = use.user.battle.chance.below(10)
        use.flags |= Flag.IRREGULAR
        use.power = 0 if draw < 2 else 40 if draw < 6 else 80 if draw < 9 else 120
        if not use.power:
            use.marks |= Mark.INFILTRATES

    def on_hit(self, use: Use) -> i64:
        if use.power:
            return Outcome.NOTHING
        rounding: i64 = 0 if use.user.battle.rules.mechanics.healing_rounds_down else 2
        healed = heal(use.target, (use.target.base_max_hp + rounding) >> 2, Line.HEALED)
        return i64(Outcome.DONE) if healed else refuse(use.target, Line.NOTHING_TO_HEAL)


@final
class FlyingPress(Move):
    def effectiveness(self, use: Use, against: i64, usual: i64) -> i64:
        return usual + doublings(use.target, Type.FLYING, against)


@final
class FreezeDry(Move):
    def effectiveness(self, use: Use, against: i64, usual: i64) -> i64:
        return i64(1) if against == Type.WATER else usual


@final
class ThousandArrows(Move):
    def effectiveness(self, use: Use, against: i64, usual: i64) -> i64:
        aloft = use.target.has_type(Type.FLYING) and not type_reaches(Type.GROUND, use.target)
        return i64(0) if aloft and use.type == Type.GROUND else usual


def adaptive_moves() -> dict[str, Move]:
    return {
        "aurawheel": AuraWheel("morpeko"),
        "bleakwindstorm": Storm(0),
        "blizzard": Blizzard(),
        "expandingforce": ExpandingForce(),
        "flyingpress": FlyingPress(),
        "freezedry": FreezeDry(),
        "grassyglide": GrassyGlide(),
        "growth": Growth(),
        "hurricane": Storm(50),
        "ivycudgel": ByForme("ogerpon"),
        "judgment": ByItem("arceus"),
        "multiattack": ByItem("silvally"),
        "photongeyser": PhotonGeyser(),
        "present": Present(),
        "revelationdance": RevelationDance(),
        "sandsearstorm": Storm(0),
        "shellsidearm": ShellSideArm(),
        "struggle": Struggle(),
        "technoblast": ByItem("genesect"),
        "terablast": TeraBlast(),
        "terastarstorm": TeraStarstorm(),
        "terrainpulse": TerrainPulse(),
        "thousandarrows": ThousandArrows(),
        "thunder": Storm(50),
        "weatherball": WeatherBall(),
        "wildboltstorm": Storm(0),
    }
