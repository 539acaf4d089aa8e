"""A loopback proxy that cuts and stalls what goes through it."""

import asyncio
import contextlib
from dataclasses import dataclass, field
from typing import Self
from urllib.parse import urlsplit

# What the server says when it drops or refuses something for coming too fast.
_COMPLAINTS = (b"message-throttle-notice", b"Due to high load", b"You challenged less than")
_LONGEST_COMPLAINT = max(map(len, _COMPLAINTS))


@dataclass(eq=False)
class _Link:
    client: asyncio.StreamWriter
    server: asyncio.StreamWriter
    flowing: asyncio.Event = field(default_factory=asyncio.Event)


class FaultyProxy:
    def __init__(self, server_url: str) -> None:
        self._server_port = urlsplit(server_url).port
        self.connections = 0
        self.complaints = 0
        # While true, new connections are closed at once.
        self.refusing = False
        self._links: set[_Link] = set()

    async def __aenter__(self) -> Self:
        self._listener = await asyncio.start_server(self._serve, "127.0.0.1", 0)
        self.url = f"ws://127.0.0.1:{self._listener.sockets[0].getsockname()[1]}/showdown/websocket"
        return self

    async def __aexit__(self, *_: object) -> None:
        self._listener.close()
        self.cut()
        await asyncio.sleep(0.01)

    def cut(self, *, tell_server: bool = True) -> None:
        for link in self._links:
            link.client.transport.abort()
            link.flowing.clear()
            if tell_server:
                link.server.transport.abort()
                link.flowing.set()

    async def stall(self, seconds: float) -> None:
        """Nothing passes on the open connections, not even their closing. New ones are not held."""
        links = list(self._links)
        for link in links:
            link.flowing.clear()
        await asyncio.sleep(seconds)
        for link in links:
            link.flowing.set()

    async def _serve(self, from_client: asyncio.StreamReader, client: asyncio.StreamWriter) -> None:
        self.connections += 1
        with contextlib.closing(client), contextlib.suppress(OSError):
            if self.refusing:
                return
            from_server, server = await asyncio.open_connection("127.0.0.1", self._server_port)
            link = _Link(client, server)
            link.flowing.set()
            self._links.add(link)
            await asyncio.gather(self._copy(link, from_client, server), self._copy(link, from_server, client))
            self._links.remove(link)

    async def _copy(self, link: _Link, source: asyncio.StreamReader, sink: asyncio.StreamWriter) -> None:
        tail = b""
        with contextlib.closing(sink):
            with contextlib.suppress(OSError):
                while data := await source.read(1 << 16):
                    await link.flowing.wait()
                    self.complaints += sum(
                        (tail + data).count(each) - tail.count(each) for each in _COMPLAINTS
                    )
                    tail = (tail + data)[-_LONGEST_COMPLAINT:]
                    sink.write(data)
                    await sink.drain()
            await link.flowing.wait()
