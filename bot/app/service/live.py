"""What happens in running games, for any number of watchers, none of whom can hold up a move."""

import asyncio
import contextlib
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

from bot.app.store.records import DecisionRecord, GameRecord

MOST_WAITING = 1000


@dataclass(frozen=True)
class Began:
    """A game starts, or starts over after a rejoin: its whole log follows, and its decisions stand."""

    game: GameRecord
    # The account's name as it is written, where the record has only its id.
    name: str = ""


@dataclass(frozen=True)
class Heard:
    """New lines of the log. `clock` is the seconds in our bank, when the server has told it."""

    battle: str
    lines: tuple[str, ...]
    clock: float | None
    timer_on: bool = False
    # The JSON of our latest request, when it is new. It has our whole team.
    request: str = ""


@dataclass(frozen=True)
class Decided:
    battle: str
    decision: DecisionRecord


@dataclass(frozen=True)
class Closed:
    game: GameRecord


@dataclass(frozen=True)
class Reset:
    """Forget every game. Those that are running follow, from their start."""


Event = Began | Heard | Decided | Closed | Reset


class LiveFeed:
    def __init__(self) -> None:
        self._running: dict[str, list[Event]] = {}
        self._watchers: set[Watcher] = set()

    def publish(self, event: Began | Heard | Decided | Closed) -> None:
        if isinstance(event, Began):
            earlier = self._running.get(event.game.battle, ())
            self._running[event.game.battle] = [
                event,
                *(each for each in earlier if isinstance(each, Decided)),
            ]
        elif isinstance(event, Closed):
            self._running.pop(event.game.battle, None)
        elif event.battle in self._running:
            self._running[event.battle].append(event)
        else:
            return
        for watcher in self._watchers:
            watcher.offer(event)

    def so_far(self) -> list[Event]:
        return [Reset(), *(event for events in self._running.values() for event in events)]

    @contextlib.contextmanager
    def watch(self) -> Iterator["Watcher"]:
        watcher = Watcher(self)
        self._watchers.add(watcher)
        try:
            yield watcher
        finally:
            self._watchers.discard(watcher)


class Watcher:
    """Begins with a `Reset`, and gets another in place of its backlog whenever it falls too far behind."""

    def __init__(self, feed: LiveFeed) -> None:
        self._feed = feed
        self._waiting: deque[Event] = deque()
        self._behind = True
        self._arrived = asyncio.Event()
        self._arrived.set()

    def offer(self, event: Event) -> None:
        self._behind = self._behind or len(self._waiting) >= MOST_WAITING
        if self._behind:
            self._waiting.clear()
        else:
            self._waiting.append(event)
        self._arrived.set()

    async def take(self) -> list[Event]:
        """Wait for news, and return all of it."""
        await self._arrived.wait()
        self._arrived.clear()
        events = self._feed.so_far() if self._behind else list(self._waiting)
        self._waiting.clear()
        self._behind = False
        return events
