"""Follows a log from one side, for its boards and its sentences."""

import contextlib
from collections.abc import Iterable

from bot.app.web.display.board import OwnKnowledge, describe_board
from bot.app.web.display.narration import Narrator, narrate
from bot.app.web.site import Json
from bot.play.tracker.line import parse_line
from bot.play.tracker.request import Request, TeamMember
from bot.play.tracker.tracker import Tracker, is_battle_line
from engine.formats import Format

_UNREADABLE = (ValueError, LookupError, ZeroDivisionError)


class Follower:
    def __init__(self, format: Format, side: int, own_name: str, foe_name: str) -> None:
        self._tracker = Tracker(format)
        self._format = format
        self._side = side
        self._names = (foe_name, own_name) if side else (own_name, foe_name)
        self._request: Request | None = None
        self._request_is_current = False
        self._first_team: tuple[TeamMember, ...] = ()
        self._entries: list[Json] = []
        self.state = self._tracker.state

    def hear(self, lines: Iterable[str]) -> None:
        for text in lines:
            if (line := parse_line(text)) is None:
                continue
            with contextlib.suppress(*_UNREADABLE):
                if entry := narrate(text, Narrator(line, self.state, self._side, self._names)):
                    self._entries.append(entry)
            if is_battle_line(line):
                self._request_is_current = False
                with contextlib.suppress(*_UNREADABLE):
                    self._tracker.apply(line)

    def tell_request(self, request: Request | None, *, current: bool = True) -> None:
        if request:
            self._request, self._request_is_current = request, current
            self._first_team = self._first_team or request.team

    def take_entries(self) -> list[Json]:
        """The sentences since the last call."""
        entries, self._entries = self._entries, []
        return entries

    def board(self) -> Json:
        own = OwnKnowledge(self._request, self._request_is_current, self._first_team)
        board = describe_board(self._format, self.state, self._side, own)
        board["own"]["name"], board["foe"]["name"] = self._names[self._side], self._names[1 - self._side]
        return board
