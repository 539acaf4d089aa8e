"""Intervals, the sequential test and ratings."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

_Z95 = 1.959964
_ELO_PER_LOGIT = 400 / math.log(10)
# Wald's bound for 5% errors of each kind.
_DECISIVE = math.log(0.95 / 0.05)
# The variance starts as that of a pair of coin tosses, or a short run of equal pairs would have none.
_PRIOR_PAIRS = 10
_COIN_VARIANCE = 1 / 8
_MOST_NEWTON_STEPS = 100


def wilson_interval(points: float, games: int) -> tuple[float, float]:
    """The 95% interval of a score, with a tie as half a point."""
    if not games:
        return 0.0, 1.0
    weight = games + _Z95**2
    centre = (points + _Z95**2 / 2) / weight
    spread = _Z95 * math.sqrt(points * (games - points) / games + _Z95**2 / 4) / weight
    return max(0.0, centre - spread), min(1.0, centre + spread)


def ci95(points: float, games: int) -> list[float]:
    """The same interval, as JSON gives it."""
    return [round(bound, 4) for bound in wilson_interval(points, games)]


def expected_score(elo: float) -> float:
    return 1 / (1 + math.exp(-elo / _ELO_PER_LOGIT))


@dataclass
class Sprt:
    """Is A at least `elo1` ahead of B, or at most `elo0`?

    The generalised sequential probability ratio test in its normal approximation. Its unit is the pair of
    games, because the two share their teams and luck.
    """

    elo0: float
    elo1: float
    # Once given, it stands: games that were already running must not reopen it.
    verdict: Literal["", "H0", "H1"] = ""
    llr: float = 0.0
    _pairs: int = 0
    _sum: float = 0.0
    _sum_of_squares: float = 0.0

    def add_pair(self, score: float) -> None:
        if self.verdict:
            return
        self._pairs += 1
        self._sum += score
        self._sum_of_squares += score**2
        mean = self._sum / self._pairs
        deviations = self._sum_of_squares - self._pairs * mean**2
        variance = (deviations + _PRIOR_PAIRS * _COIN_VARIANCE) / (self._pairs - 1 + _PRIOR_PAIRS)
        low, high = expected_score(self.elo0), expected_score(self.elo1)
        self.llr = self._pairs * (high - low) * (2 * mean - low - high) / (2 * variance)
        if abs(self.llr) >= _DECISIVE:
            self.verdict = "H1" if self.llr > 0 else "H0"


@dataclass(frozen=True)
class Rating:
    elo: float
    # Half the width of the 95% interval.
    margin: float


def fit_elo(
    players: int, scores: Mapping[tuple[int, int], tuple[float, int]], anchor: int | None = None
) -> list[Rating]:
    """Bradley-Terry ratings with a mean of 0, from each pairing's (points of the first, games).

    Every pairing is given one tie, which keeps the rating of an unbeaten player finite. Players need not all
    meet, but a chain of pairings must link them.
    With an `anchor`, ratings and margins are of the lead over it.
    """
    points = np.zeros((players, players))
    for (one, other), (scored, games) in scores.items():
        points[one, other] += scored + 0.5
        points[other, one] += games - scored + 0.5
    meetings = points + points.T
    strength = np.zeros(players)
    for _ in range(_MOST_NEWTON_STEPS):
        chance = 1 / (1 + np.exp(strength[None, :] - strength[:, None]))
        weight = meetings * chance * (1 - chance)
        # Singular along "add the same to all", which the pseudo-inverse leaves out.
        information = np.diag(weight.sum(axis=1)) - weight
        covariance = np.linalg.pinv(information, rcond=1e-10, hermitian=True)
        step = covariance @ (points - meetings * chance).sum(axis=1)
        strength += step / max(1.0, np.abs(step).max())
        if np.abs(step).max() < 1e-9:
            break
    variances = np.diag(covariance)
    if anchor is not None:
        strength, variances = (
            strength - strength[anchor],
            variances + variances[anchor] - 2 * covariance[anchor],
        )
    margins = _Z95 * np.sqrt(variances)
    return [
        Rating(float(value * _ELO_PER_LOGIT), float(margin * _ELO_PER_LOGIT))
        for value, margin in zip(strength, margins, strict=True)
    ]
