"""Abilities that answer a hit or a faint."""

from typing import Final, final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Use
from engine.narration import say
from engine.passive import INERT, Passive
from engine.pokemon import Past, Pokemon
from engine.rules.acting import STRUGGLE
from engine.rules.boosts import boost, boost_self
from engine.rules.field import lay_hazard, set_terrain, set_weather
from engine.rules.formes import change_details, set_ability, swap_abilities
from engine.rules.guards import is_powder_proof, makes_contact, provokes
from engine.rules.health import hurt_by_foe_ability, hurt_part, is_ejecting
from engine.rules.holding import steal_item
from engine.rules.names import Cause, Hazard, Terrain, Vol, Weather, read_field
from engine.rules.standing import foe_of, plain_hp
from engine.rules.stats import best_stat
from engine.rules.status import inflict
from engine.rules.traits import Ability, Flag, Item, Mark
from engine.rules.volatiles import add_volatile
from engine.terms import Boost, Category, Status, Type, stages

_ANY_TYPE: Final = -1


@final
class Thorns(Passive):
    """Rough Skin, Iron Barbs and Rocky Helmet."""

    def __init__(self, traits: i64, divisor: i64) -> None:
        super().__init__(traits)
        self.divisor = divisor

    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        if self.traits & Item.ROCKY_HELMET:
            if makes_contact(use):
                hurt_part(use.user, self.divisor, Line.HURT_BY_HELMET)
        elif provokes(use):
            hurt_by_foe_ability(use.user, use.user.base_max_hp // self.divisor)


@final
class ContactStatus(Passive):
    def __init__(self, status: i64) -> None:
        super().__init__()
        self.status = status

    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        if makes_contact(use) and holder.battle.chance.odds(3, 10):
            inflict(use.user, self.status, holder, Cause.FOE_ABILITY)


class BoostWhenHit(Passive):
    def __init__(self, types: i64, boosts: i64) -> None:
        super().__init__()
        self.types = types
        self.boosts = boosts

    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        if self.types >> use.type & 1:
            boost_self(holder, self.boosts)


@final
class Rattled(BoostWhenHit):
    def after_boosts(self, holder: Pokemon, boosts: i64, offered: i64, cause: i64) -> None:
        if cause == Cause.INTIMIDATE and boosts:
            boost_self(holder, Boost.SPE)


@final
class Aftermath(Passive):
    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        if not holder.hp and provokes(use) and not use.user.effective_ability.traits & Ability.DAMP:
            hurt_by_foe_ability(use.user, use.user.base_max_hp >> 2)


class AngerPoint(Passive):
    def on_hit(self, holder: Pokemon, use: Use) -> None:
        if use.marks & Mark.CRIT:
            boost_self(holder, 12 * Boost.ATK)


class Berserk(Passive):
    """Its state is whether a healing berry must wait until it has been checked."""

    def __init__(self, boosts: i64) -> None:
        super().__init__()
        self.boosts = boosts

    def on_damage(self, holder: Pokemon, amount: i64, cause: i64) -> i64:
        use = holder.battle.use
        single = cause == Cause.MOVE and not use.flags & Flag.MULTI_HIT and not use.marks & Mark.SHEER_FORCE
        holder.ability_state = 1 if single or cause == Cause.CONFUSION else 0
        return amount

    def can_eat(self, holder: Pokemon, berry: Passive) -> bool:
        return not (holder.ability_state and berry.traits & Item.HEALS)

    def after_struck(self, holder: Pokemon, use: Use) -> None:
        holder.ability_state = 0
        if 2 * holder.hp <= holder.max_hp < 2 * (holder.hp + use.total_damage):
            boost_self(holder, self.boosts)


@final
class CottonDown(Passive):
    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        if foe_of(holder).in_play:
            say(holder, Line.ABILITY)
        boost(foe_of(holder), -Boost.SPE, holder, Cause.OTHER)


@final
class CursedBody(Passive):
    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        exempt = use.flags & (Flag.MAX | Flag.FUTURE) != 0 or use.move.index == STRUGGLE
        if not exempt and holder.battle.chance.odds(3, 10):
            add_volatile(use.user, Vol.DISABLE, holder, Cause.FOE_ABILITY)


@final
class CuteCharm(Passive):
    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        if makes_contact(use) and holder.battle.chance.odds(3, 10):
            add_volatile(use.user, Vol.ATTRACT, holder, Cause.FOE_ABILITY)


@final
class EffectSpore(Passive):
    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        if makes_contact(use) and not is_powder_proof(use.user):
            draw = holder.battle.chance.below(100)
            if draw < 30:
                status: i64 = Status.SLEEP if draw < 11 else Status.PARALYSIS if draw < 21 else Status.POISON
                inflict(use.user, status, holder, Cause.FOE_ABILITY)


@final
class Electromorphosis(Passive):
    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        add_volatile(holder, Vol.CHARGE, holder, Cause.ABILITY)


@final
class WindPower(Passive):
    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        if use.flags & Flag.WIND:
            add_volatile(holder, Vol.CHARGE, holder, Cause.ABILITY)

    def on_tailwind(self, holder: Pokemon) -> None:
        add_volatile(holder, Vol.CHARGE, holder, Cause.ABILITY)


@final
class Gooey(Passive):
    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        if provokes(use):
            say(holder, Line.ABILITY)
            boost(use.user, -Boost.SPE, holder, Cause.OTHER)


@final
class InnardsOut(Passive):
    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        if not holder.hp:
            hurt_by_foe_ability(use.user, plain_hp(holder, damage + use.total_damage))


@final
class Mummy(Passive):
    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        if use.user.ability is not self and provokes(use):
            set_ability(use.user, self, Line.CATCHES_ABILITY)


@final
class PerishBody(Passive):
    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        if makes_contact(use) and not use.user.volatiles & Vol.PERISH_SONG:
            say(holder, Line.ABILITY)
            add_volatile(use.user, Vol.PERISH_SONG, holder)
            add_volatile(holder, Vol.PERISH_SONG, holder)


@final
class Pickpocket(Passive):
    def after_struck(self, holder: Pokemon, use: Use) -> None:
        leaving = holder.side.must_switch or holder.side.dragged or is_ejecting(use.user)
        if use.flags & Flag.CONTACT and holder.item is INERT and not leaving:
            steal_item(use.user, holder, False, Line.PICKS_POCKET)


@final
class SandSpit(Passive):
    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        set_weather(holder, Weather.SAND, Line.WEATHER_BY_ABILITY)


@final
class SeedSower(Passive):
    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        set_terrain(holder, Terrain.GRASSY, Line.TERRAIN_BY_ABILITY)


@final
class ToxicDebris(Passive):
    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        if use.category == Category.PHYSICAL and read_field(holder.side.foe.hazards, Hazard.TOXIC_SPIKES) < 2:
            say(holder, Line.ABILITY_ACTS)
            lay_hazard(holder.side.foe, Hazard.TOXIC_SPIKES, holder)


@final
class WanderingSpirit(Passive):
    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        if makes_contact(use):
            swap_abilities(use.user, holder)


@final
class WeakArmor(Passive):
    def __init__(self, speed_stages: i64) -> None:
        super().__init__()
        self.speed_stages = speed_stages

    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        if use.category == Category.PHYSICAL:
            boost_self(holder, self.speed_stages * Boost.SPE - Boost.DEF)


@final
class Moxie(Passive):
    """With `Ability.UNNERVE` it is As One, whose state is whether it has started."""

    def __init__(self, boosts: i64, traits: i64 = 0) -> None:
        super().__init__(traits)
        self.boosts = boosts
        self.entry_priority = 1

    def on_knockout(self, holder: Pokemon, count: i64) -> None:
        if self.boosts:
            boost_self(holder, count * self.boosts)

    def on_start(self, holder: Pokemon) -> None:
        if self.traits & Ability.UNNERVE and not holder.ability_state:
            say(holder, Line.UNNERVES_AS_ONE if self.boosts else Line.ABILITY)
        holder.ability_state = 1

    def recall(self, holder: Pokemon) -> None:
        holder.ability_state = 1

    def on_end(self, holder: Pokemon) -> None:
        holder.ability_state = 0


@final
class BeastBoost(Passive):
    def on_knockout(self, holder: Pokemon, count: i64) -> None:
        boost_self(holder, stages(best_stat(holder, False), count))


@final
class BattleBond(Passive):
    def on_knockout(self, holder: Pokemon, count: i64) -> None:
        bonded = holder.species.id == "greninjabond" and not holder.transformed
        if bonded and holder.hp and holder.side.foe.standing and not holder.past & Past.ABILITY_SPENT:
            holder.past |= Past.ABILITY_SPENT
            if holder.battle.rules.mechanics.battle_bond_changes_forme:
                say(holder, Line.ABILITY_ACTS)
                change_details(holder, "greninjaash")
                holder.past |= Past.FORME_REVERTS
            else:
                boost_self(holder, Boost.ATK + Boost.SPA + Boost.SPE)
                say(holder, Line.ABILITY_ACTS)


@final
class SoulHeart(Passive):
    def on_any_faint(self, holder: Pokemon) -> None:
        boost_self(holder, Boost.SPA)


def retaliation_abilities() -> dict[str, Passive]:
    return {
        "aftermath": Aftermath(Ability.STRIKES_FIRST),
        "angerpoint": AngerPoint(),
        "angershell": Berserk(Boost.ATK + Boost.SPA + Boost.SPE - Boost.DEF - Boost.SPD),
        "asoneglastrier": Moxie(Boost.ATK, Ability.UNNERVE),
        "asonespectrier": Moxie(Boost.SPA, Ability.UNNERVE),
        "battlebond": BattleBond(),
        "beastboost": BeastBoost(),
        "berserk": Berserk(Boost.SPA),
        "chillingneigh": Moxie(Boost.ATK),
        "cottondown": CottonDown(),
        "cursedbody": CursedBody(),
        "cutecharm": CuteCharm(),
        "effectspore": EffectSpore(),
        "electromorphosis": Electromorphosis(),
        "emergencyexit": Passive(Ability.EMERGENCY_EXIT),
        "flamebody": ContactStatus(Status.BURN),
        "gooey": Gooey(),
        "grimneigh": Moxie(Boost.SPA),
        "innardsout": InnardsOut(Ability.STRIKES_FIRST),
        "ironbarbs": Thorns(Ability.STRIKES_FIRST, 8),
        "justified": BoostWhenHit(1 << Type.DARK, Boost.ATK),
        "lingeringaroma": Mummy(),
        "moxie": Moxie(Boost.ATK),
        "mummy": Mummy(),
        "perishbody": PerishBody(),
        "pickpocket": Pickpocket(),
        "poisonpoint": ContactStatus(Status.POISON),
        "rattled": Rattled(1 << Type.DARK | 1 << Type.BUG | 1 << Type.GHOST, Boost.SPE),
        "roughskin": Thorns(Ability.STRIKES_FIRST, 8),
        "sandspit": SandSpit(),
        "seedsower": SeedSower(),
        "soulheart": SoulHeart(),
        "stamina": BoostWhenHit(_ANY_TYPE, Boost.DEF),
        "static": ContactStatus(Status.PARALYSIS),
        "steadfast": Passive(Ability.STEADFAST),
        "steamengine": BoostWhenHit(1 << Type.WATER | 1 << Type.FIRE, 6 * Boost.SPE),
        "tanglinghair": Gooey(),
        "toxicdebris": ToxicDebris(),
        "unnerve": Moxie(0, Ability.UNNERVE),
        "wanderingspirit": WanderingSpirit(),
        "watercompaction": BoostWhenHit(1 << Type.WATER, 2 * Boost.DEF),
        "weakarmor": WeakArmor(2),
        "wimpout": Passive(Ability.EMERGENCY_EXIT),
        "windpower": WindPower(),
    }
