"""The record and rating, by format, team and opponent."""

from typing import Any

from bot.app.store.store import EVERY_GAME, GameFilter, Store

_RECORD = """
    count(*) AS games,
    count(*) FILTER (WHERE result = 'win') AS wins,
    count(*) FILTER (WHERE result = 'loss') AS losses,
    count(*) FILTER (WHERE result = 'tie') AS ties,
    count(*) FILTER (WHERE result = 'unknown') AS unknown,
    sum(rating_after - rating_before) AS rating_change
"""


def latest_ratings(store: Store, which: GameFilter = EVERY_GAME) -> dict[tuple[str, str, str], int]:
    """By server, account and format."""
    where, values = which.sql()
    # Games run side by side, so the last to end is not always the last that began.
    rows = store.database.execute(
        f"SELECT server, account, format, rating_after FROM games WHERE rating_after IS NOT NULL AND {where}"
        " ORDER BY ended_at, id",
        values,
    )
    return {(server, account, format): rating for server, account, format, rating in rows}


def summarise(store: Store, which: GameFilter = EVERY_GAME) -> dict[str, Any]:
    """What `forewarn stats --json` prints. Running games are left out."""
    where, values = which.sql()
    finished = f"FROM games WHERE result IS NOT NULL AND {where}"

    def grouped(keys: str, columns: str, condition: str = "1") -> list[dict[str, Any]]:
        query = f"SELECT {columns}, {_RECORD} {finished} AND {condition}"
        query += f" GROUP BY {keys} ORDER BY games DESC, {keys}"
        return [dict(row) for row in store.database.execute(query, values)]

    # A rating belongs to one account on one server, so those are never added together.
    by_format = grouped(
        "format, server, account", "format, server, account, max(rating_after) AS peak_rating"
    )
    ratings = latest_ratings(store, which)
    for row in by_format:
        row["rating"] = ratings.get((row["server"], row["account"], row["format"]))
    return {
        **store.database.execute(f"SELECT {_RECORD} {finished}", values).fetchone(),
        "by_format": by_format,
        "by_team": grouped("format, team", "team, format", "team != ''"),
        "by_opponent": grouped(
            "opponent_id", "max(opponent) AS opponent, max(opponent_rating) AS peak_rating"
        ),
    }
