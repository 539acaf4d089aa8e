"""Which decision a free worker takes up, for how long, and when a decision has had enough.

Nothing here reads a clock or takes a lock: the pool passes the time in.
"""

from collections.abc import Sequence
from concurrent.futures import Future
from dataclasses import dataclass, field
from itertools import count

from bot.play.agents.task import Report, Task

# A slice is the longest that a more urgent game waits, and the gap between looks at an early stop.
_LONGEST_SLICE = 0.05
_SHORTEST_SLICE = 0.002
_SLICES = 4
# A decision that was crowded out runs past its target until it has had this share of it, on one worker.
_LEAST_SHARE = 0.25
# A task that keeps killing workers is given up.
_MOST_LOSSES = 3
_NUMBERS = count()


@dataclass(eq=False)
class Job:
    """One decision. Task i is worker i's. Times are on the monotonic clock."""

    tasks: Sequence[Task]
    start: float
    target: float
    deadline: float
    number: int = field(default_factory=lambda: next(_NUMBERS))
    reports: dict[int, Report] = field(default_factory=dict)
    # The workers that are on it just now, and the seconds that all have been given for it.
    running: set[int] = field(default_factory=set)
    granted: float = 0.0
    losses: int = 0
    done: Future[None] = field(default_factory=Future)

    @property
    def timed(self) -> bool:
        return not self.tasks[0].iterations

    @property
    def owed(self) -> float:
        """The seconds of work that it needs before its target may end it."""
        return _LEAST_SHARE * (self.target - self.start) - self.granted

    def wants(self, worker: int, now: float) -> bool:
        if worker >= len(self.tasks) or self._finished(worker) or self.losses >= _MOST_LOSSES:
            return False
        return not self.had_its_time(now)

    def slice_for(self, now: float) -> float:
        seconds = _LONGEST_SLICE
        if self.timed:
            seconds = min(seconds, (self.target - self.start) / _SLICES, max(self.target - now, self.owed))
        return max(min(seconds, (self.deadline - now) / 2), _SHORTEST_SLICE)

    def had_its_time(self, now: float) -> bool:
        return self.timed and self.has_answer and max(self.target - now, self.owed) < _SHORTEST_SLICE

    def is_over(self, now: float) -> bool:
        if self.timed and is_settled(list(self.reports.values()), now - self.start, self.target - now):
            return True
        return not self.running and not any(self.wants(worker, now) for worker in range(len(self.tasks)))

    @property
    def has_answer(self) -> bool:
        return any(report.iterations for report in self.reports.values())

    def _finished(self, worker: int) -> bool:
        return worker in self.reports and self.reports[worker].finished


def most_urgent(jobs: Sequence[Job], worker: int, workers: int, now: float) -> Job | None:
    """The nearest deadline goes first, until that job is ahead of an even share of the workers."""

    def rank(job: Job) -> tuple[bool, float]:
        even_share = (job.target - job.start) * workers / len(jobs)
        return (job.has_answer and job.granted >= even_share, job.deadline)

    return min((job for job in jobs if job.wants(worker, now)), key=rank, default=None)


def is_settled(reports: Sequence[Report], spent: float, left: float) -> bool:
    """Whether the runner-up would stay behind even with every visit that there is still time for."""
    visits = sorted(map(sum, zip(*(report.own.visits for report in reports), strict=True)))
    return bool(visits) and left > 0 and (visits[-1] - visits[-2]) * spent > sum(visits) * left
