"""Items other than berries that are used up."""

from typing import Final, final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Use
from engine.narration import say
from engine.passive import Passive
from engine.pokemon import Pokemon
from engine.rules.abilities.entry import Paradox
from engine.rules.abilities.resilience import MENTAL
from engine.rules.boosts import boost
from engine.rules.health import ask_switch, heal, is_ejecting, is_heal_blocked
from engine.rules.hits import can_drag
from engine.rules.holding import lose_item, use_item
from engine.rules.names import Cause, Field, Terrain
from engine.rules.standing import at_most, foe_of
from engine.rules.traits import Flag, Item
from engine.rules.volatiles import drop_volatiles
from engine.terms import Boost, Category, Stat, Type, drops_in

_ARMED: Final = 1


class Booster(Passive):
    """It is used up for some stages."""

    def __init__(self, boosts: i64, trigger: i64 = 0) -> None:
        super().__init__()
        self.boosts = boosts
        self.trigger = trigger
        self.entry_priority = -1

    def fire(self, holder: Pokemon) -> None:
        if use_item(holder):
            boost(holder, self.boosts, holder, Cause.ITEM)


@final
class TypeTriggered(Booster):
    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        if use.type == self.trigger:
            self.fire(holder)


@final
class Seed(Booster):
    def on_start(self, holder: Pokemon) -> None:
        if holder.battle.terrain == self.trigger and holder.live_item is self:
            self.fire(holder)

    def on_terrain_change(self, holder: Pokemon) -> None:
        self.on_start(holder)


@final
class RoomService(Booster):
    def on_start(self, holder: Pokemon) -> None:
        if holder.battle.field & Field.TRICK_ROOM and holder.live_item is self:
            self.fire(holder)

    def on_room(self, holder: Pokemon) -> None:
        self.on_start(holder)


@final
class AdrenalineOrb(Booster):
    def after_boosts(self, holder: Pokemon, boosts: i64, offered: i64, cause: i64) -> None:
        if cause == Cause.INTIMIDATE and offered and holder.stage(Stat.SPE) != 6:
            self.fire(holder)


@final
class ThroatSpray(Booster):
    def after_success(self, holder: Pokemon, use: Use) -> None:
        if use.flags & Flag.SOUND:
            self.fire(holder)


@final
class WeaknessPolicy(Booster):
    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        if use.effectiveness > 0:
            self.fire(holder)


@final
class AirBalloon(Passive):
    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        say(holder, Line.USES_ITEM)
        lose_item(holder)


@final
class BerryJuice(Passive):
    def on_update(self, holder: Pokemon) -> None:
        if at_most(holder, 2) and not is_heal_blocked(holder, Cause.OTHER) and use_item(holder):
            heal(holder, 20, Line.HEALED_BY_JUICE)


@final
class BoosterEnergy(Passive):
    def __init__(self) -> None:
        super().__init__(Item.BOOSTER)
        self.entry_priority = -2

    def on_start(self, holder: Pokemon) -> None:
        holder.item_state = _ARMED
        self.on_update(holder)

    def recall(self, holder: Pokemon) -> None:
        holder.item_state = _ARMED

    def on_update(self, holder: Pokemon) -> None:
        ability = holder.live_ability
        if holder.item_state and isinstance(ability, Paradox) and not ability.is_powered(holder):
            if use_item(holder):
                ability.activate(holder, 1)


@final
class EjectButton(Passive):
    def after_struck(self, holder: Pokemon, use: Use) -> None:
        if use.category == Category.STATUS or use.flags & Flag.FUTURE or holder.side.dragged:
            return
        if _eject(holder):
            holder.side.foe.must_switch = False


def _eject(holder: Pokemon) -> bool:
    if not holder.side.bench() or is_ejecting(holder) or is_ejecting(foe_of(holder)) or not use_item(holder):
        return False
    ask_switch(holder, 0)
    return True


