"""What only one member of a team has: some jobs in a dealt team, and each item under Item Clause."""

from collections.abc import Container, Iterable
from functools import cache
from typing import Final, NamedTuple

from engine.dex import Dex
from engine.sets import PokemonSet


class Role(NamedTuple):
    # The moves or the items that fill it.
    names: frozenset[str]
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
_REPEATED_STONE: Final = 1e-3


@cache
def roles_by_name(dex: Dex) -> dict[str, Role]:
    """A dealt team also has at most one Mega Stone and one Z-Crystal."""
    kinds = ([key for key, item in dex.all_items.items() if kind in item] for kind in ("megaStone", "zMove"))
    roles = (*_ROLES, *(Role(frozenset(items), _REPEATED_STONE) for items in kinds))
    return {name: role for role in roles for name in role.names}


def fit_beside(roles: Iterable[Role], items: Container[str], guess: PokemonSet) -> float:
    """How likely a set is beside teammates that have these roles and items."""
    held = (*guess.moves, guess.item)
    fit = min((role.repeat for role in roles if not role.names.isdisjoint(held)), default=1.0)
    return fit * _REPEATED_ITEM if guess.item in items else fit
