"""How the rules tell a listener what happens. With no listener, as in a search, each call is one test.

What runs in every step tests `Battle.narrated` itself, which spares even the call. A listener only reads the
battle: it must not change it, nor draw from its luck.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Final, Protocol

from mypy_extensions import i64

if TYPE_CHECKING:
    from engine.pokemon import Pokemon


class Event:
    """What takes more than one `Line` to tell. Each comment names the numbers that come with it."""

    START: Final = 0
    TURN: Final = 1
    # The move that caused the switch, or 0.
    SWITCH: Final = 2
    # Its ability and item announce themselves, if that is all that they do on entry.
    ENTRY: Final = 3
    # The same, when nothing else greets either side: whether the first enters, and whether the second.
    QUIET_ENTRY: Final = 4
    ABILITY_GAINED: Final = 5
    ITEM_GAINED: Final = 6
    # The move that pays for it, or 0.
    MOVE: Final = 7
    # The move that it will use later in the turn.
    PREPARATION: Final = 8
    IMMUNITY: Final = 9
    # A hit's damage has been worked out.
    HIT: Final = 10
    # The stages asked for, those applied, and the cause.
    STAGES: Final = 11
    # The cause.
    STATUS: Final = 12
    # These three: the volatile and the cause.
    VOLATILE_START: Final = 13
    VOLATILE_RESTART: Final = 14
    VOLATILE_REFUSED: Final = 15
    # The volatiles that are about to end.
    VOLATILES_END: Final = 16
    # The timer.
    TIMER_START: Final = 17
    # The timers that are about to be removed.
    TIMERS_END: Final = 18
    HAZARDS_END: Final = 19
    # The field effect.
    FIELD_START: Final = 20
    FIELD_END: Final = 21
    # Timers and field effects are about to lose a turn.
    COUNTDOWN: Final = 22
    # The berry whose effect follows.
    BERRY: Final = 23
    WISH: Final = 24
    # The types that others take it to have, although it has just copied the foe's.
    TYPES_COPIED: Final = 25
    FAINT: Final = 26
    # The battle has been decided.
    END: Final = 27
    # Gen 1. The move that called it or that it repeats, or 0.
    GEN1_MOVE: Final = 28
    # Gen 1. Whether it is critical.
    GEN1_HIT: Final = 29
    # Gen 1. The turns that the trap will last.
    GEN1_TRAP: Final = 30
    # A Z-Move has promised to heal whoever comes in next.
    Z_BLESSING: Final = 31
    # A Z-Move has had its extra effect, and goes on as a move.
    Z_POWER_SPENT: Final = 32


class Listener(Protocol):
    def say(self, pokemon: Pokemon, line: str, number: int) -> None: ...

    def explain(self, pokemon: Pokemon, line: str) -> None: ...

    def report(self, pokemon: Pokemon, event: int, first: int, second: int, third: int) -> None: ...

    def tie(self) -> int: ...


def say(pokemon: Pokemon, line: str, number: i64 = 0) -> None:
    """A `Line` about this Pokémon."""
    if pokemon.battle.narrated:
        _say(pokemon, line, number)


def report(pokemon: Pokemon, event: i64, first: i64 = 0, second: i64 = 0, third: i64 = 0) -> None:
    if pokemon.battle.narrated:
        _report(pokemon, event, first, second, third)


def explain(pokemon: Pokemon, line: str) -> None:
    """Why the move under way came to nothing, unless that has been told already."""
    if pokemon.battle.narrated:
        _explain(pokemon, line)


def is_told_first(second: Pokemon, lead: i64) -> bool:
    """Whether the second side's Pokémon goes first, where the order changes only what is said."""
    return second.battle.narrated and (lead > 0 or (lead == 0 and _listener(second).tie() == 1))


# Apart from the tests above, which then compile to a few instructions.


def _say(pokemon: Pokemon, line: str, number: i64) -> None:
    _listener(pokemon).say(pokemon, line, number)


def _report(pokemon: Pokemon, event: i64, first: i64, second: i64, third: i64) -> None:
    _listener(pokemon).report(pokemon, event, first, second, third)


def _explain(pokemon: Pokemon, line: str) -> None:
    _listener(pokemon).explain(pokemon, line)


def _listener(pokemon: Pokemon) -> Listener:
    assert pokemon.battle.listener is not None
    return pokemon.battle.listener
