"""The hand-written evaluation: features from the engine's own damage rules, weighted by self-play."""

import math
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from engine.search.evaluator import Evaluator
from engine.search.linear import Weights, shipped_weights
from engine.search.matchups import MatchupTable
from engine.search.priors import PolicyPrior
from engine.search.value import Valuer
from engine.state import Battle

# A finished win must beat any lead, or the search would be in no hurry to take it.
_DOUBT: Final = 0.01


@final
class HandEvaluator(Evaluator):
    def __init__(self, battle: Battle, weights: Weights | None = None) -> None:
        super().__init__()
        weights = weights or shipped_weights(battle.rules.format.gen)
        self._table = MatchupTable(battle)
        self._valuer = Valuer(self._table, weights["value"])
        self._prior = PolicyPrior(self._table, weights["prior"])

    def win_chance(self, battle: Battle) -> float:
        return _DOUBT + (1.0 - 2.0 * _DOUBT) / (1.0 + math.exp(-self._valuer.log_odds(battle)))

    def weigh_choices(self, battle: Battle, first: vec[float], second: vec[float]) -> None:
        self._table.read(battle)
        self._prior.weigh(battle.first, first)
        self._prior.weigh(battle.second, second)

    def features(self, battle: Battle) -> list[float]:
        """For fitting, in the order of `value.FEATURES`."""
        return self._valuer.features(battle)

    def policy_features(self, battle: Battle, side: i64, choice: i64) -> list[float]:
        """For fitting, in the order of `priors.POLICY_FEATURES`."""
        self._table.read(battle)
        return self._prior.policy_features(battle.side(side), choice)
