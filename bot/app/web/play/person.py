"""The person's own connection to the server. All that the page shows of a running game comes through it."""

import asyncio
from collections.abc import Callable

from bot.app.web.display.follower import Follower
from bot.app.web.display.games import BOT_NAME
from bot.app.web.site import Json, RequestError
from bot.client.showdown.connection import Connection
from bot.client.showdown.login import Account
from bot.client.showdown.outbox import Outbox
from bot.client.showdown.protocol import battle_key, one_line, split_line, user_id
from bot.client.showdown.transcript import Transcript
from bot.errors import ForewarnError
from bot.play.tracker.request import Choice, Request, legal_choices, parse_request
from engine.choices import GIMMICK, SWITCH
from engine.dex import load_dex
from engine.formats import Format

# The server is our own child. If it dies its sockets close, so when it is silent it is only busy.
NO_PINGS = (None, None)


class Person:
    def __init__(self, format: Format, login: str, name: str, changed: Callable[[], None]) -> None:
        self._format = format
        self._login = login
        self._name = name
        self._changed = changed
        self._outbox = Outbox(paced=False)
        self._opening: list[str] = []
        self._room = ""
        self._follower: Follower | None = None
        self._lines_followed = 0
        self._log: list[Json] = []
        self._request: Request | None = None
        self._answered = False
        self._notice = ""
        self.transcript = Transcript(user_id(login))

    async def play(self, url: str, opponent: str, team: str) -> None:
        """Challenge `opponent`, and stay until cancelled."""
        self._opening = [f"/utm {team or 'null'}", f"/challenge {opponent}, {self._format.id}"]
        self._fault: asyncio.Future[None] = asyncio.get_running_loop().create_future()
        connection = Connection(Account(url, self._login), self._outbox, self, 0)
        connection.keep_alive = NO_PINGS
        connecting = asyncio.create_task(connection.run())
        try:
            done, _ = await asyncio.wait([connecting, self._fault], return_when=asyncio.FIRST_COMPLETED)
            done.pop().result()
        finally:
            connecting.cancel()
            await asyncio.gather(connecting, return_exceptions=True)

    def logged_in(self) -> None:
        for command in self._opening:
            self._outbox.put(command)

    def disconnected(self) -> None:
        self._fail("the local Showdown server went away")

    def received(self, room: str, lines: list[str]) -> None:
        if battle_key(room):
            self._room = room
            for line in lines:
                self._read(line)
            self._changed()
        elif not self._room and lines and lines[0].startswith("|popup|"):
            self._fail(f"the server refused the game: {one_line(lines[0][7:].replace('|', ' '))}")

    def _fail(self, cause: str) -> None:
        if not self._fault.done():
            self._fault.set_exception(ForewarnError(cause))

    def _read(self, line: str) -> None:
        kind, rest = split_line(line)
        self.transcript.read(line)
        if kind == "request":
            self._request, self._answered = parse_request(rest), False
        elif kind == "error":
            self._notice, self._answered = rest.partition("] ")[2] or rest, False
        if self._follower is None and self.transcript.begun:
            self._follower = Follower(self._format, int(self.transcript.side == "p2"), self._name, BOT_NAME)
        if self._follower:
            self._follower.hear(self.transcript.lines[self._lines_followed :])
            self._lines_followed = len(self.transcript.lines)
            self._log += self._follower.take_entries()
            if kind == "request":
                self._follower.tell_request(self._request)

    @property
    def begun(self) -> bool:
        return self._request is not None

    def _choices(self) -> list[Choice]:
        if self._request is None or self._answered or self.transcript.result:
            return []
        return legal_choices(self._request, self._format)

    def choose(self, rqid: int, command: str) -> None:
        if self._request is None or rqid != self._request.rqid or not self._choices():
            raise RequestError(409, "that choice is no longer open")
        if command not in [choice.command for choice in self._choices()]:
            raise RequestError(400, f"{command!r} is not one of the choices")
        self._outbox.put(f"/choose {command}|{rqid}", self._room)
        self._answered, self._notice = True, ""
        self._changed()

    def forfeit(self) -> None:
        if not self.begun or self.transcript.result:
            raise RequestError(409, "the game is not running")
        self._outbox.put("/forfeit", self._room)

    def view(self) -> Json:
        request = self._request
        return {
            "board": self._follower.board() if self._follower and request else None,
            "log": self._log,
            "rqid": request.rqid if request else None,
            "choices": [self._describe(request, choice) for choice in self._choices()] if request else [],
            "notice": self._notice,
            "result": self.transcript.result or None,
        }

    def _describe(self, request: Request, choice: Choice) -> Json:
        common = {"command": choice.command, "label": choice.label}
        if choice.code >= SWITCH:
            return {**common, "kind": "switch", "place": choice.code - SWITCH}
        slot = request.moves[choice.code % GIMMICK]
        move = load_dex(self._format.gen).all_moves.get(slot.id)
        # A Max move has a power of its own.
        is_max = request.dynamaxed or (self._format.dynamax and choice.code >= GIMMICK)
        power = move.power if move and not is_max else 0
        facts = {"type": move.type, "category": move.category, "power": power} if move else {}
        return {**common, "kind": "gimmick" if choice.code >= GIMMICK else "move", "pp": slot.pp, **facts}
