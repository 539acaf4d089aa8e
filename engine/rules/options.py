"""What a side may choose."""

from mypy_extensions import i64

from engine.choices import GIMMICK, MEGA, MOVE, PASS, SWITCH, Z_MOVE
from engine.move import Move
from engine.pokemon import Pokemon
from engine.rules.acting import LOCKS, locked_move
from engine.rules.formes import has_tera_forme
from engine.rules.names import Field, Recent, Vol
from engine.rules.standing import is_carried
from engine.rules.traits import Ability, Flag, Hook, Item, MoveTrait
from engine.rules.using import is_silenced
from engine.rules.z_moves import z_slots
from engine.state import Side
from engine.terms import Category, Power


def is_reviving(side: Side) -> bool:
    return side.must_switch and side.battle.rules.moves[side.switch_move].id == "revivalblessing"


def offer_replacements(side: Side) -> None:
    one: i64 = 1
    if not side.must_switch:
        side.legal = one << PASS
    elif is_reviving(side):
        side.legal = ((one << side.size) - 1 & ~side.standing) << SWITCH
    else:
        side.legal = side.bench() << SWITCH


def offer_turn(side: Side) -> None:
    pokemon = side.active
    slots = _usable_slots(pokemon)
    if pokemon.volatiles & LOCKS and locked_move(pokemon):
        side.legal = 1 << MOVE
        if may_leave_lock(pokemon) and not is_trapped(pokemon):
            side.legal |= side.bench() << SWITCH
        return
    if not slots:
        pokemon.recent |= Recent.MUST_STRUGGLE
        slots = 1
    elif pokemon.volatiles & Vol.DYNAMAX:
        slots = max_slots(pokemon)
    else:
        usable = slots
        if not side.gimmick_spent:
            slots |= gimmick_slots(pokemon, usable) << GIMMICK
        if pokemon.build.has_power:
            slots |= z_slots(pokemon) << Z_MOVE | (usable << MEGA if can_mega_evolve(pokemon) else i64(0))
    side.legal = slots if is_trapped(pokemon) else slots | side.bench() << SWITCH


def may_leave_lock(pokemon: Pokemon) -> bool:
    return pokemon.volatiles & LOCKS == Vol.BIDE and pokemon.battle.rules.mechanics.bide_allows_switching


def can_mega_evolve(pokemon: Pokemon) -> bool:
    """Or Ultra Burst."""
    return pokemon.build.mega_power & ~pokemon.side.powers_spent != 0 and not pokemon.own_species.is_mega


def _slots_with_pp(pokemon: Pokemon) -> i64:
    pp = pokemon.pp
    return (
        (1 if pp & 0xFF else 0)
        | (2 if pp & 0xFF00 else 0)
        | (4 if pp & 0xFF0000 else 0)
        | (8 if pp >> 24 else 0)
    )


def _usable_slots(pokemon: Pokemon) -> i64:
    slots = _slots_with_pp(pokemon)
    if pokemon.volatiles & Vol.CHOICE_LOCK:
        if not pokemon.item.traits & Item.CHOICE or pokemon.slot_of(pokemon.tag(Vol.CHOICE_LOCK)) < 0:
            pokemon.volatiles &= ~Vol.CHOICE_LOCK
    if not _may_be_restricted(pokemon):
        return slots
    one: i64 = 1
    for slot in range(pokemon.move_count()):
        move = pokemon.move(slot)
        if is_disabled(pokemon, move) or _is_imprisoned(pokemon, move):
            slots &= ~(one << slot)
    return slots


def _may_be_restricted(pokemon: Pokemon) -> bool:
    """False for most Pokémon on most turns, which spares looking at each move."""
    causes = (
        pokemon.volatiles & (Vol.TAUNT | Vol.DISABLE | Vol.ENCORE | Vol.CHOICE_LOCK)
        | pokemon.volatiles & (Vol.TORMENT | Vol.HEAL_BLOCK | Vol.THROAT_CHOP)
        | pokemon.live_item.traits & Item.ASSAULT_VEST
        | pokemon.effective_ability.traits & Ability.GORILLA
        | pokemon.battle.field & Field.GRAVITY
        | pokemon.side.foe.active.volatiles & Vol.IMPRISON
        | pokemon.borrowed
    )
    return causes != 0 or pokemon.build.has_fussy_move


