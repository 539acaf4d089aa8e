"""Which team plays the next game."""

import itertools
import random
from collections.abc import Sequence
from typing import Final

from sets_db.errors import SetsError
from sets_db.teams.member import Team
from sets_db.text import quoted

ORDERS: Final = ("cycle", "random", "fixed")


class Rotation:
    """`cycle` takes the teams in turn, `random` draws one each time, and `fixed` keeps to the first."""

    def __init__(self, teams: Sequence[Team], order: str = "cycle", seed: int | None = None) -> None:
        if order not in ORDERS:
            raise SetsError(f"unknown rotation {quoted(order)}; choose one of {', '.join(ORDERS)}")
        if not teams:
            raise SetsError("there is no team to play with")
        self.teams = tuple(teams)
        self._in_turn = itertools.cycle(self.teams[:1] if order == "fixed" else self.teams)
        self._rng = random.Random(seed) if order == "random" else None

    def next(self) -> Team:
        return self._rng.choice(self.teams) if self._rng else next(self._in_turn)
