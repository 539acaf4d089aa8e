"""A set as the battle's lines name its moves."""

from dataclasses import replace

from engine.formats import Format
from engine.mechanics import Mechanics
from engine.probe.passives import with_starting_moves
from engine.sets import HIDDEN_POWER, PokemonSet, hidden_power_type


def plain_move(move_id: str) -> str:
    return HIDDEN_POWER if move_id.startswith(HIDDEN_POWER) else move_id


def with_plain_moves(mechanics: Mechanics, given: PokemonSet) -> PokemonSet:
    """No line names Hidden Power's type, so a set holds it apart from the move, and only with the move."""
    moves = tuple(map(plain_move, given.moves))
    kind = hidden_power_type(given, mechanics) if HIDDEN_POWER in moves else ""
    unchanged = moves == given.moves and kind == given.hidden_power_type
    return given if unchanged else replace(given, moves=moves, hidden_power_type=kind)


def as_in_battle(format: Format, given: PokemonSet) -> PokemonSet:
    return with_starting_moves(format.id, with_plain_moves(format.mechanics, given))
