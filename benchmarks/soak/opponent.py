"""A foe that costs almost nothing, and keeps its own account of each game. It shares no code with the bot."""

import asyncio
import json
import random
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Self

from websockets.asyncio.client import connect

_MESSAGE_GAP = 0.65
# A run that hears nothing for this long has hung, and must fail rather than wait.
_LONGEST_SILENCE = 600


@dataclass
class Game:
    room: str
    turn: int = 0
    # The winner's name, "" for a tie, and None while it runs.
    winner: str | None = None
    # Who ran out of time.
    inactive: str = ""
    timer_on: bool = False
    rated: bool = False
    # The server lost it in a crash, or brought it back after a restart.
    lost: bool = False
    restored: bool = False
    request: str = ""
    chat: list[str] = field(default_factory=list)


class Opponent:
    """Picks random moves. Set `answering` to False to hold its games, and call `resume` to go on."""

    def __init__(self, url: str, name: str, *, paced: bool = False, address: str = "127.0.0.1") -> None:
        self.name = name
        self.answering = True
        # By battle id, without the password of a hidden room.
        self.games: dict[str, Game] = {}
        self.private_messages: list[str] = []
        self.popups: list[str] = []
        self.searching: list[str] = []
        self._url = url
        self._paced = paced
        self._address = address
        self._random = random.Random(name)
        self._outgoing: asyncio.Queue[str] = asyncio.Queue()
        self._changed = asyncio.Event()
        self._logged_in = False
        self._logins = 0
        self._echoes = 0

    @property
    def running(self) -> list[Game]:
        return [game for game in self.games.values() if game.winner is None and not game.lost]

    @property
    def finished(self) -> int:
        return len(self.games) - len(self.running)

    async def __aenter__(self) -> Self:
        self._socket = await connect(
            self._url,
            proxy=None,
            ping_interval=None,
            open_timeout=_LONGEST_SILENCE,
            local_addr=(self._address, 0),
        )
        self._tasks = [asyncio.create_task(self._read()), asyncio.create_task(self._write())]
        await self.until(lambda: self._logged_in)
        self._logins += 1
        return self

    async def __aexit__(self, *_: object) -> None:
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)
        self._socket.transport.abort()

    async def reconnect(self) -> None:
        await self.__aexit__()
        self._outgoing, self._logged_in, self.searching = asyncio.Queue(), False, []
        await self.__aenter__()
        await self.catch_up()

    def send(self, text: str, room: str = "") -> None:
        self._outgoing.put_nowait(f"{room}|{text}")

    def resume(self) -> None:
        self.answering = True
        for game in self.running:
            self._answer(game)

    async def until(self, condition: Callable[[], object]) -> None:
        while not condition():
            async with asyncio.timeout(_LONGEST_SILENCE):
                await self._changed.wait()

    async def catch_up(self) -> None:
        """Read all that the server has sent so far."""
        echoes, logins = self._echoes, self._logins
        self.send(f"/cmd userdetails {self.name}")
        await self.until(lambda: self._echoes > echoes or self._logins > logins)

    async def ladder(self, format_id: str, games: int) -> None:
        """Keep a search open until `games` games have begun."""
        for begun in range(games):
            self.send(f"/search {format_id}")
            await self.until(lambda: len(self.games) > begun)  # noqa: B023

    async def keep_searching(self, teams: Mapping[str, str], games: int) -> None:
        """Search in each format, with its packed team, until `games` games have begun. A few more may."""

        def is_enough() -> bool:
            # A bot that is killed begins its round of the formats anew, so the last may come late.
            return len(self.games) >= games and teams.keys() <= {it.split("-")[1] for it in self.games}

        while not is_enough():
            await self.until(lambda: is_enough() or teams.keys() - set(self.searching))
            for format_id in teams.keys() - set(self.searching):
                await self._search(format_id, teams[format_id])
        self.send("/cancelsearch")
        await self.catch_up()

    async def _search(self, format_id: str, team: str) -> None:
        def news() -> object:
            return format_id in self.searching, len(self.games), self._logins

        before = news()
        self.send(f"/utm {team or 'null'}")
        self.send(f"/search {format_id}")
        await self.until(lambda: news() != before)

    async def _write(self) -> None:
        while True:
            await self._socket.send(await self._outgoing.get())
            await asyncio.sleep(_MESSAGE_GAP if self._paced else 0)

    async def _read(self) -> None:
        async for frame in self._socket:
            lines = str(frame).split("\n")
            room = lines.pop(0)[1:] if lines[0].startswith(">") else ""
            for line in lines:
                _, kind, rest = [*line.split("|", 2), "", ""][:3]
                if room.startswith("battle-"):
                    self._read_battle_line(room, kind, rest)
                    if kind == "c":
                        # The rest of the frame is chat too, whatever it looks like.
                        break
                else:
                    self._read_line(kind, rest)
            self._changed.set()
            self._changed = asyncio.Event()

    def _read_line(self, kind: str, rest: str) -> None:
        match kind:
            case "challstr":
                self.send(f"/trn {self.name},0,")
            case "updateuser":
                self._logged_in = rest.split("|")[1] == "1"
            case "updatesearch":
                self.searching = json.loads(rest)["searching"]
            case "queryresponse":
                self._echoes += 1
            case "pm":
                self.private_messages.append(rest)
            case "popup":
                self.popups.append(rest)

    def _read_battle_line(self, room: str, kind: str, rest: str) -> None:
        game = self.games.setdefault("-".join(room.split("-")[:3]), Game(room))
        match kind:
            case "request":
                game.request = rest
                self._answer(game)
            case "error" if "too late" not in rest and "nothing to" not in rest and "Invalid" in rest:
                self.send("/choose default", game.room)
            case "noinit" if rest.startswith("rename|"):
                game.room = rest.split("|")[1]
            case "turn":
                game.turn = int(rest)
            case "rated":
                game.rated = True
            case "inactive":
                game.timer_on = True
            case "c":
                game.chat.append(rest.partition("|")[2])
            case "-message" if rest.endswith((" lost due to inactivity.", "are inactive.")):
                game.inactive = rest.removesuffix(" lost due to inactivity.")
            case "win" | "tie":
                game.winner = rest
                if not self._paced:
                    # A paced bot's last words come long after the result.
                    self.send(f"/leave {game.room}")

    def _answer(self, game: Game) -> None:
        request = json.loads(game.request or "null")
        if self.answering and request and not request.get("wait"):
            moves = request.get("active", [{}])[0].get("moves", [])
            usable = [f"move {number}" for number, move in enumerate(moves, 1) if not move.get("disabled")]
            self.send(f"/choose {self._random.choice(usable or ['default'])}|{request['rqid']}", game.room)
