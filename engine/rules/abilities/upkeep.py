"""Abilities that act at the end of a turn, and those that concern berries."""

from typing import Final, final

from mypy_extensions import i64

from engine.lines import Line
from engine.narration import say
from engine.passive import INERT, Passive
from engine.pokemon import Pokemon
from engine.rules.boosts import boost_self, sample_stat
from engine.rules.health import heal_part, hurt_by_foe_ability
from engine.rules.holding import eat_loose_berry, give_item
from engine.rules.names import Cause, Recent, Weather
from engine.rules.standing import foe_of, is_snowing, weather_for
from engine.rules.status import cure, seems_asleep
from engine.rules.traits import Ability, Item
from engine.terms import Boost, stages

_WITH_CURES: Final = 5 * 32 + 3


@final
class BadDreams(Passive):
    def on_residual(self, holder: Pokemon) -> None:
        foe = foe_of(holder)
        if holder.hp and seems_asleep(foe):
            hurt_by_foe_ability(foe, foe.base_max_hp >> 3)


@final
class Hydration(Passive):
    def __init__(self) -> None:
        super().__init__()
        self.residual_rank = _WITH_CURES

    def on_residual(self, holder: Pokemon) -> None:
        if weather_for(holder) == Weather.RAIN:
            cure(holder, Line.CURED_BY_ABILITY)


@final
class ShedSkin(Passive):
    def __init__(self) -> None:
        super().__init__()
        self.residual_rank = _WITH_CURES

    def on_residual(self, holder: Pokemon) -> None:
        if holder.status and holder.battle.chance.odds(33, 100):
            cure(holder, Line.CURED_BY_ABILITY)


@final
class IceBody(Passive):
    def on_weather(self, holder: Pokemon) -> None:
        if is_snowing(holder.battle):
            heal_part(holder, 16, Line.HEALED_BY_ABILITY)


@final
class RainDish(Passive):
    def on_weather(self, holder: Pokemon) -> None:
        if weather_for(holder) == Weather.RAIN:
            heal_part(holder, 16, Line.HEALED_BY_ABILITY)


@final
class Moody(Passive):
    def __init__(self, stats: i64) -> None:
        super().__init__()
        self.stats = stats

    def on_residual(self, holder: Pokemon) -> None:
        raised = sample_stat(holder, self.stats, 6, -1)
        lowered = sample_stat(holder, self.stats, -6, raised)
        boost_self(
            holder,
            (stages(raised, 2) if raised >= 0 else i64(0)) - (stages(lowered, 1) if lowered >= 0 else i64(0)),
        )


@final
class SpeedBoost(Passive):
    def on_residual(self, holder: Pokemon) -> None:
        if holder.turns_active:
            boost_self(holder, Boost.SPE)


@final
class Harvest(Passive):
    def on_residual(self, holder: Pokemon) -> None:
        battle = holder.battle
        berry = battle.rules.passives[holder.last_item]
        if holder.item is INERT and berry.traits & Item.BERRY:
            if (battle.live_weather == Weather.SUN or battle.chance.odds(1, 2)) and give_item(holder, berry):
                holder.last_item = 0
                say(holder, Line.ITEM_BY_ABILITY, berry.index)


@final
class Pickup(Passive):
    def on_residual(self, holder: Pokemon) -> None:
        foe = foe_of(holder)
        if holder.item is INERT and foe.last_item and foe.recent & Recent.USED_ITEM:
            item = holder.battle.rules.passives[foe.last_item]
            foe.last_item = 0
            say(holder, Line.ITEM_BY_ABILITY, item.index)
            give_item(holder, item)


@final
class CheekPouch(Passive):
    def after_eating(self, holder: Pokemon, berry: Passive, stolen: bool) -> None:
        heal_part(holder, 3, Line.HEALED_BY_ABILITY)


@final
class CudChew(Passive):
    """Its state is the berry's index times 4, plus the ends of turn until it is chewed again."""

    def after_eating(self, holder: Pokemon, berry: Passive, stolen: bool) -> None:
        battle = holder.battle
        if not stolen:
            busy = battle.mid_turn or battle.first.pending | battle.second.pending != 0
            holder.ability_state = 4 * berry.index + (2 if busy else 1)

    def on_residual(self, holder: Pokemon) -> None:
        if holder.ability_state & 3 > 1:
            holder.ability_state -= 1
        elif holder.ability_state and holder.hp:
            say(holder, Line.CHEWS_CUD, holder.ability_state >> 2)
            eat_loose_berry(holder, holder.battle.rules.passives[holder.ability_state >> 2], False)
            holder.ability_state = 0


@final
class Ripen(Passive):
    def can_eat(self, holder: Pokemon, berry: Passive) -> bool:
        say(holder, Line.ABILITY_ACTS)
        return True

    def change_boosts(self, holder: Pokemon, boosts: i64, cause: i64) -> i64:
        return 2 * boosts if cause == Cause.BERRY else boosts


def upkeep_abilities() -> dict[str, Passive]:
    return {
        "baddreams": BadDreams(),
        "cheekpouch": CheekPouch(),
        "cudchew": CudChew(),
        "gluttony": Passive(Ability.GLUTTONY),
        "harvest": Harvest(),
        "hydration": Hydration(),
        "icebody": IceBody(Ability.HAIL_PROOF),
        "moody": Moody(5),
        "pickup": Pickup(),
        "raindish": RainDish(),
        "ripen": Ripen(Ability.RIPEN),
        "shedskin": ShedSkin(),
        "speedboost": SpeedBoost(),
    }
