"""Weighted sums of named features, and the file that holds the fitted weights."""

import json
from importlib import resources
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from engine.search.roles import UNIT

# A sum is in units of `UNIT` times `_WEIGHT_UNIT`.
_WEIGHT_UNIT: Final = 4096
_TO_REAL: Final = 1.0 / (UNIT * _WEIGHT_UNIT)

# By "value" or "prior", then by the feature's name in lower case.
Weights = dict[str, dict[str, float]]
_SHIPPED: Final[dict[str, Weights]] = {}


def shipped_weights(gen: int) -> Weights:
    if not _SHIPPED:
        _SHIPPED.update(json.loads(resources.files("engine.search").joinpath("weights.json").read_bytes()))
    # Gens 2 to 7 have none of their own, and gen 8 is the nearest.
    return _SHIPPED.get(f"gen{gen}", _SHIPPED["gen8"])


def feature_names(namespace: type) -> list[str]:
    """The names of a class of feature numbers, in the order of those numbers."""
    numbered = [(getattr(namespace, name), name.lower()) for name in dir(namespace) if name.isupper()]
    return [name for _, name in sorted(numbered)]


@final
class Sum:
    """A feature with no weight counts for nothing. Amounts are out of `UNIT`."""

    def __init__(self, names: list[str], weights: dict[str, float]) -> None:
        self._weights = vec[i64]([round(weights.get(name, 0.0) * _WEIGHT_UNIT) for name in names])
        self.total: i64 = 0
        self._recording = False
        self._amounts = vec[i64]([0] * len(names))

    def add(self, feature: i64, amount: i64) -> None:
        self.total += self._weights[feature] * amount
        if self._recording:
            self._amounts[feature] = self._amounts[feature] + amount

    def take(self) -> float:
        """The sum so far, which starts again."""
        total = float(self.total) * _TO_REAL
        self.total = 0
        return total

    def record(self) -> None:
        """Collect each feature's amount from now on, until `recorded`."""
        self._recording = True
        amounts = self._amounts
        for feature in range(len(amounts)):
            amounts[feature] = 0

    def recorded(self) -> vec[i64]:
        self._recording = False
        self.total = 0
        return self._amounts


def in_wholes(amounts: vec[i64]) -> list[float]:
    return [float(amount) / UNIT for amount in amounts]
