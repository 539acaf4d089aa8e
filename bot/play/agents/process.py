"""The parent's handle on one worker process."""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass

from bot.play.agents.task import Report, Task
from bot.play.agents.wire import module_command, start_child

WORKER_COMMAND = module_command("bot.play.agents.worker")
_START_SECONDS = 60.0
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


@dataclass(frozen=True)
class Order:
    """Think about one job for a slice of time, then send its `Report`."""

    job: int
    # None when the worker already holds it.
    task: Task | None
    seconds: float
    # Jobs that are over, whose trees can go.
    forget: tuple[int, ...]


class WorkerProcess:
    """Used by the thread that made it, except that any thread may `kill` it to end a blocked call."""

    def __init__(self, command: Sequence[str], patience: float) -> None:
        self._process, self._channel = start_child(command, _ONE_THREAD)
        self._patience = patience
        self._held: set[int] = set()
        self.pid = self._process.pid
        # The time past which it counts as hung.
        self._due = time.monotonic() + _START_SECONDS
        # Added to that for the present order.
        self._excused = 0.0

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def is_hung(self, now: float, excused: float = 0.0) -> bool:
        """`excused` more seconds are not held against it."""
        self._excused += excused
        return now > self._due + self._excused

    def wait_until_ready(self) -> None:
        self._channel.receive()
        self._due = math.inf

    def think(self, job: int, task: Task, seconds: float, open_jobs: set[int]) -> Report:
        order = Order(job, None if job in self._held else task, seconds, tuple(self._held - open_jobs))
        self._held = self._held & open_jobs | {job}
        self._due, self._excused = time.monotonic() + seconds + self._patience, 0.0
        self._channel.send(order)
        report: Report = self._channel.receive()
        self._due = math.inf
        return report

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> int:
        """End it, and return its exit status."""
        self.kill()
        self._channel.close()
        return self._process.wait()
