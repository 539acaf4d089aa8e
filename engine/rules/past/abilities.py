"""The abilities of past Pokémon, and of Mega Evolutions."""

from typing import Final, final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Use
from engine.narration import say
from engine.passive import Passive
from engine.pokemon import Pokemon
from engine.rules.abilities.offense import KEEP_THEIR_TYPE, MoveChanger, TypeAttack, TypeChanger
from engine.rules.abilities.retaliation import BeastBoost
from engine.rules.field import clear_weather, set_primal_weather
from engine.rules.formes import change_forme
from engine.rules.names import Cause, Primal
from engine.rules.standing import foe_of, set_types, weather_for
from engine.rules.status import inflict
from engine.rules.traits import Ability, Flag, Mark, MoveTrait
from engine.terms import Category, Status, Type

# By `Weather`.
_CASTFORMS: Final = (
    "castform",
    "castformsunny",
    "castformrainy",
    "castform",
    "castformsnowy",
    "castformsnowy",
)


@final
class PrimalWeather(Passive):
    def __init__(self, primal: i64) -> None:
        super().__init__()
        self.primal = primal

    def on_start(self, holder: Pokemon) -> None:
        set_primal_weather(holder, self.primal)

    def on_end(self, holder: Pokemon) -> None:
        battle, foe = holder.battle, foe_of(holder)
        if battle.primal != self.primal or battle.primal_side != holder.side.index:
            return
        if foe.live_ability is self:
            battle.primal_side = foe.side.index
        else:
            clear_weather(battle)


@final
class Forecast(Passive):
    def __init__(self) -> None:
        super().__init__()
        self.entry_priority = -2

    def on_start(self, holder: Pokemon) -> None:
        forme = _CASTFORMS[weather_for(holder)]
        if holder.own_species.family == "castform" and not holder.transformed and holder.species.id != forme:
            change_forme(holder, forme, Line.FORME_BY_ABILITY_ALOUD)

    def on_weather_change(self, holder: Pokemon, unmasked: bool) -> None:
        self.on_start(holder)


@final
class ColorChange(Passive):
    def after_struck(self, holder: Pokemon, use: Use) -> None:
        if holder.hp and use.category != Category.STATUS and use.type != Type.TYPELESS:
            if not holder.has_type(use.type) and set_types(holder, use.type):
                say(holder, Line.TYPES_BY_ABILITY)


@final
class Neuroforce(Passive):
    def damage_factor(self, holder: Pokemon, use: Use) -> i64:
        return 5120 if use.effectiveness > 0 else 4096


@final
class Normalize(TypeChanger):
    def modify_type(self, holder: Pokemon, use: Use) -> None:
        key = use.move.id
        keeps_type = key in KEEP_THEIR_TYPE or key == "hiddenpower" or key == "struggle"
        keeps_type = keeps_type or (use.move.traits & MoveTrait.Z != 0 and use.category != Category.STATUS)
        if (use.marks & Mark.MAXED or not keeps_type) and not (holder.tera and key == "terablast"):
            use.type = Type.NORMAL
            use.marks |= Mark.TYPE_CHANGED


@final
class ParentalBond(Passive):
    def before_hit(self, holder: Pokemon, use: Use) -> None:
        single = use.flags & (Flag.MULTI_HIT | Flag.CHARGE | Flag.FUTURE | Flag.MAX)
        if use.category != Category.STATUS and not single:
            if not use.move.traits & (MoveTrait.NO_PARENTAL_BOND | MoveTrait.Z):
                use.hits = 2
                use.flags |= Flag.MULTI_HIT
                use.marks |= Mark.BONDED


@final
class SpicySpray(Passive):
    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        inflict(use.user, Status.BURN, holder, Cause.FOE_ABILITY)


def past_abilities() -> dict[str, Passive]:
    return {
        "colorchange": ColorChange(),
        "deltastream": PrimalWeather(Primal.WINDS),
        "desolateland": PrimalWeather(Primal.LAND),
        "dragonize": TypeChanger(Type.DRAGON),
        "eelevate": BeastBoost(Ability.LEVITATE),
        "firemane": TypeAttack(Type.FIRE, 6144),
        "forecast": Forecast(),
        "megasol": Passive(Ability.MEGA_SOL),
        "neuroforce": Neuroforce(),
        "normalize": Normalize(Type.NORMAL),
        "parentalbond": ParentalBond(),
        "piercingdrill": MoveChanger(Mark.DRILLS),
        "primordialsea": PrimalWeather(Primal.SEA),
        "spicyspray": SpicySpray(),
    }
