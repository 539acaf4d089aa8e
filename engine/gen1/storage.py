"""Gen 1's part of a position: volatiles, and what each side's move menu remembers.

Gen 1 has no side conditions, so the menu goes in their place. Each entry may be left out.
- `selectedmove`: the move last selected (`nomove` at first, `cannotmove` for a lost turn) and its slot.
- `announcedmove`: the move last used. Its count is 1 if the foe's game takes Counter for selected.
- `disabledslot`: the slot that Disable closed.
"""

from typing import Final

from mypy_extensions import i64

from engine.gen1.names import VOLATILES, Index, Vol
from engine.gen1.stats import derive_modified_stats
from engine.pokemon import Pokemon
from engine.position import Effect, SideState
from engine.state import Side
from engine.terms import Status

_NOT_MOVES: Final = {"nomove": Index.NONE, "cannotmove": Index.CANNOT_MOVE}
_NAMES_A_MOVE: Final = Vol.DISABLE | Vol.CHARGING | Vol.THRASHING | Vol.RAGE | Vol.TRAPPING


def load_side(side: Side, state: SideState) -> None:
    pokemon = side.active
    side.must_switch = pokemon.fainted
    if pokemon.in_play:
        for key, effect in state.active.volatiles.items():
            if key in VOLATILES:
                _load_volatile(pokemon, VOLATILES[key], effect)
        if "mimic" in state.active.volatiles and not pokemon.transformed:
            _load_mimicry(pokemon, state.active.volatiles["mimic"])
        if pokemon.status == Status.TOXIC and not pokemon.volatiles & Vol.TOXIC_COUNTER:
            pokemon.put_volatile(Vol.TOXIC_COUNTER, 0, pokemon.status_count, 0)
        if not pokemon.modified_stats:
            derive_modified_stats(pokemon)
    for member in side.team:
        if member.status != Status.SLEEP:
            member.status_count = 0
    _load_menu(side, state.conditions)


def _load_volatile(pokemon: Pokemon, volatile: i64, effect: Effect) -> None:
    count: i64 = effect.count
    tag: i64 = 0
    if volatile == Vol.BIDE:
        tag = int(effect.name) if effect.name.isdecimal() else 0
    elif volatile == Vol.RAGE:
        tag = Index.RAGE
    elif volatile & _NAMES_A_MOVE:
        tag = pokemon.battle.rules.move(effect.name).index
    elif volatile == Vol.SUBSTITUTE and count <= 0:
        count = (pokemon.max_hp >> 2) + 1
    pokemon.put_volatile(volatile, effect.turns, count, tag)


def _mimic_slots(pokemon: Pokemon) -> list[int]:
    """The slots from which it could have used Mimic, the likeliest first."""
    callers = [int(pokemon.slot_of(index)) for index in (Index.MIMIC, Index.METRONOME, Index.MIRROR_MOVE)]
    return [slot for slot in callers if slot >= 0] + list(range(int(pokemon.move_count())))


def _load_mimicry(pokemon: Pokemon, effect: Effect) -> None:
    # `engine.build` assumed that the copy stands in Mimic's own slot, with PP of its own.
    pokemon.pp = pokemon.own_pp()
    pokemon.moves = pokemon.own_moves
    pokemon.borrowed = 0
    slots = _mimic_slots(pokemon)
    matching = [slot for slot in slots if pokemon.pp_in(slot) == effect.count]
    slot = matching[0] if matching else slots[0]
    pokemon.borrow_move(slot, pokemon.battle.rules.move(effect.name).index, effect.count)


def _likely_selection(pokemon: Pokemon) -> i64:
    for volatile in (Vol.CHARGING, Vol.THRASHING, Vol.RAGE, Vol.TRAPPING):
        if pokemon.volatiles & volatile and pokemon.tag(volatile):
            return pokemon.tag(volatile)
    if pokemon.volatiles & Vol.RECHARGE:
        return Index.HYPER_BEAM
    if pokemon.volatiles & Vol.BIDE:
        return Index.BIDE
    return pokemon.last_move if pokemon.last_move else pokemon.move(0).index


def _load_menu(side: Side, memory: dict[str, Effect]) -> None:
    pokemon, rules = side.active, side.battle.rules
    selected = memory.get("selectedmove")
    if selected is None:
        side.chosen_move = _likely_selection(pokemon)
        side.chosen_slot = max(int(pokemon.slot_of(side.chosen_move)), 0)
    else:
        side.chosen_move = (
            i64(_NOT_MOVES[selected.name]) if selected.name in _NOT_MOVES else rules.move(selected.name).index
        )
        side.chosen_slot = selected.count & 3
    announced = memory.get("announcedmove")
    side.announced_move = pokemon.last_move if announced is None else rules.move(announced.name).index
    if announced is None:
        side.shown_move = pokemon.last_move
    elif announced.count:
        side.shown_move = Index.COUNTER
    if pokemon.volatiles & Vol.DISABLE:
        closed = memory.get("disabledslot")
        slot: i64 = pokemon.slot_of(pokemon.tag(Vol.DISABLE)) if closed is None else i64(closed.count)
        if slot >= 0:
            pokemon.put_volatile(Vol.DISABLED_SLOT, 0, slot, 0)


def save_side(side: Side, state: SideState) -> None:
    pokemon, moves = side.active, side.battle.rules.moves
    for key, volatile in VOLATILES.items():
        if pokemon.volatiles & volatile:
            tag = pokemon.tag(volatile)
            name = str(tag) if volatile == Vol.BIDE else moves[tag].id
            state.active.volatiles[key] = Effect(pokemon.turns(volatile), pokemon.count(volatile), name)
    if pokemon.borrowed and not pokemon.transformed:
        # Mirror Move and Metronome can fill more than one slot with a copy. A position holds the first.
        slot = min([it for it in range(4) if int(pokemon.borrowed) >> 8 * it & 1])
        state.active.volatiles["mimic"] = Effect(0, pokemon.pp_in(slot), pokemon.move(slot).id)
    not_moves = [name for name, index in _NOT_MOVES.items() if index == side.chosen_move]
    selected = not_moves[0] if not_moves else moves[side.chosen_move].id
    state.conditions["selectedmove"] = Effect(0, side.chosen_slot, selected)
    state.conditions["announcedmove"] = Effect(
        0, int(side.shown_move == Index.COUNTER), moves[side.announced_move].id
    )
    if pokemon.volatiles & Vol.DISABLED_SLOT:
        state.conditions["disabledslot"] = Effect(0, pokemon.count(Vol.DISABLED_SLOT))
