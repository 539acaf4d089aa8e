"""An account on a server: it stays logged in, plays every battle it is in, and knows who wants a game."""

import asyncio
import contextlib
import json
import time
from collections import Counter, deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from bot.client.showdown.address import is_loopback
from bot.client.showdown.battle import Asked, Battle, Seat
from bot.client.showdown.chat_rooms import LOBBY, ChatRooms
from bot.client.showdown.connection import Connection
from bot.client.showdown.listener import Audience, BattleListener
from bot.client.showdown.login import Account
from bot.client.showdown.outbox import Outbox, Priority
from bot.client.showdown.popups import Meaning, Popup, read_popup
from bot.client.showdown.protocol import (
    battle_key,
    chat_lines,
    one_line,
    series_key,
    split_line,
    split_rules,
    user_id,
)
from bot.client.showdown.rooms import Rooms
from bot.errors import ForewarnError
from bot.logs import get_logger
from bot.play.agents.base import Agent
from bot.play.counters import Counters
from bot.play.decider import Answer

log = get_logger(__name__)

_SYNC_SECONDS = 10.0
_RESTART_SECONDS = 60.0
_MOST_UNREAD = 20
# Read by the connection, or of no use to a bot.
_QUIET_KINDS = frozenset(
    {
        "",
        "challstr",
        "updateuser",
        "nametaken",
        "formats",
        "customgroups",
        "updatechallenges",
        "askreg",
        "raw",
    }
)


@dataclass(frozen=True)
class Challenge:
    user_id: str
    name: str
    # With "@@@" and the rules after it, when the challenger changed them.
    format: str

    @property
    def format_id(self) -> str:
        return split_rules(self.format)[0]

    @property
    def rules(self) -> str:
        return split_rules(self.format)[1]


