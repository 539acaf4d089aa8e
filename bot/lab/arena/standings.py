"""A round robin's matches as ratings and a cross table."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from bot.lab.arena.match import Summary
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


def side_names(summary: Summary) -> tuple[str, str]:
    """Two sides with one name are told apart, or they would share a row."""
    a, b = summary["a"]["name"], summary["b"]["name"]
    return (f"{a} (A)", f"{b} (B)") if a == b else (a, b)


def standings(summaries: Sequence[Summary]) -> list[Standing]:
    """Best first."""
    against: dict[str, dict[str, tuple[float, int]]] = {}
    scores: dict[tuple[int, int], tuple[float, int]] = {}
    for summary in summaries:
        a, b = side_names(summary)
        points, games = summary["wins"] + summary["ties"] / 2, summary["games"]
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


def report_data(summaries: Sequence[Summary]) -> dict[str, Any]:
    """What `tournament --json` prints, and every HTML report carries."""
    return {"ratings": [row.as_json() for row in standings(summaries)], "matches": list(summaries)}
