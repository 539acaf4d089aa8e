"""The games that we have asked for. A battle's log says neither which request it answers nor our team."""

from collections.abc import Iterator, Set
from dataclasses import dataclass
from typing import Literal

from bot.client.showdown.protocol import split_rules, user_id
from bot.client.showdown.transcript import Transcript
from engine.custom_rules import unplayable_rule
from engine.formats import Format, UnsupportedFormatError, get_format
from sets_db.teams import Team

Source = Literal["ladder", "challenge", "tournament"]


def playable_format(text: str) -> tuple[Format, str]:
    """The format and the custom rules of `gen9ou` or `gen9ou@@@Best of = 3`."""
    name, rules = split_rules(text)
    battle_format = get_format(name)
    if rule := unplayable_rule(battle_format, rules):
        raise UnsupportedFormatError(f"the rule {rule!r} cannot be simulated in {battle_format.id}")
    return battle_format, rules


@dataclass(frozen=True, eq=False)
class Booking:
    source: Source
    format: str
    # Empty on the ladder, where anyone may come.
    opponent_id: str = ""
    # None where the server deals the teams.
    team: Team | None = None
    rules: str = ""


class Bookings:
    """Those that have not become a game yet."""

    def __init__(self) -> None:
        self._open: dict[tuple[str, str], Booking] = {}

    def __iter__(self) -> Iterator[Booking]:
        return iter(self._open.values())

    def add(self, booking: Booking) -> None:
        self._open[booking.format, booking.opponent_id] = booking

    def remove(self, booking: Booking) -> None:
        del self._open[booking.format, booking.opponent_id]

    def find(self, format_id: str, facts: Transcript) -> Booking | None:
        """The one that a new game answers. Whether it is rated cannot tell: some ladders are not."""
        if facts.series_game > 1:
            return None
        with_foe = self._open.get((format_id, user_id(facts.opponent)))
        if with_foe and not (with_foe.source == "challenge" and facts.rated):
            return with_foe
        return None if facts.tournament or facts.series else self._open.get((format_id, ""))

    def drop_lapsed(self, searching: Set[str], in_tournament: bool) -> None:
        """Call only when every game of ours is known and no challenge of ours is open."""
        self._open = {
            key: each
            for key, each in self._open.items()
            if (each.source == "ladder" and each.format in searching)
            or (each.source == "tournament" and in_tournament)
        }