class Client:
    def __init__(
        self,
        account: Account,
        agent: Agent,
        listeners: Sequence[BattleListener],
        *,
        think_ms: float,
        start_timer: bool,
        give_up_seconds: float,
        throttle: bool | None = None,
    ) -> None:
        """Without `throttle`, a server on this machine is taken to have no limits until it complains."""
        self.own_id = user_id(account.username)
        self.counters = Counters()
        self.outbox = Outbox(paced=not is_loopback(account.server_url) if throttle is None else throttle)
        self.connection = Connection(account, self.outbox, self, give_up_seconds)
        self.seat = Seat(
            self.own_id,
            agent,
            think_ms / 1000,
            self.outbox,
            self.counters,
            self._queue_delay,
            self._answered,
            start_timer,
        )
        self.audience = Audience(listeners)
        self.rooms = Rooms(self.seat, self.audience, self.wake)
        self.chat_rooms = ChatRooms(self.outbox)
        # Private messages from people, as the sender's id and the text.
        self.inbox: deque[tuple[str, str]] = deque(maxlen=_MOST_UNREAD)
        self.searching: set[str] = set()
        self.searches_opened: Counter[str] = Counter()
        # By the other player's id, oldest first.
        self.challenges_in: dict[str, Challenge] = {}
        self.challenges_out: set[str] = set()
        self.challenges_sent = 0
        # The last popup that bears on starting a game.
        self.refusal: Popup | None = None
        self.last_popup = ""
        # The latest `/error` message about each user's id, or under "" about none.
        self.errors: dict[str, str] = {}
        # No game should be asked for before this `time.monotonic()`.
        self.hold_until = 0.0
        self.failure: BaseException | None = None
        self._changed = asyncio.Event()
        self._caught_up = False
        self._catching_up: asyncio.Task[None] | None = None
        self._echoes_due = 0
        self._echo_deadline: asyncio.TimerHandle | None = None

    @property
    def ready(self) -> bool:
        """Logged in, and sure of which games are running."""
        return self._caught_up and not self._echoes_due and self.rooms.settled

    async def run(self) -> None:
        """Play until cancelled. A fault that ends it is raised by `until`."""
        try:
            await self.connection.run()
        except Exception as error:
            self.fail(error)
        finally:
            self.failure = self.failure or ForewarnError("the connection was closed")
            self.connection.online = False
            self.disconnected()

    def fail(self, error: BaseException) -> None:
        self.failure = self.failure or error
        self.wake()

    def tell(self, user: str, text: str) -> None:
        for line in chat_lines(text):
            self.outbox.put(f"/pm {user_id(user)}, {line}", priority=Priority.COURTESY)

    def refuse(self, user: str, reason: str) -> None:
        """Turn a challenge down."""
        self.challenges_in.pop(user, None)
        self.outbox.put(f"/reject {user}", priority=Priority.COURTESY)
        self.tell(user, reason)

    def wake(self) -> None:
        self._changed.set()
        self._changed = asyncio.Event()

    async def until(self, condition: Callable[[], object], seconds: float | None = None) -> bool:
        """Wait for `condition`; False if `seconds` pass first."""
        try:
            async with asyncio.timeout(seconds):
                while not condition():
                    if self.failure:
                        break
                    await self._changed.wait()
                else:
                    return True
        except TimeoutError:
            return False
        raise self.failure

    async def sync(self) -> None:
        """Wait until everything that the server has done so far has reached us."""
        self._ask_for_echo()
        await self.until(lambda: not self._echoes_due)

    def _ask_for_echo(self) -> None:
        self._echoes_due += 1
        self.outbox.put(f"/cmd userdetails {self.own_id}")
        if self._echo_deadline:
            self._echo_deadline.cancel()
        self._echo_deadline = asyncio.get_running_loop().call_later(_SYNC_SECONDS, self._give_up_on_echoes)

    def _give_up_on_echoes(self) -> None:
        self._echoes_due = 0
        self.wake()

    def logged_in(self) -> None:
        self.counters.reconnects = self.connection.logins - 1
        self._catching_up = asyncio.create_task(self._catch_up())

    async def _catch_up(self) -> None:
        # The first list of games after a login is empty whatever the truth, so a round trip decides.
        with contextlib.suppress(ForewarnError):
            await self.sync()
            self.rooms.join_missing()
            self._caught_up = True
            self.wake()

    def disconnected(self) -> None:
        if self._catching_up:
            self._catching_up.cancel()
        self._caught_up, self._echoes_due = False, 0
        self.rooms.suspend()
        self.chat_rooms.suspend()
        self.searching.clear()
        self.challenges_in.clear()
        self.challenges_out.clear()
        self.wake()

    def received(self, room: str, lines: list[str]) -> None:
        if lines and lines[0].startswith('|raw|<strong class="message-throttle-notice">'):
            self._slow_down()
            for battle in self.rooms.battles:
                battle.resend()
        elif not room:
            self._read_roomless(lines)
        elif lines and (key := battle_key(room)):
            self._guarded(self.rooms.receive, room, key, lines)
            self.connection.watch_closely(any(battle.clock.is_short for battle in self.rooms.battles))
        elif key := series_key(room):
            self.rooms.series.receive(room, key, lines)
        elif lines:
            self._guarded(self.chat_rooms.receive, room, lines)
        self.wake()

    def _guarded(self, action: Callable[..., None], *arguments: object) -> None:
        try:
            action(*arguments)
        except Exception:
            self.counters.unreadable_lines += 1
            log.exception("line passed over")

    def _answered(self, battle: Battle, answer: Answer, asked: Asked) -> None:
        self.audience.tell(lambda listener: listener.answered(battle, answer, asked))

    def _queue_delay(self) -> float:
        return self.outbox.choice_delay(len(self.rooms))

    def _slow_down(self) -> None:
        self.counters.dropped_messages += 1
        self.outbox.paced = True
        log.warning("the server dropped a message that came too fast")

    def _read_roomless(self, lines: list[str]) -> None:
        """The server names no room on the lobby's frames either."""
        if lines and LOBBY in self.chat_rooms and split_line(lines[0])[0] not in _HANDLERS:
            self._guarded(self.chat_rooms.receive, LOBBY, lines)
        else:
            for line in lines:
                self._guarded(self._read_line, line)

    def _read_line(self, line: str) -> None:
        kind, rest = split_line(line)
        if handler := _HANDLERS.get(kind):
            handler(self, rest)
        elif kind not in _QUIET_KINDS:
            self.counters.unreadable_lines += 1
            log.info("unknown line passed over", line=line[:200])

    def _update_search(self, rest: str) -> None:
        update = json.loads(rest)
        before, self.searching = self.searching, set(update.get("searching") or ())
        self.searches_opened.update(self.searching - before)
        if before - self.searching:
            # The end of a search is announced before the game that it found.
            self._ask_for_echo()
        for room in update.get("games") or ():
            self.rooms.expect(room)

    def _query_response(self, rest: str) -> None:
        if rest.startswith("userdetails|"):
            self._echoes_due = max(0, self._echoes_due - 1)

    def _popup(self, rest: str) -> None:
        popup = read_popup(rest)
        self.last_popup = popup.text
        log.info("popup", text=popup.text)
        if popup.meaning is Meaning.TOO_FAST:
            self._slow_down()
        if popup.meaning is not Meaning.OTHER:
            self.refusal = popup
            self.hold_until = max(self.hold_until, time.monotonic() + popup.wait_seconds)

    def _private_message(self, rest: str) -> None:
        sender, receiver, text = rest.split("|", 2)
        outgoing = user_id(sender) == self.own_id
        other = user_id(receiver if outgoing else sender)
        if text == "/challenge":
            # The end of a challenge, for whatever reason, and with the names in either order.
            self.challenges_in.pop(other, None)
            self.challenges_out.discard(other)
        elif text.startswith("/challenge ") and outgoing:
            self.challenges_out.add(other)
            self.challenges_sent += 1
        elif text.startswith("/challenge "):
            wanted, _, message, *_ = [*text.removeprefix("/challenge ").split("|"), "", ""]
            if message:
                # An invitation to take over a seat in a running battle, or to a game that is no battle.
                self.refuse(other, "Sorry, I only play battles from their start. Send me a challenge.")
            else:
                self.challenges_in[other] = Challenge(other, sender[1:].partition("@")[0], wanted)
        elif not other and not outgoing and "restart" in text and not text.startswith("/uhtmlchange"):
            log.warning("the server is about to restart")
            self.hold_until = time.monotonic() + _RESTART_SECONDS
        elif outgoing and text.startswith("/error "):
            error = one_line(text.removeprefix("/error "))
            log.info("server error", text=error)
            self.errors = {"": self.errors.get("", ""), other: error}
        elif other and not outgoing and not text.startswith("/"):
            self.inbox.append((other, text))


_HANDLERS = {
    "updatesearch": Client._update_search,
    "queryresponse": Client._query_response,
    "popup": Client._popup,
    "pm": Client._private_message,
}
