"""The numbers that the protocol keeps back, and which of them are still possible."""

from typing import Final

from bot.play.tracker.state import Effect, Pokemon
from engine.formats import Format
from engine.probe import counters as initial

# What an effect is taken to last once it has outlasted all that the assumed item allows.
_LENGTHENED_TURNS: Final = 8
_TRAP_LENGTHS: Final = (2, 2, 2, 3, 3, 3, 4, 5)


def exact_hp(shown: int, scale: int, max_hp: int) -> range:
    """Every HP that would be shown as `shown` out of `scale`. Never empty."""
    if not shown or scale == max_hp:
        return range(shown, shown + 1)
    if shown >= scale:
        return range(max_hp, max_hp + 1)
    lowest = (shown - 1) * max_hp // scale + 1
    # Showdown rounds up, except that it never shows a hurt Pokémon as whole.
    highest = max_hp - 1 if shown == scale - 1 else shown * max_hp // scale
    return range(lowest, max(lowest, highest) + 1)


def _at_least_one(shortest: int, longest: int, gone: int) -> range:
    return range(max(1, shortest - gone), max(1, longest - gone) + 1)


def sleep_left(format: Format, pokemon: Pokemon, ability: str) -> range:
    slept = pokemon.status_count * (2 if ability == "earlybird" else 1)
    return _at_least_one(
        *initial.sleep_counts(format.id, "rest" if pokemon.slept_by_choice else "spore"), slept
    )


def count_left(format: Format, move: str, name: str, effect: Effect) -> range:
    """For a volatile such as confusion, whose tracked `count` is how much of it has gone."""
    return _at_least_one(*initial.volatile_counts(format.id, move, name), effect.count)


def rampage_left(format: Format, effect: Effect, mid_turn: bool, silent_end: bool) -> range:
    """0 means that it is over, which no line says if its user cannot become confused."""
    least, most = initial.volatile_counts(format.id, "thrash", "lockedmove")
    if not format.mechanics.locks_count_turns:
        return _at_least_one(least, most, effect.count - 1)
    # Showdown counts it down at the end of the turn.
    uncounted = mid_turn and effect.turns == 2
    if silent_end and effect.count == 2:
        return range(0, 3, 2) if uncounted else range(2)
    return _at_least_one(least, most, effect.count - 1 - uncounted)


def trap_left(effect: Effect) -> list[int]:
    """Turns to come of a trap that stops moves, each as often as it is likely. 0 means that it is over."""
    return [length - effect.count for length in _TRAP_LENGTHS if length >= effect.count] or [0]


def binding_left(format: Format, effect: Effect, source_item: str) -> range:
    least, most, _ = initial.binding(format.id, source_item)
    return _at_least_one(least, most, effect.age)


def substitute_hp(format: Format, effect: Effect, max_hp: int) -> range:
    whole = initial.substitute_hp(format.id, max_hp)
    return range(1, max(2, whole)) if effect.count else range(whole, whole + 1)


def field_turns_left(format: Format, name: str, effect: Effect, source_item: str) -> int:
    """Of a weather, a terrain or a side condition, which an item may lengthen. 0 for one that stays."""
    if effect.turns or not (turns := initial.field_turns(format.id, name, source_item)):
        return effect.turns
    return max(1, (_LENGTHENED_TURNS if effect.age >= turns else turns) - effect.age)


def possible_turns_left(format: Format, name: str, effect: Effect, source_item: str | None) -> list[int]:
    """As `field_turns_left`, but with both answers while the source's item is unknown."""
    least = field_turns_left(format, name, effect, source_item or "")
    unsure = least and not effect.turns and source_item is None
    return sorted({least, max(least, _LENGTHENED_TURNS - effect.age)}) if unsure else [least]
