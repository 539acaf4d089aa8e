"""The numbers that the protocol keeps back, and which of them are still possible."""

from collections.abc import Sequence
from typing import Final

from bot.play.tracker.state import Effect, Pokemon
from engine.formats import Format
from engine.mechanics import Mechanics
from engine.probe import counters as initial
from engine.probe.unannounced import sleep_counts

# What an effect is taken to last once it has outlasted all that the assumed item allows.
_LENGTHENED_TURNS: Final = 8
# A bar that is rounded down has these colours only at exactly a half and a fifth.
_ON_THE_MARK: Final = ((50, "y"), (20, "r"))
_TRAP_LENGTHS: Final = (2, 2, 2, 3, 3, 3, 4, 5)


def possible_hp(mechanics: Mechanics, pokemon: Pokemon, max_hp: int) -> range:
    """Every HP out of `max_hp` that would be shown as this Pokémon's was. Never empty."""
    shown, scale = pokemon.hp, pokemon.max_hp
    if not mechanics.hp_rounds_down or not 0 < shown < scale or scale == max_hp:
        return exact_hp(shown, scale, max_hp)
    # The last percent is shown even when less is left.
    lowest = 1 if shown == 1 else -(-shown * max_hp // scale)
    highest = ((shown + 1) * max_hp - 1) // scale
    if (shown, pokemon.hp_colour) in _ON_THE_MARK:
        highest = lowest
    elif pokemon.hp_colour:
        lowest = shown * max_hp // scale + 1
    return range(lowest, max(lowest, highest) + 1)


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


def sleep_gone(pokemon: Pokemon, ability: str) -> int:
    return pokemon.status_count * (2 if ability == "earlybird" else 1) - pokemon.sleep_regained


def sleep_left(format: Format, pokemon: Pokemon, ability: str) -> Sequence[int]:
    """Each count as often as it is likely."""
    gone = sleep_gone(pokemon, ability)
    counts = sleep_counts(format.id, pokemon.slept_by_choice)
    return [count - gone for count in counts if count > gone] or [1]


def turns_left(effect: Effect) -> range:
    """For a volatile such as Encore, which lasts a random time up to gen 4."""
    return _at_least_one(*effect.span, effect.age) if effect.span else range(effect.turns, effect.turns + 1)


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
    if effect.turns or effect.endless or not (turns := initial.field_turns(format.id, name, source_item)):
        return effect.turns
    return max(1, (_LENGTHENED_TURNS if effect.age >= turns else turns) - effect.age)


def possible_turns_left(format: Format, name: str, effect: Effect, source_item: str | None) -> list[int]:
    """As `field_turns_left`, but with both answers while the source's item is unknown."""
    least = field_turns_left(format, name, effect, source_item or "")
    unsure = least and not effect.turns and source_item is None
    return sorted({least, max(least, _LENGTHENED_TURNS - effect.age)}) if unsure else [least]
