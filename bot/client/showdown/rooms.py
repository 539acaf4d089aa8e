"""Every battle of one account, followed through renames, lost connections and server restarts."""

import asyncio
from collections import Counter, deque
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from bot.client.showdown.battle import Battle, Seat
from bot.client.showdown.bookings import Booking, Bookings
from bot.client.showdown.listener import Audience
from bot.client.showdown.protocol import battle_format, battle_key, split_line, user_id
from bot.client.showdown.series import SeriesRooms
from bot.logs import get_logger
from engine.formats import FORMATS

log = get_logger(__name__)

# The rating follows the result, late if the ladder's database is slow, and never if it is down.
RATING_SECONDS = 20.0
JOIN_SECONDS = 15.0
_MOST_JOINS = 4
# A room that never says what game it holds would keep us from starting any other.
_HEADER_SECONDS = 120.0
# How many vanished games are remembered, in case the server restores them.
MOST_LOST = 128


class Start(NamedTuple):
    """What tells a game from another in a room of the same id."""

    time: int
    opponent_id: str


@dataclass
class _Entry:
    room: str
    # Once the game is known to have begun, in this process or an earlier one.
    start: Start | None = None
    booking: Booking | None = None
    battle: Battle | None = None
    joined: bool = False
    announced: bool = False
    ended: bool = False
    joins: int = 0
    timer: asyncio.TimerHandle | None = None

    def cancel_timer(self) -> None:
        if self.timer:
            self.timer.cancel()
            self.timer = None


