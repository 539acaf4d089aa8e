"""Small integers that every generation's rules share. The classes are only namespaces."""

from typing import Final

from mypy_extensions import i64


class Type:
    """In Showdown's order, from 1. A Pokémon's types are packed, five bits each, the first lowest."""

    BUG: Final = 1
    DARK: Final = 2
    DRAGON: Final = 3
    ELECTRIC: Final = 4
    FAIRY: Final = 5
    FIGHTING: Final = 6
    FIRE: Final = 7
    FLYING: Final = 8
    GHOST: Final = 9
    GRASS: Final = 10
    GROUND: Final = 11
    ICE: Final = 12
    NORMAL: Final = 13
    POISON: Final = 14
    PSYCHIC: Final = 15
    ROCK: Final = 16
    STEEL: Final = 17
    STELLAR: Final = 18
    WATER: Final = 19
    TYPELESS: Final = 20


TYPE_NAMES: Final = (
    *("", "Bug", "Dark", "Dragon", "Electric", "Fairy", "Fighting", "Fire", "Flying", "Ghost", "Grass"),
    *("Ground", "Ice", "Normal", "Poison", "Psychic", "Rock", "Steel", "Stellar", "Water", "???"),
)
_TYPE_NUMBERS: Final = {name: number for number, name in enumerate(TYPE_NAMES)}


def type_number(name: str) -> i64:
    return _TYPE_NUMBERS.get(name, Type.TYPELESS)


def pack_types(names: tuple[str, ...]) -> i64:
    packed: i64 = 0
    for name in reversed(names):
        packed = packed << 5 | type_number(name)
    return packed


def type_names(packed: i64) -> tuple[str, ...]:
    return tuple([TYPE_NAMES[packed >> shift & 31] for shift in (0, 5, 10) if packed >> shift])


class Stat:
    """The first five are packed twelve bits each in `Pokemon.stats`."""

    ATK: Final = 0
    DEF: Final = 1
    SPA: Final = 2
    SPD: Final = 3
    SPE: Final = 4
    ACCURACY: Final = 5
    EVASION: Final = 6


BOOST_NAMES: Final = ("atk", "def", "spa", "spd", "spe", "accuracy", "evasion")


class Boost:
    """Stages are a sum of these units, such as `2 * Boost.SPE - Boost.DEF`, so they add and negate whole."""

    ATK: Final = 1
    DEF: Final = 1 << 8
    SPA: Final = 1 << 16
    SPD: Final = 1 << 24
    SPE: Final = 1 << 32
    ACCURACY: Final = 1 << 40
    EVASION: Final = 1 << 48


_STAGE_BIAS: Final = 0x80808080808080


def stage_of(boosts: i64, stat: i64) -> i64:
    return ((boosts + _STAGE_BIAS) >> (8 * stat) & 255) - 128


def stages(stat: i64, count: i64) -> i64:
    """`count` stages of one stat."""
    unit: i64 = 1
    return count * (unit << (8 * stat))


def drops_in(boosts: i64) -> i64:
    """Only the negative stages."""
    drops: i64 = 0
    for stat in range(i64(7)):
        stage = stage_of(boosts, stat)
        if stage < 0:
            drops += stages(stat, stage)
    return drops


def pack_boosts(table: dict[str, int]) -> i64:
    boosts: i64 = 0
    for name, count in table.items():
        boosts += stages(BOOST_NAMES.index(name), count)
    return boosts


class Status:
    NONE: Final = 0
    BURN: Final = 1
    FREEZE: Final = 2
    PARALYSIS: Final = 3
    SLEEP: Final = 4
    POISON: Final = 5
    TOXIC: Final = 6


STATUS_NAMES: Final = ("", "brn", "frz", "par", "slp", "psn", "tox")


class Category:
    PHYSICAL: Final = 0
    SPECIAL: Final = 1
    STATUS: Final = 2


class Outcome:
    """What came of part of a move, when that is not an amount of damage. Showdown tells all five apart."""

    DONE: Final = -1
    FAILED: Final = -2
    # Stopped by something else, which Stomping Tantrum does not count as failing.
    STOPPED: Final = -3
    # Nothing happened, and that is no failure.
    SKIPPED: Final = -4
    NOTHING: Final = -5


class Power:
    """Bits of `Side.powers_spent`: what a side can do once, beside Tera or Dynamax."""

    MEGA: Final = 1
    BURST: Final = 2
    Z_MOVE: Final = 4


class Winner:
    """`Battle.winner`, when it is not a side's index."""

    TIE: Final = -1
    UNDECIDED: Final = -2
