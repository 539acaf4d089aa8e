"""Losing and regaining HP."""

from typing import Final

from mypy_extensions import i64

from engine.lines import Line
from engine.narration import say
from engine.pokemon import Pokemon
from engine.rules.names import Cause, Vol
from engine.rules.stats import scaled
from engine.rules.traits import Ability, Flag, Hook, Item
from engine.terms import Outcome


class Faint:
    """Bits of one entry in `Battle.faints`, which holds the faints not yet dealt with, the first lowest."""

    QUEUED: Final = 1
    SECOND_SIDE: Final = 2
    # By a move of the foe in play; the next bit if that was Future Sight.
    BY_FOE: Final = 4
    DELAYED: Final = 8


def faint(pokemon: Pokemon, how: i64 = 0) -> None:
    battle = pokemon.battle
    entry = Faint.QUEUED | pokemon.side.index * Faint.SECOND_SIDE
    if not pokemon.in_play or battle.faints & 3 == entry or battle.faints >> 4 & 3 == entry:
        return
    pokemon.hp = 0
    pokemon.side.must_switch = False
    battle.faints |= (entry | how) << (4 if battle.faints else 0)


def lose_hp(pokemon: Pokemon, amount: i64, line: str = Line.HURT) -> None:
    """A cost that nothing prevents."""
    if pokemon.hp:
        pokemon.hp -= amount if amount > 1 else i64(1)
        if pokemon.hp <= 0:
            faint(pokemon)
        say(pokemon, line)


def hurt(pokemon: Pokemon, amount: i64, line: str, cause: i64 = Cause.OTHER) -> i64:
    """Damage that is not a move's. Returns the HP lost."""
    if not pokemon.hp or not pokemon.in_play:
        return 0
    if pokemon.effective_ability.traits & Ability.MAGIC_GUARD:
        if cause == Cause.FOE_ABILITY:
            say(pokemon.side.foe.active, Line.ABILITY_ACTS)
        return 0
    if amount < 1:
        amount = 1
    if pokemon.hooks & Hook.DAMAGE:
        amount = pokemon.effective_ability.on_damage(pokemon, amount, cause)
    if amount <= 0:
        return 0
    amount = _take(pokemon, amount, 0)
    if pokemon.battle.narrated:
        say(pokemon, line)
    return amount


def hurt_part(pokemon: Pokemon, divisor: i64, line: str) -> i64:
    return hurt(pokemon, pokemon.base_max_hp // divisor, line)


def hurt_by_foe_ability(pokemon: Pokemon, amount: i64) -> None:
    hurt(pokemon, amount, Line.HURT_BY_FOE_ABILITY, Cause.FOE_ABILITY)


def strike(pokemon: Pokemon, amount: i64, cause: i64) -> i64:
    """Damage from the move under way, or from confusion. Returns the HP lost."""
    if not pokemon.hp:
        return 0
    how: i64 = 0
    spared = pokemon.volatiles & Vol.ENDURE != 0
    if cause == Cause.MOVE:
        use = pokemon.battle.use
        spared = spared or use.flags & Flag.SPARES != 0
        if use.user.in_play:
            how = Faint.BY_FOE | Faint.DELAYED if use.flags & Flag.FUTURE else Faint.BY_FOE
    if pokemon.hooks & Hook.DAMAGE:
        amount = pokemon.effective_ability.on_damage(pokemon, amount, cause)
    if spared and amount >= pokemon.hp:
        if pokemon.volatiles & Vol.ENDURE:
            say(pokemon, Line.ENDURES)
        amount = pokemon.hp - 1
    if pokemon.hooks & Hook.DAMAGE and amount:
        amount = pokemon.live_item.on_damage(pokemon, amount, cause)
    return _take(pokemon, amount, how) if amount else i64(0)


def _take(pokemon: Pokemon, amount: i64, how: i64) -> i64:
    if amount >= pokemon.hp:
        amount = pokemon.hp
        faint(pokemon, how)
    else:
        pokemon.hp -= amount
    pokemon.hp_when_hurt = pokemon.hp
    return amount


def heal(pokemon: Pokemon, amount: i64, line: str, cause: i64 = Cause.OTHER) -> bool:
    if amount < 1:
        amount = 1
    if cause == Cause.DRAIN and pokemon.side.foe.active.effective_ability.traits & Ability.LIQUID_OOZE:
        hurt_by_foe_ability(pokemon, amount)
        return False
    if not pokemon.in_play or (pokemon.volatiles & Vol.HEAL_BLOCK and is_heal_blocked(pokemon, cause)):
        return False
    if (cause == Cause.DRAIN or cause == Cause.ROOTS) and pokemon.live_item.traits & Item.BIG_ROOT:
        amount = (
            amount * 13 // 10 if pokemon.battle.rules.mechanics.shares_round_down else scaled(amount, 5324)
        )
    if cause == Cause.BERRY and pokemon.effective_ability.traits & Ability.RIPEN:
        amount *= 2
    if not restore(pokemon, amount):
        return False
    if pokemon.battle.narrated:
        say(pokemon, line)
    return True


def is_heal_blocked(pokemon: Pokemon, cause: i64) -> bool:
    stopped = (
        cause == Cause.DRAIN or cause == Cause.WISH or pokemon.battle.rules.mechanics.heal_block_stops_all
    )
    return stopped and pokemon.volatiles & Vol.HEAL_BLOCK != 0


def heal_part(pokemon: Pokemon, divisor: i64, line: str) -> bool:
    return heal(pokemon, pokemon.base_max_hp // divisor, line)


def restore(pokemon: Pokemon, amount: i64) -> bool:
    """Healing that nothing prevents."""
    room = pokemon.max_hp - pokemon.hp
    if not pokemon.hp or room <= 0:
        return False
    pokemon.hp += amount if amount < room else room
    return True


def flee_if_halved(pokemon: Pokemon, hp_before: i64) -> None:
    """Emergency Exit and Wimp Out."""
    if (
        pokemon.effective_ability.traits & Ability.EMERGENCY_EXIT
        and 2 * pokemon.hp <= pokemon.max_hp < 2 * hp_before
    ):
        flee(pokemon)


def flee(pokemon: Pokemon) -> None:
    side = pokemon.side
    if side.bench() and not side.dragged and not side.must_switch:
        side.foe.must_switch = False
        ask_switch(pokemon, 0)
        say(pokemon, Line.ABILITY_ACTS)


def ask_switch(pokemon: Pokemon, move_index: i64) -> None:
    pokemon.side.must_switch = True
    pokemon.side.switch_move = move_index


def is_ejecting(pokemon: Pokemon) -> bool:
    """It is leaving for some reason other than its own move."""
    return pokemon.side.must_switch and not pokemon.side.switch_move


def done_if(success: bool) -> i64:
    return Outcome.DONE if success else Outcome.FAILED


def refuse(pokemon: Pokemon, line: str) -> i64:
    """A move fails in words of its own."""
    say(pokemon, line)
    return Outcome.FAILED
