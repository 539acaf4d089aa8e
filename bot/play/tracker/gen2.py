"""What gen 2 alone does without a line to say so."""

from dataclasses import replace
from typing import Final

from bot.play.tracker.line import Line
from bot.play.tracker.lookup import ActiveHandlers, active_named
from bot.play.tracker.state import Active, BattleState, Effect
from engine.dex import to_id
from sets_db.ids import ids

_NEVER_THE_LAST_MOVE: Final = ids("metronome mimic mirrormove sketch sleeptalk transform")


def with_cause(state: BattleState, line: Line) -> Line:
    """A later turn of a move of several turns does not say that it is one."""
    user = active_named(state, line.arg(0)) if line.kind == "move" and "from" not in line.tags else None
    if user is None:
        return line
    move = to_id(line.arg(1))
    locks = [user.volatiles[name].name for name in ("twoturnmove", "lockedmove") if name in user.volatiles]
    locked = move in locks or (move == "rollout" and move in user.volatiles)
    return replace(line, tags=line.tags | {"from": "lockedmove"}) if locked else line


def _switch(state: BattleState, active: Active, _: Line) -> None:
    if foe := state.foe_of(active):
        foe.last_move = ""


def _move(_: BattleState, active: Active, __: Line) -> None:
    if active.last_move in _NEVER_THE_LAST_MOVE:
        active.last_move = ""


def _lose_turn(_: BattleState, active: Active, line: Line) -> None:
    if line.kind == "cant" or line.cause.id == "confusion":
        active.volatiles.pop("lockedmove", None)


def _status(_: BattleState, active: Active, line: Line) -> None:
    if line.arg(1) == "tox":
        active.volatiles["residualdmg"] = Effect()


def _start(_: BattleState, active: Active, line: Line) -> None:
    if line.arg(1) == "confusion" and active.pokemon.last_item == "berserkgene" and not active.turns_active:
        active.volatiles["confusion"].endless = True


# Each runs after the handler that every generation shares.
ACTIVE_HANDLERS: Final[ActiveHandlers] = {
    "switch": _switch,
    "drag": _switch,
    "move": _move,
    "cant": _lose_turn,
    "-damage": _lose_turn,
    "-status": _status,
    "-start": _start,
}
