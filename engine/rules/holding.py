"""Using up, eating, taking and giving held items."""

from engine.lines import Line
from engine.narration import Event, report, say
from engine.passive import INERT, Passive
from engine.pokemon import Past, Pokemon
from engine.rules.endless import RESTORATIVE_BERRIES
from engine.rules.health import is_heal_blocked
from engine.rules.names import Cause, Field, Rare, Recent, Vol
from engine.rules.standing import foe_of, refresh
from engine.rules.traits import Ability, Item


def put_item(pokemon: Pokemon, item: Passive) -> None:
    """With no effects."""
    pokemon.item = item
    pokemon.item_state = 0
    refresh(pokemon.battle)


def lose_item(pokemon: Pokemon) -> None:
    put_item(pokemon, INERT)
    _unburden(pokemon)


def _unburden(pokemon: Pokemon) -> None:
    if pokemon.effective_ability.traits & Ability.UNBURDEN and pokemon.hp:
        pokemon.put_volatile(Vol.ABILITY_ACTIVE, 0, 0, 0)


def spend_item(pokemon: Pokemon) -> None:
    pokemon.last_item = pokemon.item.index
    pokemon.recent |= Recent.USED_ITEM
    lose_item(pokemon)


def use_item(pokemon: Pokemon, line: str = Line.USES_ITEM) -> bool:
    if not pokemon.hp or not pokemon.in_play or pokemon.item is INERT:
        return False
    say(pokemon, line)
    spend_item(pokemon)
    return True


def may_eat(pokemon: Pokemon) -> bool:
    foe = foe_of(pokemon)
    if foe.effective_ability.traits & Ability.UNNERVE and foe.ability_state and foe.hp:
        return False
    berry = pokemon.item
    if berry.traits & Item.HEALS and is_heal_blocked(pokemon, Cause.BERRY):
        return False
    return pokemon.in_play and pokemon.effective_ability.can_eat(pokemon, berry)


def try_eating(pokemon: Pokemon) -> bool:
    if not pokemon.hp or not may_eat(pokemon):
        return False
    eat_held_berry(pokemon)
    return True


def eat_held_berry(pokemon: Pokemon) -> None:
    berry = pokemon.item
    say(pokemon, Line.EATS)
    report(pokemon, Event.BERRY, berry.index)
    pokemon.live_item.on_eat(pokemon)
    pokemon.effective_ability.after_eating(pokemon, berry, False)
    pokemon.past |= Past.ATE_BERRY
    if pokemon.past & Past.RESTOCKED and berry.id in RESTORATIVE_BERRIES:
        pokemon.past |= Past.STALE
    spend_item(pokemon)


def eat_loose_berry(pokemon: Pokemon, berry: Passive, stolen: bool) -> None:
    """One that it does not hold: plucked, flung at it, or chewed again."""
    ignored = ignores_items(pokemon)
    report(pokemon, Event.BERRY, berry.index)
    if not ignored:
        berry.on_eat(pokemon)
    if ignored or berry.traits & Item.EDIBLE:
        pokemon.effective_ability.after_eating(pokemon, berry, stolen)
    if berry.traits & Item.EDIBLE:
        pokemon.past |= Past.ATE_BERRY


def ignores_items(pokemon: Pokemon) -> bool:
    if pokemon.live_ability.traits & Ability.KLUTZ:
        return not pokemon.item.traits & Item.IGNORES_KLUTZ
    return pokemon.battle.field & Field.MAGIC_ROOM != 0 or pokemon.has(Rare.EMBARGO)


def is_bound(item: Passive, pokemon: Pokemon) -> bool:
    """Whether the item belongs with this Pokémon, so that it can be neither taken from it nor given to it."""
    if item.traits & Item.BOOSTER:
        return pokemon.own_species.paradox
    return item.bound_to == pokemon.own_species.family or item.clings(pokemon)


def can_part(holder: Pokemon, taker: Pokemon) -> bool:
    item = holder.item
    by_either = not item.traits & (Item.BOOSTER | Item.PERSONAL)
    return not is_bound(item, holder) and not (by_either and is_bound(item, taker))


def take_item(holder: Pokemon, taker: Pokemon) -> Passive:
    """The item, or `INERT` if there is none to be had. Knock Off passes the holder as the taker."""
    item = holder.item
    if item is INERT or (holder.past | taker.past) & Past.KNOCKED_OFF:
        return INERT
    _unburden(holder)
    if holder.effective_ability.keeps_item(holder, taker) or not can_part(holder, taker):
        return INERT
    put_item(holder, INERT)
    item.on_end(holder)
    return item


def give_item(pokemon: Pokemon, item: Passive) -> bool:
    if not pokemon.hp or not pokemon.in_play:
        return False
    put_item(pokemon, item)
    pokemon.past |= Past.RESTOCKED
    report(pokemon, Event.ITEM_GAINED)
    item.on_start(pokemon)
    return True


def steal_item(holder: Pokemon, thief: Pokemon, checks_thief: bool, line: str) -> None:
    item = take_item(holder, thief)
    if item is INERT:
        return
    if (checks_thief and is_bound(item, thief)) or not give_item(thief, item):
        put_item(holder, item)
    else:
        say(thief, line, item.index)
