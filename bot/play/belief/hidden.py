"""The numbers that the protocol keeps back, and which of them are still possible."""

from functools import lru_cache
from typing import Final

from bot.play.tracker.field import EXTENDED_TURNS, EXTENDERS, USUAL_TURNS
from bot.play.tracker.state import Effect, Pokemon
from engine.dex import Dex
from engine.mechanics import Mechanics
from engine.sets import PokemonSet, compute_stats

_GEN1_TRAP_LENGTHS: Final = (2, 2, 2, 3, 3, 3, 4, 5)
_GEN1_STAGE_PERCENTS: Final = (25, 28, 33, 40, 50, 66, 100, 150, 200, 250, 300, 350, 400)
_GEN1_STAT_PLACES: Final = {"atk": 1, "def": 2, "spa": 3, "spd": 4, "spe": 5}
_GEN1_STAT_CAP: Final = 999


def stats_of(dex: Dex, pokemon: PokemonSet, forme: str) -> tuple[int, ...]:
    # Most sets of a species share a few spreads.
    return _stats(dex, forme or pokemon.species, pokemon.level, pokemon.nature, pokemon.evs, pokemon.ivs)


@lru_cache(maxsize=2048)
def _stats(
    dex: Dex, species: str, level: int, nature: str, evs: tuple[int, ...], ivs: tuple[int, ...]
) -> tuple[int, ...]:
    return compute_stats(dex, PokemonSet(species, (), level, nature=nature, evs=evs, ivs=ivs))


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


def sleep_left(mechanics: Mechanics, pokemon: Pokemon, ability: str) -> range:
    slept = pokemon.status_count * (2 if ability == "earlybird" else 1)
    if pokemon.slept_by_choice:
        return _at_least_one(mechanics.rest_turns, mechanics.rest_turns, slept)
    return _at_least_one(*mechanics.sleep_turns, slept)


def confusion_left(effect: Effect) -> range:
    return _at_least_one(2, 5, effect.count)


def rampage_left(mechanics: Mechanics, effect: Effect, mid_turn: bool, silent_end: bool) -> range:
    """0 means that it is over, which no line says if its user cannot become confused."""
    if not mechanics.locks_count_turns:
        return _at_least_one(2, 3, effect.count - 1)
    if silent_end and effect.count == 2:
        return range(0, 3, 2) if mid_turn and effect.turns == 2 else range(2)
    # Showdown counts it down at the end of the turn.
    return _at_least_one(2, 3, effect.count - (mid_turn and effect.turns == 2))


def bide_left(effect: Effect) -> range:
    return _at_least_one(2, 3, effect.count)


def gen1_disable_left(effect: Effect) -> range:
    return _at_least_one(1, 8, effect.count)


def gen1_trap_left(effect: Effect) -> list[int]:
    """Turns of a trapping move still to come, each as often as it is likely. 0 means that it is over."""
    return [length - effect.count for length in _GEN1_TRAP_LENGTHS if length >= effect.count] or [0]


def binding_left(effect: Effect, item: str) -> range:
    return _at_least_one(8, 8, effect.age) if item == "gripclaw" else _at_least_one(5, 6, effect.age)


def substitute_hp(mechanics: Mechanics, effect: Effect, max_hp: int) -> range:
    whole = max(1, max_hp // 4 + mechanics.substitute_extra_hp)
    return range(1, max(2, whole)) if effect.count else range(whole, whole + 1)


def field_turns_left(name: str, effect: Effect, source_item: str) -> int:
    """For weather, terrain and screens, which an item may lengthen."""
    if name not in EXTENDERS:
        return effect.turns
    extended = source_item == EXTENDERS[name] or effect.age >= USUAL_TURNS
    return max(1, (EXTENDED_TURNS if extended else USUAL_TURNS) - effect.age)


def gen1_modified_stats(stats: tuple[int, ...], changes: tuple[tuple[str, int], ...]) -> tuple[int, ...]:
    """Replay the changes: a stage sets its stat afresh, and a status cuts whatever the stat then is."""
    modified = list(stats)
    stages: dict[str, int] = {}
    stuck = ""
    for name, stage in changes:
        if name == "par":
            modified[5] = max(1, modified[5] // 4)
        elif name == "brn":
            modified[1] = max(1, modified[1] // 2)
        elif place := _GEN1_STAT_PLACES.get(name):
            limit = _GEN1_STAT_CAP if stage > stages.get(name, 0) else 1
            stages[name] = stage
            if stuck == name or modified[place] == limit:
                # A stat at its limit stays there, through this change and the one that takes a stage back.
                stuck = "" if stuck == name else name
                continue
            scaled = int(stats[place] * (_GEN1_STAGE_PERCENTS[stage + 6] / 100))
            modified[place] = max(1, min(_GEN1_STAT_CAP, scaled))
    return tuple(modified)
