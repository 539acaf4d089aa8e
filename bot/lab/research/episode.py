"""One battle in an environment's terms: numbered actions, masks and vectors."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from bot.errors import ForewarnError
from bot.lab.research.battle import Battle, advance, engine_code, engine_of, is_picking
from bot.lab.research.encoding import Vector, encode
from bot.lab.research.sightings import Sightings
from engine.choices import CHOICE_COUNT, PASS, SWITCH

Mask = NDArray[np.int8]
_SWITCHES = 63 << SWITCH


class Episode:
    """An action is a `Choice.code`. At a preview that picks, each pick takes a step, the lead's first."""

    def __init__(self, battle: Battle) -> None:
        self.battle = battle
        engine = engine_of(battle)
        self._sightings = Sightings(engine.second), Sightings(engine.first)
        self._picks: tuple[list[int], list[int]] = ([], [])
        self.is_picking = is_picking(engine)
        self._legal = self._find_legal(0), self._find_legal(1)

    def vector(self, side: int) -> Vector:
        """To be asked after every step, since that is when a side looks at its foe."""
        engine = engine_of(self.battle)
        return encode(engine, side, self._sightings[side].look(engine.side(1 - side)))

    def legal(self, side: int) -> int:
        """The actions as bits. A side with nothing to choose has only `PASS`."""
        return self._legal[side]

    def _find_legal(self, side: int) -> int:
        engine = engine_of(self.battle)
        own = engine.side(side)
        if self.is_picking:
            picks, wanted = self._picks[side], min(engine.rules.format.picked_size, own.size)
            left = sum(1 << SWITCH + slot for slot in range(own.size) if slot not in picks)
            return left if len(picks) < wanted else 1 << PASS
        legal = engine.legal(side)
        return legal & ~_SWITCHES | _switches_by_place(legal >> SWITCH & 63, own.order) or 1 << PASS

    def mask(self, side: int) -> Mask:
        return _mask(self._legal[side]).copy()

    def step(self, first: int, second: int) -> None:
        for side, action in (0, first), (1, second):
            if not 0 <= action < CHOICE_COUNT or not self._legal[side] >> action & 1:
                raise ForewarnError(f"action {action} is not in side {side}'s mask")
        if self.is_picking:
            self._pick(first, second)
        else:
            engine = engine_of(self.battle)
            advance(self.battle, (engine_code(engine.first, first),), (engine_code(engine.second, second),))
        self._legal = self._find_legal(0), self._find_legal(1)

    def _pick(self, first: int, second: int) -> None:
        for picks, action in zip(self._picks, (first, second), strict=True):
            picks += [] if action == PASS else [action - SWITCH]
        if self._find_legal(0) == self._find_legal(1) == 1 << PASS:
            advance(self.battle, tuple(self._picks[0]), tuple(self._picks[1]))
            self.is_picking = False

    def reward(self, side: int) -> float:
        winner = self.battle.winner
        return 0.0 if winner is None else 1.0 if winner == side else -1.0


@cache
def _switches_by_place(switches: int, order: int) -> int:
    """The engine's switches as actions, which follow the team's present order."""
    return sum((switches >> (order >> 3 * place & 7) & 1) << place for place in range(6)) << SWITCH


@cache
def _mask(legal: int) -> Mask:
    return np.array([legal >> action & 1 for action in range(CHOICE_COUNT)], np.int8)
