"""Best-of series. Each game has a battle room, and the series' room only leads from one to the next."""

from bot.client.showdown.outbox import Outbox
from bot.client.showdown.protocol import split_line

_READY_BUTTON = "|c|~|/uhtml controls,"


class SeriesRooms:
    """The series that are not over, by key."""

    def __init__(self, outbox: Outbox) -> None:
        self._outbox = outbox
        self._open: set[str] = set()
        self._unconfirmed: set[str] = set()

    def __len__(self) -> int:
        return len(self._open)

    def __contains__(self, key: str) -> bool:
        return key in self._open

    def suspend(self) -> None:
        self._unconfirmed = set(self._open)

    def drop_missing(self) -> None:
        """A login rejoins every series that is still on, so the others have ended or been lost."""
        self._open -= self._unconfirmed
        self._unconfirmed.clear()

    def receive(self, room: str, key: str, lines: list[str]) -> None:
        for line in lines:
            kind, _ = split_line(line)
            if kind == "init":
                self._open.add(key)
                self._unconfirmed.discard(key)
            elif kind in ("win", "tie") and key in self._open:
                self._open.remove(key)
                self._outbox.put(f"/leave {room}")
            elif kind in ("deinit", "expire"):
                self._open.discard(key)
            elif line.startswith(_READY_BUTTON) and "/confirmready" in line:
                self._outbox.put("/confirmready", room)
