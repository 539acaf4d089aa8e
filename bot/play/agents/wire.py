"""Messages between the pool and its own worker processes, over their standard streams."""

import pickle
from dataclasses import dataclass
from typing import IO, Any

from bot.play.agents.task import Task

_HEADER = 4


@dataclass(frozen=True)
class Order:
    """Think about one job for a slice of time, then send its `Report`."""

    job: int
    # None when the worker already holds it.
    task: Task | None
    seconds: float
    # Jobs that are over, whose trees can go.
    forget: tuple[int, ...]


def send(stream: IO[bytes], message: object) -> None:
    body = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    stream.write(len(body).to_bytes(_HEADER, "little") + body)
    stream.flush()


def receive(stream: IO[bytes]) -> Any:
    """Raises EOFError when the other end has gone."""
    header = stream.read(_HEADER)
    size = int.from_bytes(header, "little")
    body = stream.read(size)
    if len(header) < _HEADER or len(body) < size:
        raise EOFError
    return pickle.loads(body)