class Rooms:
    def __init__(self, seat: Seat, audience: Audience, wake: Callable[[], None]):
        self.bookings = Bookings()
        self.series = SeriesRooms(seat.outbox)
        # How many games have come to light, by format.
        self.opened: Counter[str] = Counter()
        self._seat = seat
        self._tell = audience.tell
        self._wake = wake
        self._entries: dict[str, _Entry] = {}
        # The server's list of our games lags behind, and must not bring these back.
        self._done: deque[str] = deque(maxlen=64)
        self._lost: dict[str, Start] = {}

    def __len__(self) -> int:
        """The seats that are taken. A series holds one from its first game to its last."""
        in_series = sum(battle.transcript.series in self.series for battle in self.battles)
        return len(self._entries) - in_series + len(self.series)

    @property
    def battles(self) -> list[Battle]:
        return [entry.battle for entry in self._entries.values() if entry.battle and entry.announced]

    @property
    def settled(self) -> bool:
        """Whether we are in every room of ours and know what game it holds."""
        return all(entry.joined and entry.announced for entry in self._entries.values())

    def expect(self, room: str, start: Start | None = None) -> None:
        """Note a game that the server or the store says is ours."""
        key = battle_key(room)
        if key and key not in self._entries and key not in self._done and battle_format(room) in FORMATS:
            entry = self._entries[key] = _Entry(room, start)
            self.opened[battle_format(room)] += 1
            if not start:
                self._later(entry, JOIN_SECONDS, lambda: self._join(key))

    def join_missing(self) -> None:
        """A login rejoins running games by itself, but says nothing of those that ended meanwhile."""
        self.series.drop_missing()
        for key in [key for key, entry in self._entries.items() if not entry.joined]:
            self._join(key)

    def suspend(self) -> None:
        self._done.clear()
        self.series.suspend()
        for entry in self._entries.values():
            entry.joined, entry.joins = False, 0
            entry.cancel_timer()
            if entry.battle:
                entry.battle.stop()

    def receive(self, room: str, key: str, lines: list[str]) -> None:
        kind, rest = split_line(lines[0])
        if kind == "init":
            self._open(room, key)
        entry = self._entries.get(key)
        if entry is None:
            return
        if kind == "noinit":
            self._no_room(key, entry, *rest.split("|")[:2])
        elif kind in ("deinit", "expire"):
            if room == entry.room:
                entry.joined = False
                self._join(key)
        elif kind != "init" and entry.joined and lines[-1].startswith("|chat|"):
            # A game is being restored with its chat, which hides the turns after it in the frame. Leaving
            # makes us join again, and a room's first frame is read whole.
            entry.joined = False
            self._seat.outbox.put(f"/leave {entry.room}")
        elif entry.battle and entry.joined:
            entry.battle.receive(lines)
            self._follow(entry, entry.battle, lines)

    def _open(self, room: str, key: str) -> None:
        if key in self._done:
            self._done.remove(key)
        self.expect(room)
        if (entry := self._entries.get(key)) is None:
            log.warning("battle in an unsupported format left alone", game=key)
            return
        if entry.battle:
            entry.battle.stop()
        self._later(entry, _HEADER_SECONDS, lambda: self._vanish(key, entry))
        entry.room, entry.battle = room, Battle(room, key, self._seat)
        entry.joined, entry.announced, entry.ended, entry.joins = True, False, False, 0

    def _no_room(self, key: str, entry: _Entry, reason: str, detail: str = "") -> None:
        if reason == "rename" and battle_key(detail) == key:
            entry.room = detail
            if battle := entry.battle:
                battle.room = detail
                # A choice sent to the old id went nowhere.
                battle.resend()
                if entry.announced:
                    self._tell(lambda listener: listener.renamed(battle))
        elif not entry.joined:
            self._vanish(key, entry)

    def _follow(self, entry: _Entry, battle: Battle, lines: list[str]) -> None:
        facts = battle.transcript
        if not entry.announced:
            if not facts.begun:
                if facts.result:
                    self._leave(entry, battle)
                return
            if not self._announce(entry, battle):
                return
            lines = facts.lines
        self._tell(lambda listener: listener.heard(battle, lines))
        if facts.result and not entry.ended:
            entry.ended = True
            self._tell(lambda listener: listener.ended(battle))
            self._later(entry, RATING_SECONDS, lambda: self._close(entry, battle))
        # The server never rates a game that it has restored.
        if facts.result and (not facts.rated or facts.restored_at or facts.rating_after is not None):
            self._close(entry, battle)

    def _announce(self, entry: _Entry, battle: Battle) -> bool:
        facts = battle.transcript
        booking = self.bookings.find(battle.format.id, facts)
        resumed = self._recognise(entry, battle, is_booked=booking is not None)
        if not facts.side or (facts.tournament and not (self._seat.plays_tournaments or resumed)):
            log.warning("battle left alone: not ours to play", game=battle.key)
            self._leave(entry, battle)
            return False
        if booking and not resumed:
            self.bookings.remove(booking)
            entry.booking = booking
        battle.booking = entry.booking
        entry.cancel_timer()
        entry.announced, entry.start = True, Start(facts.started_at, user_id(facts.opponent))
        if self._seat.start_timer and not facts.result:
            self._seat.outbox.put("/timer on", battle.room)
        self._tell(lambda listener: listener.began(battle, resumed))
        return True

    def _recognise(self, entry: _Entry, battle: Battle, is_booked: bool) -> bool:
        """Whether this game began before. A restarted server may restore it, or give its id to another."""
        facts = battle.transcript
        start = entry.start or self._lost.pop(battle.key, None)
        if start is None or start.time == facts.started_at:
            return start is not None
        # No game is asked for while one is missing. Once it was given up, a new one may have taken its id.
        may_be_new = is_booked and not entry.start and facts.turn <= 1
        if facts.side and user_id(facts.opponent) == start.opponent_id and not may_be_new:
            facts.restored_at, facts.started_at = facts.started_at, start.time
            return True
        if entry.start:
            self._tell(lambda listener: listener.vanished(battle.key, start.time, None))
            entry.start = entry.booking = None
        return False

    def _close(self, entry: _Entry, battle: Battle) -> None:
        facts = battle.transcript
        if facts.ending == "timer" and facts.result != "win":
            self._seat.counters.timer_losses += 1
        self._tell(lambda listener: listener.closed(battle))
        self._leave(entry, battle)

    def _leave(self, entry: _Entry, battle: Battle) -> None:
        self._seat.outbox.put(f"/leave {entry.room}")
        self._forget(battle.key, entry)

    def _join(self, key: str) -> None:
        entry = self._entries[key]
        entry.joins += 1
        if entry.joins > _MOST_JOINS:
            self._vanish(key, entry)
        else:
            self._seat.outbox.put(f"/join {entry.room}")
            self._later(entry, JOIN_SECONDS, lambda: self._join(key))

    def _vanish(self, key: str, entry: _Entry) -> None:
        battle = entry.battle
        if battle and entry.ended:
            self._tell(lambda listener: listener.closed(battle))
        elif start := entry.start:
            log.warning("the server no longer has this game", game=key)
            self._tell(lambda listener: listener.vanished(key, start.time, battle))
            self._lost = dict([*self._lost.items(), (key, start)][-MOST_LOST:])
        self._forget(key, entry)

    def _forget(self, key: str, entry: _Entry) -> None:
        entry.cancel_timer()
        if entry.battle:
            entry.battle.stop()
        del self._entries[key]
        self._done.append(key)
        self._wake()

    @staticmethod
    def _later(entry: _Entry, seconds: float, action: Callable[[], None]) -> None:
        entry.cancel_timer()
        entry.timer = asyncio.get_running_loop().call_later(seconds, action)
