"""One websocket that logs in, and comes back whenever it is lost."""

import asyncio
import logging
import random
import time
from typing import Protocol

from websockets.asyncio.client import ClientConnection, connect
from websockets.exceptions import InvalidProxy, WebSocketException

from bot.client.showdown.address import BOT_POLICY, is_loopback, is_public
from bot.client.showdown.login import Account, TransientError, fetch_assertion
from bot.client.showdown.outbox import Outbox, RateWindow
from bot.client.showdown.popups import PROXY_ADVICE, Meaning, read_popup
from bot.client.showdown.protocol import one_line, split_frame, split_line, user_id
from bot.errors import ForewarnError
from bot.logs import get_logger

log = get_logger(__name__)

# A stalled link is noticed within two of these, which leaves most of the minute given to reconnect.
PING_SECONDS = 8.0
# For a game with as little as Blitz's 15 s in the bank.
_CLOSE_WATCH = (2.0, 4.0)
_LOGIN_SECONDS = 30.0
# Until then a battle may still be saved, so attempts stay close together.
_URGENT_SECONDS = 300.0
_LARGEST_FRAME = 2**26
_PROXY_REMEDY = "set HTTPS_PROXY to an http:// proxy, or put the server's host in NO_PROXY"

# At debug level websockets logs every frame, the login assertion among them.
_socket_log = logging.getLogger("bot.client.showdown.socket")
_socket_log.setLevel(logging.CRITICAL)


class UnreachableError(ForewarnError):
    """Nothing is wrong with the account or the settings, so a later start may succeed."""


class ConnectionListener(Protocol):
    def logged_in(self) -> None: ...

    def received(self, room: str, lines: list[str]) -> None: ...

    def disconnected(self) -> None: ...


def backoff_seconds(failures: int, offline_seconds: float) -> float:
    ceiling = 5.0 if offline_seconds < _URGENT_SECONDS else 60.0
    return min(ceiling, 0.25 * 2.0 ** min(failures, 10)) * random.uniform(0.75, 1.0)


def _describe(error: Exception, url: str) -> str:
    if isinstance(error, ConnectionRefusedError):
        return "nothing listens there" + ("; start one with forewarn server" if is_loopback(url) else "")
    return one_line(str(error)) or "no answer"


