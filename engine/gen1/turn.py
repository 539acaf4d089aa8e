"""A turn: selection, order, switches, faints, and the next choices."""

from typing import Final

from mypy_extensions import i64

from engine.choices import MOVE, PASS, SWITCH
from engine.gen1.action import act, is_ailing
from engine.gen1.health import hurt, sixteenth
from engine.gen1.names import Index, Vol
from engine.gen1.stats import derive_modified_stats, modified
from engine.lines import Gen1Line, Line
from engine.narration import Event, is_told_first, report, say
from engine.pokemon import Pokemon
from engine.state import Battle, Side
from engine.terms import Stat, Status, Type, Winner

_LAST_TURN: Final = 1000
_SWITCH_PRIORITY: Final = 8
_FIRST_SLOT: Final = 1 << MOVE
_TIMED: Final = Vol.FLINCH | Vol.TRAPPING | Vol.TRAPPED | Vol.TRAP_JUST_ENDED


def begin(battle: Battle) -> None:
    report(battle.first.active, Event.START)
    enter(battle.first.active)
    enter(battle.second.active)
    _next_turn(battle)


def play(battle: Battle, first_choice: i64, second_choice: i64) -> None:
    first, second = battle.first, battle.second
    if first.must_switch or second.must_switch:
        if battle.narrated and is_told_first(second.active, second.active.speed - first.active.speed):
            _replace(second, second_choice)
        _replace(first, first_choice)
        _replace(second, second_choice)
        _next_turn(battle)
        return
    lead = _select(first, first_choice) - _select(second, second_choice)
    if lead > 0 or (lead == 0 and battle.chance.tie() == 0):
        finished = _take_go(first, first_choice) and _take_go(second, second_choice)
    else:
        finished = _take_go(second, second_choice) and _take_go(first, first_choice)
    # A faint ends the turn on the spot, so nothing wears off.
    if finished:
        _wear_off(first.active)
        _wear_off(second.active)
        if battle.narrated:
            say(first.active, Line.UPKEEP)
        _next_turn(battle)


def _is_immobile(pokemon: Pokemon) -> bool:
    return pokemon.status == Status.SLEEP or pokemon.status == Status.FREEZE


def usable_slots(pokemon: Pokemon) -> i64:
    pp = pokemon.pp
    slots: i64 = 0
    bit: i64 = _FIRST_SLOT
    while pp:
        if pp & 255:
            slots |= bit
        pp >>= 8
        bit <<= 1
    if pokemon.volatiles & Vol.DISABLED_SLOT:
        bit = _FIRST_SLOT
        slots &= ~(bit << pokemon.count(Vol.DISABLED_SLOT))
    return slots


def _select(side: Side, choice: i64) -> i64:
    """Note the choice as the game's menu would. Returns its place in the order: the higher goes first."""
    pokemon = side.active
    speed = modified(pokemon, Stat.SPE)
    if choice >= SWITCH:
        return (_SWITCH_PRIORITY << 12) + speed
    if pokemon.volatiles & Vol.MOVE_FIXED or _is_immobile(pokemon):
        side.shown_move = pokemon.moves >> 12 * side.chosen_slot & 4095
    else:
        if pokemon.volatiles & Vol.TRAPPED:
            side.chosen_move = Index.CANNOT_MOVE
        elif choice == MOVE and not usable_slots(pokemon):
            side.chosen_move = Index.STRUGGLE
        else:
            side.chosen_slot = choice - MOVE
            side.chosen_move = pokemon.moves >> 12 * side.chosen_slot & 4095
        side.shown_move = side.chosen_move
    if side.chosen_move == Index.CANNOT_MOVE:
        return speed
    return side.battle.rules.moves[side.chosen_move].priority * 4096 + speed


def _take_go(side: Side, choice: i64) -> bool:
    """Whether the turn goes on."""
    if choice >= SWITCH:
        _switch(side, choice - SWITCH)
        if is_ailing(side.active):
            hurt(side.active, sixteenth(side.active), Line.HURT_BY_STATUS)
    else:
        act(side.active)
    if side.active.hp and side.foe.active.hp:
        return True
    _faint(side.foe)
    _faint(side)
    _settle_faints(side.battle)
    return False


def _replace(side: Side, choice: i64) -> None:
    if side.must_switch:
        side.must_switch = False
        _switch(side, choice - SWITCH)


def leave(pokemon: Pokemon) -> None:
    pokemon.reset()
    pokemon.show_types(pokemon.types)
    pokemon.in_play = False


