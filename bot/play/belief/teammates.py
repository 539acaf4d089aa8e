"""What only one member of a team has: some jobs in a dealt team, and each item under Item Clause."""

from collections.abc import Container, Iterable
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
# Not 0, since the item may have been shown by an Illusion.
_REPEATED_ITEM: Final = 1e-3
ROLE_OF_MOVE: Final = {move: role for role in _ROLES for move in role.moves}


def fit_beside(roles: Iterable[Role], items: Container[str], guess: PokemonSet) -> float:
    """How likely a set is beside teammates that have these roles and items."""
    fit = min((role.repeat for role in roles if not role.moves.isdisjoint(guess.moves)), default=1.0)
    return fit * _REPEATED_ITEM if guess.item in items else fit
