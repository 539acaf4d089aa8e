"""A turn that has stopped for our switch, and what the foe still has to do in it."""

import random

from bot.play.tracker.state import Active, BattleState
from engine.dex import Dex
from engine.position import Position, SideState


def resume_at_switch(state: BattleState, our_side: int, position: Position, rng: random.Random) -> None:
    ours, theirs = position.sides
    foe = state.sides[1 - our_side].active
    position.mid_turn = state.mid_turn
    ours.must_switch, ours.switch_move = True, state.sides[our_side].switch_move
    if foe is None:
        return
    if foe.pokemon.fainted:
        due = not state.mid_turn or state.mechanics.faint_ends_moves
        theirs.must_switch = due and any(it.hp != 0 for it in theirs.team)
    elif state.mid_turn and not foe.acted:
        theirs.pending_move = _pending_move(state.dex, foe, theirs, ours.switch_move, rng)


def _pending_move(dex: Dex, foe: Active, side: SideState, our_move: str, rng: random.Random) -> str:
    """A move that the foe can have chosen, given that ours came first."""
    volatiles, member, copied = side.active.volatiles, side.team[0], side.active.transformation
    if "mustrecharge" in volatiles:
        return "recharge"
    locks = ["twoturnmove", "lockedmove", "encore"]
    for name in locks if "dynamax" in volatiles else [*locks, "choicelock", "gorillatactics"]:
        if name in volatiles and volatiles[name].name:
            return volatiles[name].name
    moves, pp = (copied.moves, copied.pp) if copied else (member.set.moves, member.pp)
    if announced := [move for move in moves if move in ("focuspunch", "beakblast") and move in foe.volatiles]:
        return announced[0]
    usable = [dex.move(move) for slot, move in enumerate(moves) if pp is None or pp[slot]]
    allowed = [
        move
        for move in usable
        if not (move.category == "Status" and "taunt" in volatiles)
        and not ("disable" in volatiles and volatiles["disable"].name == move.id)
    ]
    ours = dex.move(our_move).priority if our_move else 6
    slower = [move for move in allowed if move.priority <= ours]
    return rng.choice(slower or allowed or usable).id if usable else "struggle"