@final
class EjectPack(Passive):
    def __init__(self) -> None:
        super().__init__()
        self.entry_priority = -4

    def after_boosts(self, holder: Pokemon, boosts: i64, offered: i64, cause: i64) -> None:
        battle = holder.battle
        if drops_in(boosts) and not (battle.moving and battle.use.move.id == "partingshot"):
            holder.item_state = _ARMED

    def on_lull(self, holder: Pokemon) -> None:
        if holder.item_state:
            _eject(holder)


@final
class RedCard(Passive):
    def after_struck(self, holder: Pokemon, use: Use) -> None:
        attacker = use.user
        if use.category == Category.STATUS or not attacker.hp or not attacker.in_play:
            return
        if (
            attacker.side.bench()
            and not attacker.side.dragged
            and not holder.side.dragged
            and use_item(holder, Line.SHOWS_CARD)
        ):
            attacker.side.dragged = can_drag(attacker)


@final
class FocusSash(Passive):
    def on_damage(self, holder: Pokemon, amount: i64, cause: i64) -> i64:
        return (
            holder.hp - 1
            if holder.hp == holder.max_hp and amount >= holder.hp and use_item(holder)
            else amount
        )


@final
class MentalHerb(Passive):
    def on_update(self, holder: Pokemon) -> None:
        if holder.volatiles & MENTAL and use_item(holder):
            self.on_flung(holder)

    def on_flung(self, holder: Pokemon) -> None:
        drop_volatiles(holder, MENTAL)


@final
class MirrorHerb(Passive):
    """Its state is the stages that it has yet to copy."""

    def __init__(self) -> None:
        super().__init__()
        self.entry_priority = -3

    def after_foe_boosts(self, holder: Pokemon, boosts: i64) -> None:
        holder.item_state += boosts

    def on_lull(self, holder: Pokemon) -> None:
        boosts = holder.item_state
        if boosts and use_item(holder):
            boost(holder, boosts, holder, Cause.COPY)


@final
class WhiteHerb(Passive):
    def __init__(self) -> None:
        super().__init__()
        self.entry_priority = -2

    def on_start(self, holder: Pokemon) -> None:
        if holder.boosts and drops_in(holder.boosts):
            works = holder.live_item is self
            if use_item(holder) and works:
                self.on_flung(holder)

    def on_lull(self, holder: Pokemon) -> None:
        self.on_start(holder)

    def on_flung(self, holder: Pokemon) -> None:
        if drops_in(holder.boosts):
            say(holder, Line.DROPS_CLEARED)
        holder.boosts -= drops_in(holder.boosts)


def consumables() -> dict[str, Passive]:
    return {
        "absorbbulb": TypeTriggered(Boost.SPA, Type.WATER),
        "adrenalineorb": AdrenalineOrb(Boost.SPE),
        "airballoon": AirBalloon(Item.AIR_BALLOON),
        "berryjuice": BerryJuice(Item.HEALS),
        "blunderpolicy": Passive(Item.BLUNDER_POLICY),
        "boosterenergy": BoosterEnergy(),
        "cellbattery": TypeTriggered(Boost.ATK, Type.ELECTRIC),
        "ejectbutton": EjectButton(Item.EJECT_BUTTON),
        "ejectpack": EjectPack(),
        "electricseed": Seed(Boost.DEF, Terrain.ELECTRIC),
        "focussash": FocusSash(),
        "grassyseed": Seed(Boost.DEF, Terrain.GRASSY),
        "luminousmoss": TypeTriggered(Boost.SPD, Type.WATER),
        "mentalherb": MentalHerb(),
        "mirrorherb": MirrorHerb(),
        "mistyseed": Seed(Boost.SPD, Terrain.MISTY),
        "powerherb": Passive(Item.POWER_HERB),
        "psychicseed": Seed(Boost.SPD, Terrain.PSYCHIC),
        "redcard": RedCard(),
        "roomservice": RoomService(-Boost.SPE),
        "snowball": TypeTriggered(Boost.ATK, Type.ICE),
        "throatspray": ThroatSpray(Boost.SPA),
        "weaknesspolicy": WeaknessPolicy(2 * Boost.ATK + 2 * Boost.SPA),
        "whiteherb": WhiteHerb(),
    }
