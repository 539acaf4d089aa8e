"""Lines from a blocking stream, for a coroutine."""

import asyncio
import contextlib
import threading
from typing import IO


class LineReader:
    """Make it on the event loop that will read from it."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._lines: asyncio.Queue[str | None] = asyncio.Queue()
        self._peeked: list[str | None] = []
        # A thread, since the event loop cannot watch a plain file, nor on Windows a console's pipe.
        threading.Thread(target=self._pump, args=(stream, asyncio.get_running_loop()), daemon=True).start()

    async def read(self) -> str | None:
        """None at the end of the stream."""
        return self._peeked.pop() if self._peeked else await self._lines.get()

    async def peek(self, seconds: float) -> str:
        """The line that `read` will give, or "" if none comes in this time."""
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                self._peeked.append(await self.read())
            return self._peeked[0] or ""
        return ""

    def _pump(self, stream: IO[bytes], loop: asyncio.AbstractEventLoop) -> None:
        # The loop may close first.
        with contextlib.suppress(RuntimeError):
            with contextlib.suppress(OSError):
                for raw in stream:
                    if line := raw.decode("utf-8-sig", "replace").rstrip("\r\n"):
                        loop.call_soon_threadsafe(self._lines.put_nowait, line)
            loop.call_soon_threadsafe(self._lines.put_nowait, None)
