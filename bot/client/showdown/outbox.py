"""A send queue that stays inside the server's rate limits and puts choices first."""

import asyncio
import time
from collections import deque
from collections.abc import Awaitable, Callable
from enum import IntEnum

# The server takes one message in 600 ms and drops what overflows its queue of five.
MESSAGE_INTERVAL = 0.61
_CHOICES_IN_A_ROW = 4
# Enough to turn a long queue away, with a reason for each.
_MOST_COURTESIES = 100


class Priority(IntEnum):
    CHOICE = 0
    CONTROL = 1
    # Chat and refusals, which strangers can provoke and which may be left unsaid.
    COURTESY = 2


class RateWindow:
    """At most `count` events in any `seconds`."""

    def __init__(self, count: int, seconds: float) -> None:
        self._times: deque[float] = deque(maxlen=count)
        self._seconds = seconds

    def note(self, now: float) -> None:
        self._times.append(now)

    def wait(self, now: float) -> float:
        if len(self._times) != self._times.maxlen:
            return 0.0
        return max(0.0, self._times[0] + self._seconds - now)


class Outbox:
    def __init__(self, paced: bool) -> None:
        self.paced = paced
        self._queues = {
            priority: deque[str](maxlen=_MOST_COURTESIES if priority is Priority.COURTESY else None)
            for priority in Priority
        }
        self._filled = asyncio.Event()
        self._choices_in_a_row = 0
        self._next_send = 0.0

    def __len__(self) -> int:
        return sum(map(len, self._queues.values()))

    def put(self, text: str, room: str = "", priority: Priority = Priority.CONTROL) -> None:
        message = f"{room}|{text}"
        if "\n" in message or "\r" in message:
            raise ValueError("a message to the server must be one line")
        queue = self._queues[priority]
        if priority is Priority.CHOICE:
            # A room's new choice takes the place of one that has not left yet.
            for older in [waiting for waiting in queue if waiting.startswith(f"{room}|")]:
                queue.remove(older)
        queue.append(message)
        self._filled.set()

    def clear(self) -> None:
        for queue in self._queues.values():
            queue.clear()

    def choice_delay(self, battles: int) -> float:
        """The longest that a choice may wait here while `battles` are being played."""
        return MESSAGE_INTERVAL * battles if self.paced else 0.0

    def take(self) -> str:
        waiting = [priority for priority, queue in self._queues.items() if queue]
        # Quick foes could keep the queue full of choices for ever, and the timer would never be started.
        if len(waiting) > 1 and waiting[0] is Priority.CHOICE and self._choices_in_a_row >= _CHOICES_IN_A_ROW:
            del waiting[0]
        self._choices_in_a_row = self._choices_in_a_row + 1 if waiting[0] is Priority.CHOICE else 0
        return self._queues[waiting[0]].popleft()

    async def drain(self, seconds: float) -> None:
        """Wait until all has been sent, but no longer than `seconds`."""
        deadline = time.monotonic() + seconds
        while len(self) and time.monotonic() < deadline:  # noqa: ASYNC110
            await asyncio.sleep(0.02)

    async def pump(self, send: Callable[[str], Awaitable[None]]) -> None:
        while True:
            await self._filled.wait()
            if self.paced:
                await asyncio.sleep(self._next_send - time.monotonic())
            if len(self):
                await send(self.take())
                self._next_send = time.monotonic() + MESSAGE_INTERVAL
            if not len(self):
                self._filled.clear()
