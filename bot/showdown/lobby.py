"""Asking for games. A refusal names no request, so only one request is in the air at a time."""

import asyncio
import time
from collections.abc import Callable

from bot.errors import ForewarnError
from bot.showdown.client import Challenge, Client
from bot.showdown.outbox import Priority, RateWindow
from bot.showdown.popups import Meaning, Popup
from bot.showdown.protocol import chat_line, user_id

_ANSWER_SECONDS = 30.0
_CHALLENGE_GAP = 11.0


class Lobby:
    """Each request raises ForewarnError if it can never succeed, and otherwise may be tried again."""

    def __init__(self, client: Client) -> None:
        self._client = client
        self._asking = asyncio.Lock()
        # The server allows 12 searches, challenges and accepts in 3 minutes.
        self._requests = RateWindow(12, 185)
        self._team_sent = (0, "")

    def wait_seconds(self) -> float:
        """How long until the server will hear another request."""
        now = time.monotonic()
        limit = self._requests.wait(now) if self._client.outbox.paced else 0.0
        return max(limit, self._client.hold_until - now)

    async def search(self, format_id: str, team: str) -> None:
        """Join the ladder's queue. The game may begin at once or much later."""
        await self._ask(f"/search {format_id}", team, lambda: format_id in self._client.searching)

    async def cancel_search(self, format_id: str) -> None:
        self._client.outbox.put(f"/cancelsearch {format_id}")
        await self._client.until(lambda: format_id not in self._client.searching, _ANSWER_SECONDS)

    async def accept(self, challenge: Challenge, team: str) -> None:
        waiting = self._client.challenges_in
        # Its end is announced before its battle is, so the end alone does not settle the request.
        refusal = await self._ask(f"/accept {challenge.user_id}", team, lambda: False)
        if refusal and refusal.meaning is Meaning.NO_OPPONENT and waiting.get(challenge.user_id) is challenge:
            del waiting[challenge.user_id]

    def refuse(self, challenge: Challenge, reason: str = "") -> None:
        self._client.challenges_in.pop(challenge.user_id, None)
        self._client.outbox.put(f"/reject {challenge.user_id}", priority=Priority.COURTESY)
        if reason:
            message = f"/pm {challenge.user_id}, {chat_line(reason)}"
            self._client.outbox.put(message, priority=Priority.COURTESY)

    async def challenge(
        self, name: str, format_id: str, team: str, patience: float | None, give_up: Callable[[], bool]
    ) -> None:
        """Challenge `name` and wait for the answer, for `patience` seconds or until `give_up`."""
        client, other = self._client, user_id(name)
        login, opened = client.connection.logins, client.rooms.opened
        refusal = await self._ask(
            f"/challenge {other}, {format_id}", team, lambda: other in client.challenges_out
        )
        if refusal:
            if refusal.meaning is Meaning.NO_OPPONENT:
                raise ForewarnError(f"cannot challenge {name}: {refusal.text}")
            return
        if client.outbox.paced:
            client.hold_until = max(client.hold_until, time.monotonic() + _CHALLENGE_GAP)
        answered = await client.until(lambda: other not in client.challenges_out or give_up(), patience)
        if other in client.challenges_out:
            client.outbox.put(f"/cancelchallenge {other}")
        if client.rooms.opened == opened and self._same_login(login):
            await client.sync()
        if client.rooms.opened == opened and self._same_login(login) and not give_up():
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
            login, opened = client.connection.logins, client.rooms.opened
            if self._team_sent != (login, team):
                client.outbox.put(f"/utm {team or 'null'}")
                self._team_sent = (login, team)
            client.refusal = None
            client.outbox.put(command)
            answered = await client.until(
                lambda: (
                    client.refusal or granted() or client.rooms.opened > opened or not self._same_login(login)
                ),
                _ANSWER_SECONDS,
            )
            # Counted from the answer, which cannot be earlier than the server's own count.
            self._requests.note(time.monotonic())
            if not answered:
                self._team_sent = (0, "")
                return Popup("no answer", Meaning.NOT_NOW)
            return self._refusal()

    def _refusal(self) -> Popup | None:
        refusal = self._client.refusal
        if refusal and refusal.meaning in (Meaning.BARRED, Meaning.REFUSED):
            raise ForewarnError(f"the server refused: {refusal.text}")
        return refusal
