"""Asking for games. A refusal names no request, so only one request is in the air at a time."""

import asyncio
import time
from collections.abc import Awaitable, Callable

from bot.client.showdown.bookings import Booking
from bot.client.showdown.chat_rooms import Tournament
from bot.client.showdown.client import Challenge, Client
from bot.client.showdown.connection import UnreachableError
from bot.client.showdown.outbox import RateWindow
from bot.client.showdown.popups import Meaning, Popup
from bot.client.showdown.protocol import with_rules
from bot.errors import ForewarnError

ANSWER_SECONDS = 30.0
_MOST_UNANSWERED = 10
_CHALLENGE_GAP = 11.0
_NO_ANSWER = Popup("no answer", Meaning.NOT_NOW)
_ERROR_GRACE_SECONDS = 1.0


class RefusedError(ForewarnError):
    """The server will not start this game, though it may start others."""

    def __init__(self, popup: Popup) -> None:
        super().__init__(f"the server refused: {popup.text}")
        self.popup = popup


class Lobby:
    """Each request raises ForewarnError if it can never succeed, and otherwise may be tried again."""

    def __init__(
        self, client: Client, save_booking: Callable[[Booking], Awaitable[None]] | None = None
    ) -> None:
        self._client = client
        self._save_booking = save_booking
        self._asking = asyncio.Lock()
        # The server allows 12 searches, challenges and accepts in 3 minutes.
        self._requests = RateWindow(12, 185)
        self._team_sent = (0, "")
        self._unanswered = 0
        self._last_error = ("", "")

    def wait_seconds(self) -> float:
        """How long until the server will hear another request."""
        now = time.monotonic()
        limit = self._requests.wait(now) if self._client.outbox.paced else 0.0
        return max(limit, self._client.hold_until - now)

    async def search(self, booking: Booking) -> None:
        """Join the ladder's queue. The game may begin at once or much later."""

        def news() -> int:
            return self._client.searches_opened[booking.format] + self._client.rooms.opened[booking.format]

        before = news()
        await self._ask(f"/search {booking.format}", booking, lambda: news() > before)

    async def cancel_search(self, format_id: str) -> None:
        self._client.outbox.put(f"/cancelsearch {format_id}")
        await self._client.until(lambda: format_id not in self._client.searching, ANSWER_SECONDS)

    async def accept(self, challenge: Challenge, booking: Booking) -> None:
        def is_over() -> bool:
            return self._client.challenges_in.get(challenge.user_id) is not challenge

        refusal = await self._ask(f"/accept {challenge.user_id}", booking, is_over)
        if refusal is None:
            # The end of a challenge is announced before its battle is.
            await self._client.sync()
        elif (refusal is _NO_ANSWER or refusal.meaning is Meaning.NO_OPPONENT) and not is_over():
            del self._client.challenges_in[challenge.user_id]

    async def challenge(
        self, name: str, booking: Booking, patience: float | None, give_up: Callable[[], bool]
    ) -> None:
        """Challenge `name` and wait for the answer, for `patience` seconds or until `give_up`."""
        client, other = self._client, booking.opponent_id
        login, opened = client.connection.logins, client.rooms.opened[booking.format]
        # Counted, since a challenge may be made and declined before this task next runs.
        sent = client.challenges_sent

        def was_made() -> bool:
            return client.challenges_sent > sent or client.rooms.opened[booking.format] > opened

        command = f"/challenge {other}, {with_rules(booking.format, booking.rules)}"
        if refusal := await self._ask(command, booking, was_made):
            if refusal.meaning is Meaning.NO_OPPONENT:
                raise ForewarnError(f"cannot challenge {name}: {refusal.text}")
            return
        if client.outbox.paced:
            client.hold_until = max(client.hold_until, time.monotonic() + _CHALLENGE_GAP)
        answered = await client.until(lambda: other not in client.challenges_out or give_up(), patience)
        if other in client.challenges_out:
            client.outbox.put(f"/cancelchallenge {other}")
        if self._same_login(login):
            await client.sync()
            await client.until(lambda: client.ready or not self._same_login(login))
        is_unplayed = booking in client.rooms.bookings and client.challenges_sent > sent
        if is_unplayed and self._same_login(login) and not give_up():
            raise ForewarnError(f"{name} {'declined' if answered else 'did not answer'} the challenge")

    async def meet(self, tournament: Tournament, booking: Booking) -> None:
        """Challenge a tournament's next opponent, or accept their challenge."""
        answers, opponent = tournament.answers, booking.opponent_id
        if opponent != (tournament.challenger or tournament.opponent):
            return
        command = "/tour acceptchallenge" if tournament.challenger else f"/tour challenge {opponent}"
        if await self._ask(command, booking, lambda: tournament.answers > answers, tournament.room):
            # The server ignores an acceptance while the challenger is away, which is no fault of its own.
            self._unanswered = 0
            tournament.hold_until = time.monotonic() + ANSWER_SECONDS
        else:
            await self._client.sync()

    def _same_login(self, login: int) -> bool:
        return self._client.connection.online and self._client.connection.logins == login

    async def _ask(
        self, command: str, booking: Booking, granted: Callable[[], bool], room: str = ""
    ) -> Popup | None:
        client = self._client
        async with self._asking:
            if self._save_booking:
                await self._save_booking(booking)
            while (wait := self.wait_seconds()) > 0:
                await client.until(lambda: False, wait)
            await client.until(lambda: client.ready)
            if client.connection.barred:
                raise ForewarnError(client.connection.barred)
            if granted():
                # It has lapsed during the wait, and the command could now mean another game.
                return None
            login = client.connection.logins
            self._send(command, booking, room)

            def is_answered() -> object:
                return client.refusal or granted() or not self._same_login(login)

            def error() -> str:
                return client.errors.get(booking.opponent_id) or client.errors.get("", "")

            answered = await client.until(lambda: is_answered() or error(), ANSWER_SECONDS)
            if answered and not await client.until(is_answered, _ERROR_GRACE_SECONDS):
                client.refusal = self._read_error(command, error())
            else:
                self._last_error = ("", "")
            # Counted from the answer, which cannot be earlier than the server's own count.
            self._requests.note(time.monotonic())
            if not answered:
                return self._no_answer(command)
            self._unanswered = 0
            # A challenger who swaps in other rules could get our team rejected, which is no fault of ours.
            return None if granted() else self._refusal()

    def _send(self, command: str, booking: Booking, room: str) -> None:
        client = self._client
        team = (client.connection.logins, booking.team.packed if booking.team else "null")
        if self._team_sent != team:
            client.outbox.put(f"/utm {team[1]}")
            self._team_sent = team
        client.rooms.bookings.drop_lapsed(client.searching, bool(client.chat_rooms.tournaments))
        client.rooms.bookings.add(booking)
        client.refusal, client.last_popup, client.errors = None, "", {}
        client.outbox.put(command, room)

    def _read_error(self, command: str, text: str) -> Popup:
        """An `/error` message may be about any command of ours, so it counts only when it comes again."""
        is_repeat, self._last_error = self._last_error == (command, text), (command, text)
        return Popup(text, Meaning.REFUSED if is_repeat else Meaning.NOT_NOW)

    def _no_answer(self, command: str) -> Popup:
        self._team_sent = (0, "")
        self._unanswered += 1
        if self._unanswered >= _MOST_UNANSWERED:
            said = self._client.last_popup or "no answer"
            raise UnreachableError(f"the server keeps ignoring {command.split()[0]}: {said}")
        return _NO_ANSWER

    def _refusal(self) -> Popup | None:
        refusal = self._client.refusal
        if refusal and refusal.meaning is Meaning.BARRED:
            raise ForewarnError(f"the server refused: {refusal.text}")
        if refusal and refusal.meaning in (Meaning.REFUSED, Meaning.TEAM_REJECTED):
            raise RefusedError(refusal)
        return refusal
