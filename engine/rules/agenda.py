"""A sorted list of effects that are due together, kept in `Battle.agenda` as packed integers."""

from typing import Final

from mypy_extensions import i64

from engine.pokemon import Pokemon
from engine.state import Battle

# From the lowest bit: the side (1 bit), what kind of effect it is (4), a detail (19), then the sort key.
_KEY_SHIFT: Final = 24


def schedule(battle: Battle, key: i64, side_index: i64, kind: i64, detail: i64) -> None:
    """Lower keys run first, and equal ones in the order given."""
    place = battle.agenda_size
    battle.agenda_size = place + 1
    while place and battle.agenda[place - 1] >> _KEY_SHIFT > key:
        battle.agenda[place] = battle.agenda[place - 1]
        place -= 1
    battle.agenda[place] = key << _KEY_SHIFT | detail << 5 | kind << 1 | side_index


def holder_of(battle: Battle, entry: i64) -> Pokemon:
    return battle.second.active if entry & 1 else battle.first.active


def kind_of(entry: i64) -> i64:
    return entry >> 1 & 15


def detail_of(entry: i64) -> i64:
    return entry >> 5 & 0x7FFFF
