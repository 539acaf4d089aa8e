"""The random-battle generator gives some jobs to one member of a team at most."""

from collections.abc import Iterable
from typing import Final, NamedTuple

from engine.sets import PokemonSet


class Role(NamedTuple):
    moves: frozenset[str]
    # How likely a second holder is, against what its own sets suggest. A few sets have no other choice.
    repeat: float


_ROLES: Final = (
    Role(frozenset({"stealthrock", "stoneaxe"}), 0.1),
    Role(frozenset({"stickyweb"}), 0.1),
    Role(frozenset({"toxicspikes"}), 0.1),
    Role(frozenset({"terablast"}), 0.05),
    Role(frozenset({"defog", "rapidspin", "mortalspin"}), 0.25),
)
ROLE_OF_MOVE: Final = {move: role for role in _ROLES for move in role.moves}


def fit_beside(taken: Iterable[Role], guess: PokemonSet) -> float:
    return min((role.repeat for role in taken if not role.moves.isdisjoint(guess.moves)), default=1.0)
