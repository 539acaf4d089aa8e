"""The win chances that an agent gave, beside how its games ended."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple

from pydantic import Field

_TENTHS = 10
_DIGITS = 4


class Tenth(NamedTuple):
    """One player's win chances in one game, from `number` tenths up to the next: how many, and their sum."""

    number: Annotated[int, Field(ge=0, lt=_TENTHS)]
    decisions: Annotated[int, Field(gt=0)]
    total: Annotated[float, Field(ge=0, allow_inf_nan=False)]


Chances = tuple[Tenth, ...]


def by_tenth(chances: Iterable[float | None]) -> Chances:
    """From each decision's `win_chance`. A certain win goes in the last tenth."""
    groups = defaultdict(list)
    for chance in chances:
        # A broken network can give NaN, which must not cost the game's result.
        if chance is not None and 0 <= chance <= 1:
            groups[min(int(chance * _TENTHS), _TENTHS - 1)].append(chance)
    return tuple(Tenth(key, len(group), round(sum(group), _DIGITS)) for key, group in sorted(groups.items()))


@dataclass
class _Row:
    decisions: int = 0
    games: int = 0
    # Sums over the decisions.
    chance: float = 0.0
    score: float = 0.0

    def as_json(self) -> dict[str, Any]:
        sums = {"mean_chance": self.chance, "mean_score": self.score}
        means = {
            key: round(total / self.decisions, _DIGITS) if self.games else None for key, total in sums.items()
        }
        return {"decisions": self.decisions, "games": self.games, **means}


def calibration(games: Iterable[tuple[Chances, float]]) -> dict[str, Any]:
    """From one player's chances and score in each game, the two keys of its summary."""
    rows = [_Row() for _ in range(_TENTHS)]
    for chances, score in games:
        for tenth in chances:
            row = rows[tenth.number]
            row.decisions += tenth.decisions
            row.games += 1
            row.chance += tenth.total
            row.score += tenth.decisions * score
    decisions = sum(row.decisions for row in rows)
    if not decisions:
        return {"calibration": None, "calibration_error": None}
    error = sum(abs(row.chance - row.score) for row in rows) / decisions
    return {"calibration": [row.as_json() for row in rows], "calibration_error": round(error, _DIGITS)}