def is_disabled(pokemon: Pokemon, move: Move) -> bool:
    """For a reason that its player is told of, which Imprison is not."""
    volatiles, index = pokemon.volatiles, move.index
    if (
        move.category == Category.STATUS
        and _shuns_status_moves(pokemon)
        and not move.traits & MoveTrait.UNTAUNTED
    ):
        return True
    if move.traits & MoveTrait.CONDITIONAL and not move.usable_by(pokemon):
        return True
    if volatiles & Vol.DISABLE and pokemon.tag(Vol.DISABLE) == index:
        return True
    if volatiles & Vol.ENCORE and pokemon.tag(Vol.ENCORE) != index:
        if pokemon.slot_of(pokemon.tag(Vol.ENCORE)) >= 0:
            return True
    # The rest cannot make a Dynamaxed Pokémon struggle.
    if volatiles & Vol.DYNAMAX:
        return False
    if volatiles & Vol.CHOICE_LOCK and pokemon.live_item.traits & Item.CHOICE:
        if pokemon.tag(Vol.CHOICE_LOCK) != index:
            return True
    if (
        pokemon.effective_ability.traits & Ability.GORILLA
        and pokemon.ability_state
        and pokemon.ability_state != index
    ):
        return True
    if pokemon.last_move == index and (volatiles & Vol.TORMENT or move.traits & MoveTrait.NOT_TWICE):
        return True
    if volatiles & (Vol.HEAL_BLOCK | Vol.THROAT_CHOP) and is_silenced(pokemon, move.flags):
        return True
    return pokemon.battle.field & Field.GRAVITY != 0 and move.flags & Flag.GRAVITY != 0


def _is_imprisoned(pokemon: Pokemon, move: Move) -> bool:
    foe = pokemon.side.foe.active
    return (
        foe.volatiles & Vol.IMPRISON != 0
        and not pokemon.volatiles & Vol.DYNAMAX
        and foe.slot_of(move.index) >= 0
    )


def _shuns_status_moves(pokemon: Pokemon) -> bool:
    return pokemon.volatiles & Vol.TAUNT | pokemon.live_item.traits & Item.ASSAULT_VEST != 0


def max_slots(pokemon: Pokemon) -> i64:
    slots = _slots_with_pp(pokemon)
    if _shuns_status_moves(pokemon):
        one: i64 = 1
        for slot in range(pokemon.move_count()):
            if pokemon.move(slot).category == Category.STATUS:
                slots &= ~(one << slot)
    return slots


def gimmick_slots(pokemon: Pokemon, usable: i64) -> i64:
    rules = pokemon.battle.rules
    if pokemon.build.forgoes_gimmick and not (rules.has_dynamax and _lost_its_mega(pokemon)):
        return 0
    if rules.has_tera:
        return i64(0) if pokemon.transformed and has_tera_forme(pokemon.species) else usable
    if not rules.has_dynamax or not pokemon.species.can_dynamax or pokemon.species.is_mega:
        return 0
    if pokemon.illusion >= 0 and not pokemon.side.team[pokemon.illusion].species.can_dynamax:
        return 0
    return max_slots(pokemon)


def _lost_its_mega(pokemon: Pokemon) -> bool:
    """To a teammate, which frees it to Dynamax."""
    return (
        pokemon.build.mega_power & pokemon.side.powers_spent & Power.MEGA != 0 and not pokemon.species.is_mega
    )


def is_trapped(pokemon: Pokemon) -> bool:
    foe = pokemon.side.foe.active
    held = is_held(pokemon, foe) or (
        foe.hooks & Hook.TRAPS != 0 and foe.effective_ability.traps(foe, pokemon)
    )
    if held and not pokemon.type_mask & pokemon.battle.rules.trap_proof:
        if not pokemon.live_item.traits & Item.SHED_SHELL:
            return True
    return is_carried(pokemon)


def is_held(pokemon: Pokemon, foe: Pokemon) -> bool:
    """By something that its player is told of, which the foe's ability is not."""
    volatiles = pokemon.volatiles
    return (
        volatiles & (Vol.TRAPPED | Vol.INGRAIN | Vol.NO_RETREAT) != 0
        or pokemon.battle.field & Field.FAIRY_LOCK != 0
        or (volatiles & Vol.BOUND != 0 and (pokemon.tag(Vol.BOUND) < 0 or pokemon.tag(Vol.BOUND) == foe.slot))
        or (volatiles & Vol.OCTOLOCK != 0 and pokemon.tag(Vol.OCTOLOCK) == foe.slot)
    )
