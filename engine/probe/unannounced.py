"""What the lines leave unsaid and the generations differ in, found by trying it under the format's rules."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Final

from engine.build import build_battle, rules_for
from engine.chance import Chance
from engine.choices import MOVE, SWITCH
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
    user = PokemonState(PokemonSet(PLAIN_SPECIES, (move,), 50))
    target = PokemonState(PokemonSet(PLAIN_SPECIES, ("harden",), 75, item="leftovers"))
    hurried = ActiveState({"spe": 6} if user_first else {})
    return Position(
        format_id, [SideState([user], hurried), SideState([target], ActiveState(last_move="harden"))]
    )


def _after_turn(position: Position, trials: int = 1, choice: int = MOVE) -> Iterator[list[SideState]]:
    start = build_battle(position, Chance(0))
    battle = start.clone()
    for _ in range(trials):
        battle.copy_from(start)
        battle.step(choice, MOVE)
        yield describe(battle).sides


@lru_cache(maxsize=256)
def starting_turns(format_id: str, move: str, target_has_moved: bool) -> tuple[int, int]:
    """The fewest and the most turns of a move's own volatile, counting the turn that it begins in."""
    name = "lockedmove" if move == "thrash" else move
    turns = [
        side.active.volatiles[name].turns + 1
        for sides in _after_turn(_duel(format_id, move, user_first=not target_has_moved), _TRIALS)
        for side in sides
        if name in side.active.volatiles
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


@lru_cache(maxsize=64)
def counts_attempts(format_id: str) -> bool:
    return bool(next(_after_turn(_duel(format_id, "splash")))[0].active.moves_attempted)


@lru_cache(maxsize=256)
def mimicked_pp(format_id: str, move: str) -> int:
    position = _duel(format_id, "mimic")
    position.sides[1].team[0].set = PokemonSet(PLAIN_SPECIES, ("harden", move), 75)
    position.sides[1].active.last_move = move
    copy = next(_after_turn(position))[0].active.volatiles.get("mimic")
    return copy.count if copy else int(rules_for(format_id).dex.move(move).raw["pp"])


@lru_cache(maxsize=64)
def fury_cutter_after(format_id: str, count: int) -> int:
    """Its count after one more hit."""
    position = _duel(format_id, "furycutter")
    position.sides[0].active.volatiles = {"furycutter": Effect(1, count)} if count else {}
    return max(it[0].active.volatiles.get("furycutter", Effect()).count for it in _after_turn(position, 4))


@lru_cache(maxsize=64)
def loafs_by_the_clock(format_id: str) -> bool:
    """Whether Truant takes every other turn, even those that its holder sleeps through."""
    position = _duel(format_id, "splash")
    position.sides[0].active.ability = "truant"
    position.sides[0].team[0].status, position.sides[0].team[0].status_count = "slp", 3
    return "truant" in next(_after_turn(position))[0].active.volatiles


@lru_cache(maxsize=64)
def _after_switch(format_id: str) -> list[SideState]:
    """A Truant has come in, against a Pokémon whose Substitute was broken."""
    position = _duel(format_id, "splash")
    position.sides[0].team.append(PokemonState(PokemonSet(PLAIN_SPECIES, ("splash",), ability="truant")))
    position.sides[1].active.volatiles["substitutebroken"] = Effect(name="tackle")
    return next(_after_turn(position, choice=SWITCH + 1))


def comes_in_loafing(format_id: str) -> bool:
    """Where Truant goes by the clock: whether the turn on which its holder comes in is a lost one."""
    return loafs_by_the_clock(format_id) and "truant" not in _after_switch(format_id)[0].active.volatiles


def entry_clears_substitute_trace(format_id: str) -> bool:
    return "substitutebroken" not in _after_switch(format_id)[1].active.volatiles


@lru_cache(maxsize=64)
def gained_choice_item_locks(format_id: str) -> bool:
    """Whether a Choice item locks its new holder into the move that took it."""
    position = _duel(format_id, "trick")
    position.sides[1].team[0].item = "choiceband"
    return "choicelock" in next(_after_turn(position))[0].active.volatiles


@lru_cache(maxsize=64)
def rampage_outlasts_failure(format_id: str) -> bool:
    position = _duel(format_id, "thrash")
    position.sides[1].active.types = ("Ghost",)
    return "lockedmove" in next(_after_turn(position))[0].active.volatiles
