"""Long-lived search processes, shared by every game of one agent.

Each worker has a thread here that hands it one slice of work at a time and replaces it when it dies. Threads
rather than tasks keep the workers busy while the event loop is, and let any loop use the pool.
"""

import asyncio
import threading
import time
from collections.abc import Sequence
from concurrent.futures import Future

from bot.errors import ForewarnError
from bot.logs import get_logger
from bot.play.agents.process import WORKER_COMMAND, WorkerProcess
from bot.play.agents.schedule import Job, most_urgent
from bot.play.agents.task import Report, Task

_LOG = get_logger("forewarn.workers")
_WATCH_SECONDS = 0.1
# After its target, a decision with an answer waits this long for a worker that is late.
_STRAGGLER_SECONDS = 0.05
_LONGEST_RESTART_PAUSE = 30.0


class WorkerPool:
    """`patience` is how many seconds late a worker may be before it counts as hung."""

    def __init__(self, size: int, command: Sequence[str] = WORKER_COMMAND, patience: float = 3.0) -> None:
        self.size = size
        self._command = command
        self._patience = patience
        # Guards the jobs, their fields and `_processes`.
        self._changed = threading.Condition()
        self._jobs: list[Job] = []
        self._processes: dict[int, WorkerProcess] = {}
        self._threads: list[threading.Thread] = []
        # Each worker's first start: why it failed, or "".
        self._first_starts: list[Future[str]] = [Future() for _ in range(size)]
        self._closed = threading.Event()

    @property
    def pids(self) -> list[int]:
        with self._changed:
            return [process.pid for process in self._processes.values()]

    async def start(self) -> None:
        """Wait until the workers are ready. It may be called again, and from any event loop."""
        self._launch()
        faults = [await asyncio.shield(asyncio.wrap_future(start)) for start in self._first_starts]
        if all(faults):
            raise ForewarnError(f"the search workers cannot start: {faults[0]}")

    async def search(self, tasks: Sequence[Task], target: float, deadline: float) -> dict[int, Report]:
        """The latest report on each task that has one, by `deadline` on the monotonic clock at the latest."""
        self._launch()
        job = Job(tasks, time.monotonic(), min(target, deadline), deadline)
        done = asyncio.wrap_future(job.done)
        with self._changed:
            self._jobs.append(job)
            self._changed.notify_all()
        try:
            while not done.done() and not self._closed.is_set() and (now := time.monotonic()) < deadline:
                with self._changed:
                    if job.had_its_time(now - _STRAGGLER_SECONDS):
                        break
                await asyncio.wait([done], timeout=min(deadline - now, _STRAGGLER_SECONDS))
        finally:
            with self._changed:
                self._retire(job)
                reports = dict(job.reports)
        return reports

    async def close(self) -> None:
        with self._changed:
            self._closed.set()
            for process in self._processes.values():
                process.kill()
            self._changed.notify_all()
        for thread in self._threads:
            await asyncio.to_thread(thread.join)

    def _launch(self) -> None:
        with self._changed:
            if self._closed.is_set():
                raise ForewarnError("this agent has been closed")
            if self._threads:
                return
            self._threads = [
                threading.Thread(target=self._keep_worker, args=(index,), name="search-worker", daemon=True)
                for index in range(self.size)
            ]
            self._threads.append(threading.Thread(target=self._watch, name="search-watch", daemon=True))
            for thread in self._threads:
                thread.start()

    def _retire(self, job: Job) -> None:
        if job in self._jobs:
            self._jobs.remove(job)
            job.done.set_result(None)

    def _watch(self) -> None:
        now = time.monotonic()
        while not self._closed.wait(_WATCH_SECONDS):
            last, now = now, time.monotonic()
            # Time that this thread did not see pass, as when the whole program was stopped, is excused.
            unseen = max(0.0, now - last - _WATCH_SECONDS)
            with self._changed:
                for process in self._processes.values():
                    if process.is_hung(now, unseen):
                        process.kill()
                    if not process.alive:
                        self._changed.notify_all()

    def _keep_worker(self, index: int) -> None:
        """Linux ends a worker with the thread that started it, so this thread starts all of its own."""
        pause = 0.0
        while not self._closed.wait(pause):
            was_ready, fault = self._run_worker(index)
            if not self._first_starts[index].done():
                self._first_starts[index].set_result(fault)
            if not self._closed.is_set():
                _LOG.warning("replacing a search worker", reason=fault)
            pause = 0.0 if was_ready else min(2 * pause + 0.5, _LONGEST_RESTART_PAUSE)
        if not self._first_starts[index].done():
            self._first_starts[index].set_result("the agent was closed")

    def _run_worker(self, index: int) -> tuple[bool, str]:
        """One process's life. Returns whether it ever got ready, and how it ended."""
        try:
            process = WorkerProcess(self._command, self._patience)
        except OSError as error:
            return False, str(error)
        was_ready = False
        try:
            with self._changed:
                self._processes[index] = process
                if self._closed.is_set():
                    process.kill()
            process.wait_until_ready()
            was_ready = True
            if not self._first_starts[index].done():
                self._first_starts[index].set_result("")
            while self._serve_slice(index, process):
                pass
        except (EOFError, OSError):
            pass
        except Exception:
            _LOG.exception("a search worker's reply made no sense")
        hung = process.is_hung(time.monotonic())
        with self._changed:
            del self._processes[index]
        status = process.close()
        return was_ready, "it hung" if hung else f"it ended with status {status}"

    def _serve_slice(self, index: int, process: WorkerProcess) -> bool:
        with self._changed:
            while (job := most_urgent(self._jobs, index, self.size, time.monotonic())) is None:
                if self._closed.is_set() or not process.alive:
                    return False
                self._changed.wait()
            seconds = job.slice_for(time.monotonic())
            job.granted += seconds
            job.running.add(index)
            open_jobs = {other.number for other in self._jobs}
        report = None
        try:
            report = process.think(job.number, job.tasks[index], seconds, open_jobs)
        finally:
            self._record(job, index, report)
        return True

    def _record(self, job: Job, index: int, report: Report | None) -> None:
        with self._changed:
            job.running.remove(index)
            if report is None:
                job.losses += 1
            elif index not in job.reports or report.iterations >= job.reports[index].iterations:
                # A replacement starts its task afresh, and the old report stands until it is overtaken.
                job.reports[index] = report
            now = time.monotonic()
            for over in [other for other in self._jobs if other.is_over(now)]:
                self._retire(over)
