"""Asking for games. A refusal names no request, so only one request is in the air at a time."""

import asyncio
import time
from collections.abc import Callable

from bot.client.showdown.client import Challenge, Client
from bot.client.showdown.connection import UnreachableError
from bot.client.showdown.outbox import Priority, RateWindow
from bot.client.showdown.popups import Meaning, Popup
from bot.client.showdown.protocol import chat_line, user_id
from bot.errors import ForewarnError

ANSWER_SECONDS = 30.0
_MOST_UNANSWERED = 10
_CHALLENGE_GAP = 11.0
_NO_ANSWER = Popup("no answer", Meaning.NOT_NOW)


class Lobby:
    """Each request raises ForewarnError if it can never succeed, and otherwise may be tried again."""

    def __init__(self, client: Client) -> None:
        self._client = client
        self._asking = asyncio.Lock()
        # The server allows 12 searches, challenges and accepts in 3 minutes.
        self._requests = RateWindow(12, 185)
        self._team_sent = (0, "")
        self._unanswered = 0

    def wait_seconds(self) -> float:
        """How long until the server will hear another request."""
        now = time.monotonic()
        limit = self._requests.wait(now) if self._client.outbox.paced else 0.0
        return max(limit, self._client.hold_until - now)

    async def search(self, format_id: str, team: str) -> None:
        """Join the ladder's queue. The game may begin at once or much later."""

        def news() -> int:
            return self._client.searches_opened[format_id] + self._client.rooms.opened[format_id]

        before = news()
        await self._ask(f"/search {format_id}", team, lambda: news() > before)

    async def cancel_search(self, format_id: str) -> None:
        self._client.outbox.put(f"/cancelsearch {format_id}")
        await self._client.until(lambda: format_id not in self._client.searching, ANSWER_SECONDS)

    async def accept(self, challenge: Challenge, team: str) -> None:
        def is_over() -> bool:
            return self._client.challenges_in.get(challenge.user_id) is not challenge

        refusal = await self._ask(f"/accept {challenge.user_id}", team, is_over)
        if refusal is None:
            # The end of a challenge is announced before its battle is.
            await self._client.sync()
        elif (refusal is _NO_ANSWER or refusal.meaning is Meaning.NO_OPPONENT) and not is_over():
            del self._client.challenges_in[challenge.user_id]

    def refuse(self, challenge: Challenge) -> None:
        self._client.challenges_in.pop(challenge.user_id, None)
        self._client.outbox.put(f"/reject {challenge.user_id}", priority=Priority.COURTESY)

    def tell(self, user: str, text: str) -> None:
        self._client.outbox.put(f"/pm {user_id(user)}, {chat_line(text)}", priority=Priority.COURTESY)

    async def challenge(
        self, name: str, format_id: str, team: str, patience: float | None, give_up: Callable[[], bool]
    ) -> None:
        """Challenge `name` and wait for the answer, for `patience` seconds or until `give_up`."""
        client, other = self._client, user_id(name)
        login, opened = client.connection.logins, client.rooms.opened[format_id]

        def begun() -> bool:
            return client.rooms.opened[format_id] > opened

        # Counted, since a challenge may be made and declined before this task next runs.
        sent = client.challenges_sent
        command = f"/challenge {other}, {format_id}"
        if refusal := await self._ask(command, team, lambda: client.challenges_sent > sent or begun()):
            if refusal.meaning is Meaning.NO_OPPONENT:
                raise ForewarnError(f"cannot challenge {name}: {refusal.text}")
            return
        if client.outbox.paced:
            client.hold_until = max(client.hold_until, time.monotonic() + _CHALLENGE_GAP)
        answered = await client.until(lambda: other not in client.challenges_out or give_up(), patience)
        if other in client.challenges_out:
            client.outbox.put(f"/cancelchallenge {other}")
        if not begun() and self._same_login(login):
            await client.sync()
        if not begun() and self._same_login(login) and not give_up():
            raise ForewarnError(f"{name} {'declined' if answered else 'did not answer'} the challenge")

    def _same_login(self, login: int) -> bool:
        return self._client.connection.online and self._client.connection.logins == login

    async def _ask(self, command: str, team: str, granted: Callable[[], bool]) -> Popup | None:
        client = self._client
        async with self._asking:
            while (wait := self.wait_seconds()) > 0:
                await client.until(lambda: False, wait)
            await client.until(lambda: client.ready)
            if client.connection.barred:
                raise ForewarnError(client.connection.barred)
            login = client.connection.logins
            if self._team_sent != (login, team):
                client.outbox.put(f"/utm {team or 'null'}")
                self._team_sent = (login, team)
            client.refusal, client.last_popup = None, ""
            client.outbox.put(command)
            answered = await client.until(
                lambda: client.refusal or granted() or not self._same_login(login), ANSWER_SECONDS
            )
            # Counted from the answer, which cannot be earlier than the server's own count.
            self._requests.note(time.monotonic())
            if not answered:
                return self._no_answer(command)
            self._unanswered = 0
            # A challenger who swaps in other rules could get our team rejected, which is no fault of ours.
            return None if granted() else self._refusal()

    def _no_answer(self, command: str) -> Popup:
        self._team_sent = (0, "")
        self._unanswered += 1
        if self._unanswered >= _MOST_UNANSWERED:
            said = self._client.last_popup or "no answer"
            raise UnreachableError(f"the server keeps ignoring {command.split()[0]}: {said}")
        return _NO_ANSWER

    def _refusal(self) -> Popup | None:
        refusal = self._client.refusal
        if refusal and refusal.meaning in (Meaning.BARRED, Meaning.REFUSED):
            raise ForewarnError(f"the server refused: {refusal.text}")
        return refusal
