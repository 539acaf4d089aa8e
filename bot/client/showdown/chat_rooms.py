"""The chat rooms that the account sits in, and what is known of their tournaments."""

import html
import json
import re
import time
from collections.abc import Iterable
from dataclasses import dataclass

from bot.client.showdown.outbox import Outbox, Priority
from bot.client.showdown.protocol import chat_line, one_line, split_line, user_id
from bot.logs import get_logger

log = get_logger(__name__)

LOBBY = "lobby"
_RULES_BOX = re.compile(
    "<div class=.infobox infobox-limited.>This tournament includes:"
    "|<b>The tournament's custom rules were cleared"
)
_RULES_SECONDS = 3.0
# The server shows custom rules only in these groups, without the mark that each was written with.
_RULE_MARKS = {
    "Added bans": "-",
    "Removed bans": "+",
    "Added restrictions": "*",
    "Added rules": "",
    "Removed rules": "!",
}
_RULE_GROUP = re.compile(rf"<b>({'|'.join(_RULE_MARKS)})</b> - ([^<]*)")


@dataclass(eq=False)
class Tournament:
    room: str
    format: str
    rules: str = ""
    started: bool = False
    joined: bool = False
    asked_to_join: bool = False
    withdrawn: bool = False
    # The ids of one whom we may challenge now, and of one who has challenged us.
    opponent: str = ""
    challenger: str = ""
    # Rises whenever the server has dealt with a challenge or an acceptance of ours.
    answers: int = 0
    # No game is asked for before this `time.monotonic()`.
    hold_until: float = 0.0

    def update(self, text: str) -> None:
        news = json.loads(text)
        self.started = news.get("isStarted", self.started)
        self.joined = news.get("isJoined", self.joined)
        if "challenges" in news:
            self.opponent = next(map(user_id, news["challenges"]), "")
        if "challenged" in news:
            self.challenger = user_id(news["challenged"] or "")
        if news.get("challenging") or news.get("challenged", "") is None:
            self.answers += 1


class ChatRooms:
    def __init__(self, outbox: Outbox) -> None:
        self.tournaments: dict[str, Tournament] = {}
        self._outbox = outbox
        self._asked_for: set[str] = set()

    def __contains__(self, room: str) -> bool:
        return room in self._asked_for

    def sit_in(self, rooms: Iterable[str]) -> None:
        """Join these rooms and leave the others. It sends only what has not been sent on this connection."""
        wanted = set(rooms)
        for room in sorted(wanted - self._asked_for):
            self._outbox.put(f"/join {room}")
        for room in sorted(self._asked_for - wanted):
            self._outbox.put(f"/leave {room}")
            self.tournaments.pop(room, None)
        self._asked_for = wanted

    def suspend(self) -> None:
        self._asked_for.clear()
        self.tournaments.clear()

    def enter(self, tournament: Tournament) -> None:
        tournament.asked_to_join = True
        self._outbox.put("/tour join", tournament.room)

    def withdraw(self, tournament: Tournament, reason: str) -> None:
        """This forfeits a running game of that tournament."""
        tournament.withdrawn = True
        self._outbox.put("/tour leave", tournament.room)
        self._outbox.put(chat_line(reason), tournament.room, Priority.COURTESY)

    def receive(self, room: str, lines: list[str]) -> None:
        # A room's first frame is its history, with tournaments that are long over.
        if room not in self._asked_for or lines[0].startswith("|init|"):
            return
        for kind, rest in map(split_line, lines):
            if kind == "tournament":
                self._read_tournament(room, *split_line(f"|{rest}"))
            elif kind in ("noinit", "deinit"):
                log.warning("not in this room", room=room, why=one_line(rest.partition("|")[2]) or "put out")
                self.tournaments.pop(room, None)
            elif kind in ("raw", "html") and room in self.tournaments and _RULES_BOX.match(rest):
                self.tournaments[room].rules = _read_rules(rest)

    def _read_tournament(self, room: str, kind: str, rest: str) -> None:
        if kind == "update" and room not in self.tournaments and "isStarted" in (news := json.loads(rest)):
            self.tournaments[room] = Tournament(room, user_id(news.get("teambuilderFormat", news["format"])))
            self._outbox.put("/tour viewrules", room)
            if news["isStarted"]:
                # A game may be due at once, and its rules are still on their way.
                self.tournaments[room].hold_until = time.monotonic() + _RULES_SECONDS
        if not (tournament := self.tournaments.get(room)):
            return
        if kind == "update":
            tournament.update(rest)
        elif kind == "error":
            log.warning("tournament error", room=room, error=one_line(rest))
            # Most often the opponent challenged us just as we challenged them.
            tournament.opponent = ""
            tournament.answers += 1
        elif kind in ("end", "forceend"):
            self.tournaments.pop(room).answers += 1


def _read_rules(box: str) -> str:
    groups = _RULE_GROUP.findall(box)
    rules = (_RULE_MARKS[group] + rule for group, text in groups for rule in html.unescape(text).split(", "))
    return one_line(",".join(rules))
