"""One battle in an environment's terms: numbered actions, masks and vectors."""

from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from bot.errors import ForewarnError
from bot.lab.research.battle import Battle, advance, engine_code, engine_of, is_picking
from bot.lab.research.encoding import Vector, encode
from bot.lab.research.sightings import Sightings
from engine.choices import CHOICE_COUNT, PASS, SWITCH

Mask = NDArray[np.int8]


class Episode:
    """An action is a `Choice.code`. At a preview that picks, each pick takes a step, the lead's first."""

    def __init__(self, battle: Battle) -> None:
        self.battle = battle
        engine = engine_of(battle)
        self._sightings = Sightings(engine.second), Sightings(engine.first)
        self._picks: tuple[list[int], list[int]] = ([], [])
        self.is_picking = is_picking(engine)

    def vector(self, side: int) -> Vector:
        """To be asked after every step, since that is when a side looks at its foe."""
        engine = engine_of(self.battle)
        return encode(engine, side, self._sightings[side].look(engine.side(1 - side)))

    def legal(self, side: int) -> int:
        """The actions as bits. A side with nothing to choose has only `PASS`."""
        engine = engine_of(self.battle)
        own = engine.side(side)
        if self.is_picking:
            picks, wanted = self._picks[side], min(engine.rules.format.picked_size, own.size)
            left = sum(1 << SWITCH + slot for slot in range(own.size) if slot not in picks)
            return left if len(picks) < wanted else 1 << PASS
        return _by_place(engine.legal(side), own.order) or 1 << PASS

    def mask(self, side: int) -> Mask:
        return _mask(self.legal(side)).copy()

    def step(self, first: int, second: int) -> None:
        for side, action in enumerate((first, second)):
            if not 0 <= action < CHOICE_COUNT or not self.legal(side) >> action & 1:
                raise ForewarnError(f"action {action} is not in side {side}'s mask")
        engine = engine_of(self.battle)
        if not self.is_picking:
            advance(self.battle, (engine_code(engine.first, first),), (engine_code(engine.second, second),))
            return
        for picks, action in zip(self._picks, (first, second), strict=True):
            picks += [] if action == PASS else [action - SWITCH]
        if self.legal(0) == self.legal(1) == 1 << PASS:
            advance(self.battle, tuple(self._picks[0]), tuple(self._picks[1]))
            self.is_picking = False

    def reward(self, side: int) -> float:
        winner = self.battle.winner
        return 0.0 if winner is None else 1.0 if winner == side else -1.0


@lru_cache(maxsize=1 << 16)
def _by_place(legal: int, order: int) -> int:
    """The engine's mask, with its switches in the team's present order."""
    switches = sum((legal >> SWITCH + (order >> 3 * place & 7) & 1) << place for place in range(6))
    return legal & ~(63 << SWITCH) | switches << SWITCH


@cache
def _mask(legal: int) -> Mask:
    return np.array([legal >> action & 1 for action in range(CHOICE_COUNT)], np.int8)
