"""Searches replays one at a time, on a thread and a low-priority process of its own."""

import asyncio
import contextlib
import secrets
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import psutil

from bot.app.review.analysis import review_game
from bot.app.review.replay import Replay
from bot.app.web.display.frames import replay_review
from bot.app.web.site import OUR_FAULT, Json, RequestError
from bot.errors import ForewarnError
from bot.logs import get_logger
from bot.play.agents.registry import make_agent

log = get_logger(__name__)

MOST_WAITING = 3
_MOST_KEPT = 10
_LOW_PRIORITY = getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 10)


@dataclass
class Job:
    replay: Replay
    side: int
    think_seconds: float
    turns_done: int = 0
    turns: int = 0
    review: Json | None = None
    error: str = ""

    @property
    def state(self) -> str:
        return "failed" if self.error else "done" if self.review else "running"


class Analyst:
    def __init__(self) -> None:
        self._jobs: dict[str, Job] = {}
        self._thread = ThreadPoolExecutor(max_workers=1, thread_name_prefix="review")
        self._closing = False

    def submit(self, job: Job) -> str:
        if sum(each.state == "running" for each in self._jobs.values()) >= MOST_WAITING:
            raise RequestError(429, f"{MOST_WAITING} replays are being reviewed already; try again shortly")
        name = secrets.token_urlsafe(9)
        self._jobs[name] = job
        if len(self._jobs) > _MOST_KEPT:
            del self._jobs[next(iter(self._jobs))]
        self._thread.submit(self._run, job)
        return name

    def find(self, name: str) -> Job:
        if name not in self._jobs:
            raise RequestError(404, "that review is no longer kept; upload the replay again")
        return self._jobs[name]

    async def close(self) -> None:
        self._closing = True
        await asyncio.to_thread(self._thread.shutdown, cancel_futures=True)

    def _run(self, job: Job) -> None:
        try:
            job.review = asyncio.run(self._search(job))
        except ForewarnError as error:
            job.error = str(error)
        except Exception:
            log.exception("a review failed")
            job.error = OUR_FAULT

    async def _search(self, job: Job) -> Json:
        def progress(_step: str, done: int, total: int) -> None:
            if self._closing:
                raise ForewarnError("Forewarn is stopping")
            job.turns_done, job.turns = done, total

        agent = make_agent("forewarn", workers=1)
        try:
            await agent.start()
            for pid in agent.worker_pids:
                with contextlib.suppress(psutil.Error):
                    psutil.Process(pid).nice(_LOW_PRIORITY)
            review = await review_game(job.replay, job.side, agent, job.think_seconds, progress)
        finally:
            await agent.close()
        return replay_review(job.replay, review)
