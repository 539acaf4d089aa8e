"""The record and rating, by format, team, opponent and period."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

from bot.app.store.store import EVERY_GAME, GameFilter, Store

Row = dict[str, Any]

_COUNTED_AS = {"win": "wins", "loss": "losses", "tie": "ties", "unknown": "unknown"}
_TOTALS = "result, count(*) AS games, sum(rating_after - rating_before) AS rating_change"
_RATED = "FROM games WHERE rating_after IS NOT NULL AND (server, account, format) = (?, ?, ?)"
# A week is named by its Monday.
_PERIODS = {
    "day": "date(started_at, 'unixepoch', 'localtime')",
    "week": "date(started_at, 'unixepoch', 'localtime', '-6 days', 'weekday 1')",
    "month": "strftime('%Y-%m', started_at, 'unixepoch', 'localtime')",
}


class Ladder(NamedTuple):
    """A rating belongs to one account in one format on one server."""

    server: str
    account: str
    format: str


def summarise(store: Store, which: GameFilter = EVERY_GAME) -> Row:
    """What `forewarn stats --json` prints. Running games are left out."""
    totals = _totals(store, which, "account, format, server, team")
    by_format = _records(totals, "format", "server", "account")
    for row in by_format:
        # The filter chooses the ladders. Their ratings are the true ones, whichever games it lets through.
        ladder = Ladder(row["server"], row["account"], row["format"])
        (row["peak_rating"],) = store.database.execute(
            f"SELECT max(rating_after) {_RATED}", ladder
        ).fetchone()
        row["rating"] = _latest_rating(store, ladder)
    return {
        **_add_up(totals),
        "by_format": by_format,
        "by_team": _records((row for row in totals if row["team"]), "format", "team"),
        "by_opponent": _by_opponent(store, which),
    }


def record(store: Store, which: GameFilter = EVERY_GAME) -> Row:
    """`games`, `wins`, `losses`, `ties`, `unknown` and `rating_change`."""
    return _add_up(_totals(store, which, "account"))


def by_period(store: Store, period: str, which: GameFilter = EVERY_GAME) -> list[Row]:
    """The record of each day, week or month that has a game, oldest first."""
    totals = _totals(store, which, "period", f"{_PERIODS[period]} AS period")
    return sorted(_records(totals, "period"), key=lambda row: row["period"])


def latest_ratings(store: Store, which: GameFilter = EVERY_GAME) -> dict[Ladder, int]:
    where, values = which.sql()
    query = f"SELECT DISTINCT server, account, format FROM games WHERE rating_after IS NOT NULL AND {where}"
    ladders = [Ladder(*row) for row in store.database.execute(query, values)]
    return {ladder: rating for ladder in ladders if (rating := _latest_rating(store, ladder)) is not None}


def rating_history(store: Store, ladder: Ladder) -> list[tuple[int, int]]:
    """The time and the rating after each rated game."""
    cursor = store.database.cursor()
    cursor.row_factory = None
    when = "CAST(coalesce(ended_at, started_at) AS INTEGER)"
    return cursor.execute(f"SELECT {when}, rating_after {_RATED} ORDER BY ended_at, id", ladder).fetchall()


def _latest_rating(store: Store, ladder: Ladder) -> int | None:
    # Games run side by side, so the last to end is not always the last that began.
    query = f"SELECT rating_after {_RATED} ORDER BY ended_at DESC, id DESC LIMIT 1"
    row = store.database.execute(query, ladder).fetchone()
    return int(row[0]) if row else None


def _by_opponent(store: Store, which: GameFilter) -> list[Row]:
    columns = "opponent_id, max(opponent) AS opponent, max(opponent_rating) AS rating"
    groups = _grouped(_totals(store, which, "opponent_id", columns), "opponent_id")
    rows = [
        {
            "opponent": max(row["opponent"] for row in totals),
            "peak_rating": max((row["rating"] for row in totals if row["rating"] is not None), default=None),
            **_add_up(totals),
        }
        for totals in groups.values()
    ]
    return _most_games_first(rows)


def _totals(store: Store, which: GameFilter, keys: str, columns: str = "") -> list[Row]:
    """A row for each result in each group. That is quicker than having SQLite count four results a game."""
    where, values = which.sql()
    query = f"SELECT {columns or keys}, {_TOTALS} FROM games WHERE result IS NOT NULL AND {where}"
    return [dict(row) for row in store.database.execute(f"{query} GROUP BY {keys}, result", values)]


def _grouped(totals: Iterable[Row], *keys: str) -> dict[tuple[str, ...], list[Row]]:
    """In the order of their keys."""
    groups = defaultdict(list)
    for row in totals:
        groups[tuple(row[key] for key in keys)].append(row)
    return dict(sorted(groups.items()))


def _records(totals: Iterable[Row], *keys: str) -> list[Row]:
    groups = _grouped(totals, *keys).items()
    return _most_games_first(
        [dict(zip(keys, values, strict=True)) | _add_up(rows) for values, rows in groups]
    )


def _most_games_first(rows: list[Row]) -> list[Row]:
    return sorted(rows, key=lambda row: -row["games"])


def _add_up(totals: list[Row]) -> Row:
    counts = dict.fromkeys(("games", *_COUNTED_AS.values()), 0)
    for row in totals:
        counts["games"] += row["games"]
        counts[_COUNTED_AS[row["result"]]] += row["games"]
    changes = [row["rating_change"] for row in totals if row["rating_change"] is not None]
    return {**counts, "rating_change": sum(changes) if changes else None}
