"""What the lines leave unsaid and the generations differ in, found by trying it under the format's rules."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Final

from engine.build import build_battle, rules_for
from engine.chance import Chance
from engine.choices import MOVE
from engine.describe import describe
from engine.position import ActiveState, Effect, PokemonState, Position, SideState
from engine.probe.counters import sleep_counts as sleep_limits
from engine.probe.scratch import PLAIN_SPECIES
from engine.rules.conditions import VOLATILE_BITS
from engine.rules.modern import ModernRules
from engine.rules.volatiles import add_volatile
from engine.sets import PokemonSet

# Enough to meet both ends of five values with a move that often misses.
_TRIALS: Final = 96


def _duel(format_id: str, move: str, *, user_first: bool = True) -> Position:
    """The first side has the move. Its target holds an item and has used a move."""
    user = PokemonState(PokemonSet(PLAIN_SPECIES, (move,), 100 if user_first else 50))
    target = PokemonState(PokemonSet(PLAIN_SPECIES, ("harden",), 75, item="leftovers"))
    return Position(format_id, [SideState([user]), SideState([target], ActiveState(last_move="harden"))])


def _after_turn(position: Position, trials: int = 1) -> Iterator[list[SideState]]:
    start = build_battle(position, Chance(0))
    battle = start.clone()
    for _ in range(trials):
        battle.copy_from(start)
        battle.step(MOVE, MOVE)
        yield describe(battle).sides


@lru_cache(maxsize=256)
def starting_turns(format_id: str, move: str, target_has_moved: bool) -> tuple[int, int]:
    """The fewest and the most turns of the volatile that a move is named after, counting the one it begins in."""
    turns = [
        side.active.volatiles[move].turns + 1
        for sides in _after_turn(_duel(format_id, move, user_first=not target_has_moved), _TRIALS)
        for side in sides
        if move in side.active.volatiles
    ]
    return min(turns, default=0), max(turns, default=0)


@lru_cache(maxsize=256)
def count_after_repeat(format_id: str, name: str, count: int | None) -> int:
    """The count of a volatile such as Protect's `stall` after one more use. None is before the first."""
    if not isinstance(rules_for(format_id), ModernRules):
        return 0
    position = _duel(format_id, "splash")
    position.sides[0].active.volatiles = {} if count is None else {name: Effect(1, count)}
    user = build_battle(position, Chance(0)).first.active
    add_volatile(user, VOLATILE_BITS[name], user)
    return user.count(VOLATILE_BITS[name])


@lru_cache(maxsize=64)
def sleep_counts(format_id: str, by_rest: bool) -> tuple[int, ...]:
    """What the counter of sleep can begin at, each as often as it is likely."""
    rules = rules_for(format_id)
    if isinstance(rules, ModernRules) and not by_rest:
        return rules.mechanics.sleep_counts
    least, most = sleep_limits(format_id, "rest" if by_rest else "spore")
    return tuple(range(least, most + 1))


def is_passed_on(format_id: str, name: str) -> bool:
    """Whether Baton Pass hands on a volatile."""
    rules, bit = rules_for(format_id), VOLATILE_BITS.get(name, 0)
    if not isinstance(rules, ModernRules):
        return False
    return not (bit & rules.not_passed if bit > 0 else -bit & rules.rare_not_passed)


@lru_cache(maxsize=64)
def knock_off_bars_items(format_id: str) -> bool:
    return next(_after_turn(_duel(format_id, "knockoff")))[1].team[0].item_knocked_off


@lru_cache(maxsize=64)
def wish_keeps_hp(format_id: str) -> bool:
    """Otherwise it heals by the HP of the Pokémon that it comes to."""
    return bool(next(_after_turn(_duel(format_id, "wish")))[0].conditions.get("wish", Effect()).count)
