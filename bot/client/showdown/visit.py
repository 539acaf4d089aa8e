"""Logging in and leaving again, to learn whether an account can play on a server."""

import asyncio
import re

from bot.client.showdown.connection import Connection
from bot.client.showdown.login import Account
from bot.client.showdown.outbox import Outbox
from bot.client.showdown.protocol import split_line, user_id
from bot.errors import ForewarnError

_FORMAT = re.compile(r"(.+),([0-9a-f]+)")
_HAS_LADDER = 2


class _Visitor:
    def __init__(self) -> None:
        self.formats: dict[str, bool] = {}
        self.welcomed = asyncio.Event()

    def logged_in(self) -> None:
        self.welcomed.set()

    def received(self, room: str, lines: list[str]) -> None:
        for kind, rest in map(split_line, lines):
            if kind == "formats" and not room:
                entries = filter(None, map(_FORMAT.fullmatch, rest.split("|")))
                self.formats = {user_id(each[1]): bool(int(each[2], 16) & _HAS_LADDER) for each in entries}

    def disconnected(self) -> None:
        pass


async def visit(account: Account) -> dict[str, bool]:
    """The server's formats, and whether each has a ladder."""
    visitor = _Visitor()
    connection = Connection(account, Outbox(paced=False), visitor, give_up_seconds=0)
    staying, welcomed = asyncio.create_task(connection.run()), asyncio.create_task(visitor.welcomed.wait())
    try:
        await asyncio.wait([staying, welcomed], return_when=asyncio.FIRST_COMPLETED)
        if staying.done():
            staying.result()
    finally:
        staying.cancel()
        welcomed.cancel()
        await asyncio.wait([staying, welcomed])
    if connection.barred:
        raise ForewarnError(connection.barred)
    return visitor.formats
