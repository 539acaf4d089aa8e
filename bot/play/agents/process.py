"""The parent's handle on one worker process."""

import contextlib
import math
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path

from bot.play.agents.task import Report, Task
from bot.play.agents.wire import Order, receive, send

# A fresh interpreter rather than `multiprocessing`, which would run the user's main script again.
# -P keeps a folder named `bot` or `engine` in the working directory from standing in for ours.
WORKER_COMMAND = (sys.executable, "-P", "-m", "bot.play.agents.worker")
_START_SECONDS = 60.0
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


class WorkerProcess:
    """Used by the thread that made it, except that any thread may `kill` it to end a blocked call."""

    def __init__(self, command: Sequence[str], patience: float) -> None:
        paths = [str(Path(__file__).parents[3]), os.environ.get("PYTHONPATH", "")]
        self._process = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | _ONE_THREAD | {"PYTHONPATH": os.pathsep.join(filter(None, paths))},
            # Keeps Ctrl-C from it while it starts: the first on POSIX, the second on Windows.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        assert self._process.stdin
        assert self._process.stdout
        self._orders, self._replies = self._process.stdin, self._process.stdout
        self._patience = patience
        self._held: set[int] = set()
        self.pid = self._process.pid
        # The time past which it counts as hung.
        self.due = time.monotonic() + _START_SECONDS

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def wait_until_ready(self) -> None:
        receive(self._replies)
        self.due = math.inf

    def think(self, job: int, task: Task, seconds: float, open_jobs: set[int]) -> Report:
        order = Order(job, None if job in self._held else task, seconds, tuple(self._held - open_jobs))
        self._held = self._held & open_jobs | {job}
        self.due = time.monotonic() + seconds + self._patience
        send(self._orders, order)
        report: Report = receive(self._replies)
        self.due = math.inf
        return report

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> int:
        """End it, and return its exit status."""
        self.kill()
        for stream in (self._orders, self._replies):
            with contextlib.suppress(OSError):
                stream.close()
        return self._process.wait()