class Connection:
    def __init__(
        self, account: Account, outbox: Outbox, listener: ConnectionListener, give_up_seconds: float
    ) -> None:
        self.account = account
        self.online = False
        self.offline_since = time.monotonic()
        self.logins = 0
        # Set when a killed process of ours left games running: its socket may hold the name a while yet.
        self.resuming = False
        # Why the server will not let this account play, once it has said so.
        self.barred = ""
        # The seconds between pings, and those that an answer may take. None waits for ever.
        self.keep_alive: tuple[float | None, float | None] = (PING_SECONDS, PING_SECONDS)
        # A server that turns a connection away gives its reason in a popup, and hangs up.
        self._reason_given = ""
        self._socket: ClientConnection | None = None
        self._outbox = outbox
        self._listener = listener
        self._give_up_seconds = give_up_seconds
        # The server blocks an address after 500 connections in half an hour.
        self._attempts = RateWindow(200, 15 * 60)

    def watch_closely(self, closely: bool) -> None:
        if self._socket and None not in (self._socket.ping_interval, *self.keep_alive):
            self._socket.ping_interval, self._socket.ping_timeout = (
                _CLOSE_WATCH if closely else self.keep_alive
            )

    async def run(self) -> None:
        """Stay connected until cancelled. Raises ForewarnError when trying again cannot help."""
        failures = 0
        while True:
            self._attempts.note(time.monotonic())
            self._reason_given = ""
            cause = await self._connect_once()
            if self._reason_given and not self.online:
                cause += f" ({self._reason_given})"
            now = time.monotonic()
            if self.online:
                self.online, self.offline_since, failures = False, now, 0
                self._listener.disconnected()
            offline = now - self.offline_since
            if self.barred:
                raise ForewarnError(self.barred)
            if not self.logins and not (self.resuming and offline < 2 * _LOGIN_SECONDS):
                raise UnreachableError(cause)
            if offline > self._give_up_seconds:
                raise UnreachableError(f"gave up after {offline:.0f} s without a connection: {cause}")
            delay = max(backoff_seconds(failures, offline), self._attempts.wait(now))
            failures += 1
            log.warning("connection lost", cause=cause, retry_in=round(delay, 1))
            await asyncio.sleep(delay)

    async def _connect_once(self) -> str:
        """Returns why the connection ended."""
        url = self.account.server_url
        try:
            async with connect(
                url,
                ping_interval=self.keep_alive[0],
                ping_timeout=self.keep_alive[1],
                # A server on this machine that is slow to answer is busy, not gone.
                open_timeout=_LOGIN_SECONDS if is_loopback(url) else 10,
                close_timeout=1,
                max_size=_LARGEST_FRAME,
                proxy=None if is_loopback(url) else True,
                logger=_socket_log,
            ) as socket:
                await self._converse(socket)
        except TransientError as error:
            return str(error)
        except InvalidProxy as error:
            # Its own text has the proxy's address, which may hold a password.
            raise ForewarnError(
                f"the proxy in the environment is unusable ({error.msg}): {_PROXY_REMEDY}"
            ) from None
        except ImportError as error:
            if "SOCKS" not in str(error):
                raise
            raise ForewarnError(
                f"the environment names a SOCKS proxy, which Forewarn does not support: {_PROXY_REMEDY}"
            ) from None
        except (OSError, UnicodeError, WebSocketException) as error:
            verb = "lost the connection to" if self.online else "cannot reach"
            return f"{verb} the Showdown server at {url}: {_describe(error, url)}"
        return f"the Showdown server at {url} closed the connection"

    async def _converse(self, socket: ClientConnection) -> None:
        self._socket = socket
        self._outbox.clear()
        pump = asyncio.create_task(self._outbox.pump(socket.send))
        try:
            async with asyncio.timeout(_LOGIN_SECONDS) as login_deadline:
                async for frame in socket:
                    room, lines = split_frame(frame if isinstance(frame, str) else "")
                    if not room:
                        for line in lines:
                            await self._read_account_line(*split_line(line))
                    if self.online:
                        login_deadline.reschedule(None)
                    self._listener.received(room, lines)
        finally:
            pump.cancel()
            await asyncio.gather(pump, return_exceptions=True)

    async def _read_account_line(self, kind: str, rest: str) -> None:
        if kind == "challstr":
            assertion = await fetch_assertion(self.account, rest)
            self._outbox.put(f"/trn {self.account.username},0,{assertion}")
        elif kind == "updateuser":
            self._read_identity(*[*rest.split("|"), ""][:2])
        elif kind == "nametaken":
            self._refuse_name(one_line(rest.partition("|")[2]))
        elif kind == "popup":
            popup = read_popup(rest)
            self._reason_given = popup.text
            if popup.meaning is Meaning.BARRED:
                self.barred = f"{self.account.username} may not play here: {popup.text}"

    def _read_identity(self, name: str, named: str) -> None:
        if named != "1" or user_id(name) != user_id(self.account.username):
            if self.online:
                raise ForewarnError(f"the server took the name {self.account.username} away")
            return
        if name.startswith(("‽", "✖")):
            unexplained = (
                f"{self.account.username} is locked on this server. If it broke no rule: {PROXY_ADVICE}"
            )
            self.barred = self.barred or unexplained
        if not self.online:
            self.online = True
            self.logins += 1
            log.info("logged in", name=self.account.username, server=self.account.server_url)
            if self.logins == 1 and is_public(self.account.server_url):
                log.warning(BOT_POLICY)
            if self.account.avatar:
                self._outbox.put(f"/avatar {one_line(self.account.avatar)}")
            self._listener.logged_in()

    def _refuse_name(self, reason: str) -> None:
        message = f"cannot log in as {self.account.username}: {reason}"
        # An unregistered name stays taken until the server notices that our last socket is dead.
        if (self.logins or self.resuming) and reason.startswith(("Someone is already", "You must wait")):
            if reason.startswith("Someone"):
                message += " That may be our lost connection; only a registered name can take over from it."
            raise TransientError(message)
        if "authentication token" in reason and not (self.account.password and self.account.login_url):
            message += " This server needs a password (FOREWARN_PASSWORD) and its login server (login_url)."
        raise ForewarnError(message)
