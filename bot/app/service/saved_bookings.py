"""Bookings in the store, so that a game that begins as the process is killed keeps its team and source."""

from collections.abc import Iterable
from typing import Any

from bot.client.showdown.bookings import Booking
from sets_db.teams import Team


def as_state(bookings: Iterable[Booking]) -> list[dict[str, Any]]:
    return [vars(each) | {"team": each.team and [each.team.name, each.team.packed]} for each in bookings]


def from_state(rows: Iterable[dict[str, Any]]) -> list[Booking]:
    return [
        Booking(row["source"], row["format"], row["opponent_id"], _team(row["team"]), row["rules"])
        for row in rows
    ]


def _team(saved: list[str] | None) -> Team | None:
    # Without its sets, which the recorder unpacks if a game comes of it.
    return Team(saved[0], (), saved[1]) if saved else None
