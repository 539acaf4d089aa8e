"""What a battle's lines say about the game as a whole: who, when, how it ended, and the ratings."""

import html
import re
from dataclasses import dataclass, field

from bot.client.showdown.protocol import series_key, split_line, user_id
from bot.play.tracker.line import parse_number

_RATING = re.compile(r"([^<]*)'s rating: ([0-9]{1,5}) &rarr; <strong>([0-9]{1,5})</strong>")
_SERIES_LINK = re.compile(r'bestof\|<h2><strong>Game ([0-9]{1,3})</strong> of <a href="/([^"]+)"')
_ENDINGS = {
    " lost due to inactivity.": "timer",
    " forfeited.": "forfeit",
    " forfeited by changing their name.": "forfeit",
    " lost by having an inappropriate name.": "forfeit",
}
# Lines for this connection alone. A rejoin does not repeat them, and a replay has no use for them.
_PRIVATE_KINDS = frozenset(
    {"init", "request", "sentchoice", "error", "askreg", "tempnotify", "tempnotifyoff"}
)


@dataclass
class Transcript:
    own_id: str
    lines: list[str] = field(default_factory=list)
    # The server's time at the start. It tells games apart when a restarted server uses a room id again.
    started_at: int = 0
    # When a restarted server played the game's input again. `started_at` is then still the first start.
    restored_at: int = 0
    # The key of the best-of series that it belongs to, and its number there.
    series: str = ""
    series_game: int = 1
    # True once the header is complete: players, format, and whether it is rated.
    begun: bool = False
    rated: bool = False
    tournament: bool = False
    side: str = ""
    opponent: str = ""
    turn: int = 0
    # How many `|t:|` lines have come. Unlike a line number, a rejoin does not change it.
    step: int = 0
    # "win", "loss", "tie", or "unknown" when the server lost the game; empty while it runs.
    result: str = ""
    # "normal", "forfeit", "timer" or "vanished".
    ending: str = "normal"
    rating_before: int | None = None
    rating_after: int | None = None
    opponent_rating: int | None = None

    def read(self, line: str) -> None:
        kind, rest = split_line(line)
        if kind not in _PRIVATE_KINDS and not line.startswith("|inactive|Time left: "):
            self.lines.append(line)
        if reader := _READERS.get(kind):
            reader(self, rest)

    def vanish(self) -> None:
        if not self.result:
            self.result, self.ending = "unknown", "vanished"

    def _time(self, rest: str) -> None:
        self.step += 1
        self.started_at = self.started_at or parse_number(rest, digits=12)

    def _tier(self, rest: str) -> None:
        self.begun = True

    def _rated(self, rest: str) -> None:
        self.tournament = rest.startswith("Tournament")
        self.rated = not self.tournament

    def _player(self, rest: str) -> None:
        side, name, _, shown, *_ = [*rest.split("|"), "", "", ""]
        # While the ladder is down, the server gives everyone a rating of 1.
        rating = int(shown) if re.fullmatch("[0-9]{2,5}", shown) else None
        if user_id(name) == self.own_id:
            self.side = side
            self.rating_before = rating or self.rating_before
        elif name and not self.opponent:
            self.opponent = name
            self.opponent_rating = rating

    def _html(self, rest: str) -> None:
        if (link := _SERIES_LINK.match(rest)) and (key := series_key(link[2])):
            self.series, self.series_game = key, int(link[1])

    def _turn(self, rest: str) -> None:
        self.turn = parse_number(rest)

    def _message(self, rest: str) -> None:
        for suffix, ending in _ENDINGS.items():
            if rest.endswith(suffix):
                self.ending = ending
        if rest == "All players are inactive.":
            self.ending = "timer"

    def _win(self, rest: str) -> None:
        self.result = "win" if user_id(rest) == self.own_id else "loss"

    def _tie(self, rest: str) -> None:
        self.result = "tie"

    def _big_error(self, rest: str) -> None:
        # No result will follow this one. The others warn of the turn limit, which ends in a `|tie`.
        if rest.startswith("The simulator process crashed"):
            self.vanish()

    def _raw(self, rest: str) -> None:
        if match := _RATING.match(rest):
            if user_id(html.unescape(match[1])) == self.own_id:
                self.rating_before, self.rating_after = int(match[2]), int(match[3])
            else:
                self.opponent_rating = int(match[2])


_READERS = {
    "t:": Transcript._time,
    "tier": Transcript._tier,
    "rated": Transcript._rated,
    "player": Transcript._player,
    "uhtml": Transcript._html,
    "turn": Transcript._turn,
    "-message": Transcript._message,
    "win": Transcript._win,
    "tie": Transcript._tie,
    "bigerror": Transcript._big_error,
    "raw": Transcript._raw,
}