def enter(pokemon: Pokemon) -> None:
    pokemon.in_play = True
    pokemon.turns_active = 0
    if pokemon.battle.narrated:
        report(pokemon, Event.SWITCH)
    if pokemon.status == Status.TOXIC:
        pokemon.status = Status.POISON
        say(pokemon, Gen1Line.POISON_EASES)
    derive_modified_stats(pokemon)
    pokemon.side.chosen_slot = 0


def _switch(side: Side, slot: i64) -> None:
    leave(side.active)
    side.bring_forward(slot)
    enter(side.active)
    foes = side.foe
    foes.active.last_move = Index.NONE
    if foes.active.volatiles & Vol.TRAPPING and foes.active.move(foes.chosen_slot).index == Index.METRONOME:
        foes.chosen_move = Index.METRONOME
        foes.shown_move = Index.METRONOME


def _faint(side: Side) -> None:
    pokemon = side.active
    if pokemon.hp:
        return
    say(pokemon, Line.FAINTS)
    leave(pokemon)
    pokemon.fainted = True
    # Only for the order in which two replacements are told.
    if pokemon.status == Status.PARALYSIS:
        pokemon.speed >>= 2
    pokemon.status = Status.NONE
    side.standing = side.bench()
    side.total_fainted += 1
    side.must_switch = True


def _settle_faints(battle: Battle) -> None:
    first, second = battle.first, battle.second
    if first.standing and second.standing:
        offer_choices(first)
        offer_choices(second)
    else:
        battle.winner = 0 if first.standing else 1 if second.standing else Winner.TIE
        report(first.active, Event.END)


def _wear_off(pokemon: Pokemon) -> None:
    timed = pokemon.volatiles & _TIMED
    while timed:
        volatile = timed & -timed
        timed ^= volatile
        left = pokemon.turns(volatile) - 1
        pokemon.set_turns(volatile, left)
        if left <= 0:
            pokemon.volatiles &= ~volatile


def _drop_one_sided_trap(pokemon: Pokemon, foe: Pokemon) -> None:
    if not foe.volatiles & Vol.TRAPPED:
        pokemon.volatiles &= ~Vol.TRAPPING
    if not foe.volatiles & Vol.TRAPPING:
        pokemon.volatiles &= ~Vol.TRAPPED
    if not foe.volatiles & Vol.TRAP_JUST_ENDED:
        pokemon.volatiles &= ~Vol.TRAP_JUST_ENDED


def _next_turn(battle: Battle) -> None:
    first, second = battle.first, battle.second
    battle.turn += 1
    if (first.active.volatiles | second.active.volatiles) & _TIMED:
        _drop_one_sided_trap(first.active, second.active)
        _drop_one_sided_trap(second.active, first.active)
    first.active.turns_active += 1
    second.active.turns_active += 1
    if battle.turn > _LAST_TURN or (_is_stalled(first) and _is_stalled(second)):
        battle.winner = Winner.TIE
    offer_choices(first)
    offer_choices(second)
    if battle.narrated:
        report(first.active, Event.TURN)


def _only_transforms(pokemon: Pokemon) -> bool:
    moves = pokemon.moves
    while moves & 4095 == Index.TRANSFORM:
        moves >>= 12
    return moves == 0


def _can_progress(pokemon: Pokemon) -> bool:
    if pokemon.fainted or pokemon.status == Status.FREEZE:
        return False
    copies_forever = _only_transforms(pokemon)
    struggles_in_vain = pokemon.pp == 0
    if not copies_forever and not struggles_in_vain:
        return True
    foes = pokemon.side.foe
    for slot in range(foes.size):
        foe = foes.team[slot]
        if not foe.fainted:
            copies_forever = copies_forever and _only_transforms(foe)
            struggles_in_vain = struggles_in_vain and foe.has_type(Type.GHOST)
    return not copies_forever and not struggles_in_vain


def _is_stalled(side: Side) -> bool:
    """Endless Battle Clause ties a battle in which both sides are."""
    if _can_progress(side.active):
        return False
    slot: i64 = 0
    while slot < side.size and not _can_progress(side.team[slot]):
        slot += 1
    return slot == side.size


def offer_choices(side: Side) -> None:
    pokemon = side.active
    if side.must_switch:
        side.legal = side.bench() << SWITCH
    elif side.foe.must_switch:
        side.legal = 1 << PASS
    elif pokemon.volatiles & Vol.NO_SWITCH:
        side.legal = _FIRST_SLOT
    else:
        no_menu = pokemon.volatiles & (Vol.MOVE_FIXED | Vol.TRAPPED) != 0 or _is_immobile(pokemon)
        slots = i64(0) if no_menu else usable_slots(pokemon)
        side.legal = (slots if slots else i64(_FIRST_SLOT)) | side.bench() << SWITCH
