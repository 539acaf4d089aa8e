"""Follows a battle line by line, as a player or a spectator receives it."""

from typing import Final

from bot.play.tracker import field, gen1, gen2, health, items_abilities, moves, roster, volatiles
from bot.play.tracker.line import Line, parse_line, parse_number, parse_side
from bot.play.tracker.lookup import ActiveHandlers, Handlers, active_named, side_named
from bot.play.tracker.state import BattleState, Effect
from engine.dex import load_dex
from engine.formats import Format
from engine.probe.unannounced import loafs_by_the_clock

# The lines of a move are over when one of these comes.
NEW_ACTIONS: Final = frozenset({"move", "switch", "drag", "upkeep", "turn", "-terastallize", "win", "tie"})
_LARGEST_TEAM: Final = 24
# Both are several times what a game can reach. They keep the cost of a line bounded in a damaged log.
_LONGEST_FIELD: Final = 200
_MOST_STAT_CHANGES: Final = 1000


def _player(state: BattleState, line: Line) -> None:
    # The name is empty when a player leaves the room.
    if line.arg(1) and parse_side(line.arg(0)) is not None:
        side_named(state, line.arg(0)).player = line.arg(1)


def _team_size(state: BattleState, line: Line) -> None:
    side_named(state, line.arg(0)).team_size = max(1, min(_LARGEST_TEAM, parse_number(line.arg(1))))


def _age(effects: dict[str, Effect]) -> None:
    for name, effect in list(effects.items()):
        effect.age += 1
        if effect.turns == 1:
            del effects[name]
        elif effect.turns:
            effect.turns -= 1


def _upkeep(state: BattleState, _: Line) -> None:
    state.mid_turn = False
    state.weather_effect.age += 1
    state.terrain_effect.age += 1
    _age(state.field_effects)
    for side in state.sides:
        _age(side.conditions)
        side.switch_move = ""
    for active in state.in_play():
        if (charge := active.volatiles.get("twoturnmove")) and charge.turns == 1:
            active.end_charge()
        _age(active.volatiles)
        if not state.mechanics.toxic_counter_is_volatile:
            health.advance_toxic(active)
        active.foreseen = False
        if state.mechanics.has_abilities and loafs_by_the_clock(state.format.id):
            active.truant = not active.truant
        if active.cud:
            active.cud.age += 1
        if "slowstart" in active.volatiles and active.turns_active:
            active.volatiles["slowstart"].count -= 1
        if "dynamax" in active.volatiles:
            active.volatiles["dynamax"].count -= 1
        if active.pokemon.status == "slp" and state.mechanics.lost_turn_ends_locks:
            active.volatiles.pop("lockedmove", None)


def _turn(state: BattleState, line: Line) -> None:
    state.turn, state.mid_turn = parse_number(line.arg(0)), True
    for active in state.in_play():
        active.turns_active += 1
        active.acted = False
        active.last_move_failed = active.failed_this_turn and state.mechanics.keeps_action_history
        active.failed_this_turn = False
        active.stat_changes = active.stat_changes[-_MOST_STAT_CHANGES:]


def _end(state: BattleState, line: Line) -> None:
    state.ended, state.winner = True, line.arg(0) if line.kind == "win" else ""


_HANDLERS: Final[Handlers] = {
    "player": _player,
    "teamsize": _team_size,
    "upkeep": _upkeep,
    "turn": _turn,
    "win": _end,
    "tie": _end,
    **roster.HANDLERS,
    **health.HANDLERS,
    **moves.HANDLERS,
    **field.HANDLERS,
}
_ACTIVE_HANDLERS: Final[ActiveHandlers] = {
    **roster.ACTIVE_HANDLERS,
    **health.ACTIVE_HANDLERS,
    **items_abilities.ACTIVE_HANDLERS,
    **moves.ACTIVE_HANDLERS,
    **volatiles.ACTIVE_HANDLERS,
}
# By mod: handlers that run after those above.
_FOLLOW_UPS: Final[dict[str, tuple[Handlers, ActiveHandlers]]] = {
    "gen2": ({}, gen2.ACTIVE_HANDLERS),
    "gen1": (gen1.HANDLERS, gen1.ACTIVE_HANDLERS),
}
# By mod: what puts into a line that which the other generations write there.
_COMPLETERS: Final = {"gen2": gen2.with_cause}


def _dispatch(state: BattleState, line: Line, handlers: Handlers, active_handlers: ActiveHandlers) -> None:
    if line.kind in handlers:
        handlers[line.kind](state, line)
    elif line.kind in active_handlers and (active := active_named(state, line.arg(0))):
        active_handlers[line.kind](state, active, line)


def is_battle_line(line: Line) -> bool:
    """False for chat, timers, joins and whatever else the room carries."""
    known = line.kind.startswith("-") or line.kind in _HANDLERS or line.kind in _ACTIVE_HANDLERS
    return known and max(map(len, (*line.args, *line.tags.values())), default=0) <= _LONGEST_FIELD


def read_line(text: str) -> Line | None:
    """None unless it is a line of the battle."""
    line = parse_line(text)
    return line if line and is_battle_line(line) else None


class Tracker:
    """A line of an unknown kind is passed over. A malformed one raises ValueError."""

    def __init__(self, format: Format) -> None:
        self.state = BattleState(format, load_dex(format.mod))
        self._follow_ups = _FOLLOW_UPS.get(format.mod)
        self._complete = _COMPLETERS.get(format.mod)

    def feed(self, text: str) -> None:
        if line := read_line(text):
            self.apply(line)

    def apply(self, line: Line) -> None:
        state = self.state
        if line.kind in NEW_ACTIONS:
            moves.finish(state)
        if self._complete:
            line = self._complete(state, line)
        if "from" in line.tags:
            items_abilities.note_cause(state, line)
        if line.kind in ("-heal", "-ability", "-start", "-block"):
            moves.note_absorbed(state, line)
        _dispatch(state, line, _HANDLERS, _ACTIVE_HANDLERS)
        if self._follow_ups:
            _dispatch(state, line, *self._follow_ups)

    def settle(self) -> None:
        """No more lines come before the next choice."""
        moves.finish(self.state)
