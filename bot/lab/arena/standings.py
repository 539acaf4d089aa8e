"""A round robin's matches as ratings and a cross table."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from bot.lab.arena.match import Match
from bot.lab.arena.stats import fit_elo


@dataclass(frozen=True)
class Standing:
    name: str
    elo: float
    elo_margin: float
    games: int
    # None until it has played.
    score: float | None
    # By opponent: points and games.
    against: dict[str, tuple[float, int]]

    def as_json(self) -> dict[str, Any]:
        interval = [round(self.elo + sign * self.elo_margin, 1) for sign in (-1, 1)]
        rating = {"elo": round(self.elo, 1), "ci95": interval}
        return {"name": self.name, **rating, "games": self.games, "score": self.score}


def standings(matches: Sequence[Match]) -> list[Standing]:
    """Best first."""
    against: dict[str, dict[str, tuple[float, int]]] = {}
    scores: dict[tuple[int, int], tuple[float, int]] = {}
    for match in matches:
        a, b = match.names
        b += " (B)" * (a == b)
        points, games = match.points, len(match.counted)
        against.setdefault(a, {})[b] = points, games
        against.setdefault(b, {})[a] = games - points, games
        scores[list(against).index(a), list(against).index(b)] = points, games
    rows = []
    for (name, record), rating in zip(against.items(), fit_elo(len(against), scores), strict=True):
        points, games = sum(each[0] for each in record.values()), sum(each[1] for each in record.values())
        rows.append(
            Standing(name, rating.elo, rating.margin, games, points / games if games else None, record)
        )
    return sorted(rows, key=lambda row: -row.elo)
