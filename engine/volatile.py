"""A volatile: an effect that a Pokémon loses on leaving play."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from mypy_extensions import i64

if TYPE_CHECKING:
    from engine.pokemon import Pokemon

# The residual order of whatever Showdown gives none.
LAST: Final = 60


class Volatile:
    def __init__(self, id: str, turns: i64 = 0, order: i64 = LAST) -> None:
        self.id = id
        self.turns = turns
        # As `Passive.residual_rank`.
        self.residual_rank: i64 = order * 32 + 1
        self.bit: i64 = 0

    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        """It is already set; False takes it back."""
        return True

    def on_restart(self, holder: Pokemon) -> bool:
        return False

    def holds_again(self, holder: Pokemon) -> bool:
        """For one that counts repeats, as of Protect: whether the next works."""
        return True

    def on_residual(self, holder: Pokemon) -> None:
        """At the end of a turn that it outlasts."""

    def on_end(self, holder: Pokemon) -> None:
        """Just before it is removed, except by leaving play."""
