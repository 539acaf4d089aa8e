"""Tests and builds teams one at a time, on a thread and low-priority processes of its own."""

import asyncio
import secrets
from collections.abc import Coroutine
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, field, replace
from functools import partial
from typing import Any

from bot.app.web.site import OUR_FAULT, Json, RequestError
from bot.app.web.team_orders import TeamOrder
from bot.errors import ForewarnError
from bot.lab.arena.games import Result
from bot.lab.teams import wording
from bot.lab.teams.field import draw_test_field, open_validator
from bot.lab.teams.jobs import play_fair_games
from bot.lab.teams.journal import Played
from bot.lab.teams.lineup import species_name
from bot.lab.teams.session import Build
from bot.lab.teams.trial import report
from bot.lab.training.job_pool import open_job_pool
from bot.logs import get_logger

log = get_logger(__name__)

MOST_WAITING = 3
_MOST_KEPT = 10
_SECONDS_TO_NOTICE_A_CANCEL = 0.1


@dataclass
class Job:
    order: TeamOrder
    state: str = "running"
    # What is under way, how much of it is done, and how much there is.
    progress: tuple[str, int, int] = ("Starting", 0, 0)
    notes: list[str] = field(default_factory=list)
    cancelled: bool = False
    result: Json | None = None
    error: str = ""

    def advance(self, step: str, done: int, total: int) -> None:
        self.progress = step, min(done, total), total


class TeamQueue:
    def __init__(self, processes: int | None) -> None:
        self._processes = processes
        self._jobs: dict[str, Job] = {}
        self._thread = ThreadPoolExecutor(max_workers=1, thread_name_prefix="teams")

    def submit(self, order: TeamOrder) -> str:
        running = self._running()
        if len(running) >= MOST_WAITING:
            raise RequestError(429, f"{MOST_WAITING} teams are being worked on already; cancel one, or wait")
        if len(self._jobs) >= _MOST_KEPT:
            del self._jobs[next(key for key in self._jobs if key not in running)]
        job_id = secrets.token_urlsafe(9)
        job = self._jobs[job_id] = Job(order)
        self._thread.submit(_run, job, self._processes)
        return job_id

    def find(self, job_id: str) -> Job:
        if job_id not in self._jobs:
            raise RequestError(404, "that job is no longer kept; paste the team again")
        return self._jobs[job_id]

    def cancel(self, job_id: str) -> None:
        """As with Ctrl-C, what has been found by then is its result."""
        job = self.find(job_id)
        if job.state != "running":
            raise RequestError(409, "that job has ended already")
        job.cancelled = True
        if self._ahead(job_id):
            job.state = "cancelled"

    def describe(self, job_id: str) -> Json:
        job = self.find(job_id)
        order, format = job.order, job.order.trial.format
        return {
            "id": job_id,
            "action": order.action,
            "format": format.id,
            "species": [species_name(pokemon, format) for pokemon in order.team.sets],
            "state": job.state,
            "ahead": self._ahead(job_id),
            **dict(zip(("step", "done", "total"), job.progress, strict=True)),
            "cancelling": job.cancelled and job.state == "running",
            "notes": job.notes.copy(),
            "skipped": order.skipped,
            "error": job.error,
        }

    def describe_all(self) -> list[Json]:
        return [self.describe(job_id) for job_id in reversed(self._jobs)]

    async def close(self) -> None:
        for job in self._jobs.values():
            job.cancelled = True
        await asyncio.to_thread(self._thread.shutdown, cancel_futures=True)

    def _running(self) -> list[str]:
        return [job_id for job_id, job in self._jobs.items() if job.state == "running"]

    def _ahead(self, job_id: str) -> int:
        running = self._running()
        return running.index(job_id) if job_id in running else 0


def _run(job: Job, processes: int | None) -> None:
    try:
        if not job.cancelled:
            _ACTIONS[job.order.action](job, processes)
    except ForewarnError as error:
        job.error = str(error)
    except Exception:
        log.exception("a team's job failed")
        job.error = OUR_FAULT
    job.state = "failed" if job.error else "cancelled" if job.cancelled else "done"


def _test(job: Job, processes: int | None) -> None:
    trial, games = job.order.trial, job.order.limits.games
    if not trial.foes:
        with open_validator(trial.format) as validator:
            trial = replace(trial, foes=draw_test_field(trial.format, validator, trial.seed))
    match = trial.match(job.order.team, games, keep_logs=True)

    def record(_: object, results: list[Result]) -> None:
        match.add(*results)
        job.advance("Games", len(match.results), games)

    async def play() -> None:
        async with open_job_pool(processes, None, low_priority=True) as pool:
            await pool.run(((None, partial(play_fair_games, [game])) for game in match.unplayed()), record)

    try:
        asyncio.run(_until_cancelled(job, play()))
    finally:
        if match.results:
            found = report(match)
            tables = [asdict(table) for table in wording.trial_tables(found)]
            job.result = {"report": found, "lines": wording.trial_lines(found), "tables": tables}


def _build(job: Job, processes: int | None) -> None:
    order, played = job.order, Played()
    with open_validator(order.trial.format) as validator:
        build = Build(order.lineup, order.trial, order.limits, validator)
        try:
            work = build.run(played, processes, None, job.advance, job.notes.append, low_priority=True)
            asyncio.run(_until_cancelled(job, work))
        finally:
            if played.heats or played.games:
                found = build.report()
                job.result = {"report": found, "lines": wording.build_lines(found), "tables": []}


_ACTIONS = {"test": _test, "build": _build}


async def _until_cancelled(job: Job, work: Coroutine[Any, Any, None]) -> None:
    task = asyncio.ensure_future(work)
    while not (task.done() or job.cancelled):
        await asyncio.wait([task], timeout=_SECONDS_TO_NOTICE_A_CANCEL)
    task.cancel()
    await asyncio.wait([task])
    if not task.cancelled():
        task.result()
