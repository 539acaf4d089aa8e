"""Searches replays one at a time, on a thread and a low-priority process of its own."""

import asyncio
import secrets
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from bot.app.review.analysis import review_game
from bot.app.review.replay import Replay
from bot.app.review.searcher import searching
from bot.app.web.display.frames import replay_review
from bot.app.web.site import OUR_FAULT, Json, RequestError
from bot.errors import ForewarnError
from bot.logs import get_logger
from bot.play.belief.observer import Observation
from bot.play.tracker.request import Request

log = get_logger(__name__)

MOST_WAITING = 3
_MOST_KEPT = 10


@dataclass(frozen=True)
class ReviewOrder:
    replay: Replay
    side: int
    think_ms: int
    # Its id in the store, if it is a stored game.
    game: int | None = None


@dataclass
class Job:
    order: ReviewOrder
    turns_done: int = 0
    turns: int = 0
    review: Json | None = None
    error: str = ""

    @property
    def state(self) -> str:
        return "failed" if self.error else "done" if self.review else "running"


class ReviewQueue:
    def __init__(self) -> None:
        self._jobs: dict[str, Job] = {}
        self._thread = ThreadPoolExecutor(max_workers=1, thread_name_prefix="review")

    def submit(self, order: ReviewOrder) -> str:
        """The same order twice is one job."""
        for job_id, job in self._jobs.items():
            if job.order == order and not job.error:
                return job_id
        running = self._running()
        if len(running) >= MOST_WAITING:
            raise RequestError(429, f"{MOST_WAITING} replays are being reviewed already; cancel one, or wait")
        job_id = secrets.token_urlsafe(9)
        if len(self._jobs) >= _MOST_KEPT:
            del self._jobs[next(key for key in self._jobs if key not in running)]
        job = self._jobs[job_id] = Job(order)
        self._thread.submit(_run, job)
        return job_id

    def find(self, job_id: str) -> Job:
        if job_id not in self._jobs:
            raise RequestError(404, "that review is no longer kept; upload the replay again")
        return self._jobs[job_id]

    def cancel(self, job_id: str) -> None:
        """The search stops at the end of its turn."""
        job = self.find(job_id)
        if job.state != "running":
            raise RequestError(409, "that review has ended already")
        job.error = "the review was cancelled"

    def describe(self, job_id: str) -> Json:
        job = self.find(job_id)
        order, running = job.order, self._running()
        return {
            "id": job_id,
            "state": job.state,
            "turns_done": job.turns_done,
            "turns": job.turns,
            "error": job.error,
            "ahead": running.index(job_id) if job_id in running else 0,
            "format": order.replay.format.id,
            "players": order.replay.players,
            "side": f"p{order.side + 1}",
            "think_ms": order.think_ms,
            "stored_game": order.game,
            "team_known": bool(order.replay.teams[order.side]),
        }

    def describe_all(self) -> list[Json]:
        return [self.describe(job_id) for job_id in reversed(self._jobs)]

    async def close(self) -> None:
        for job_id in self._running():
            self._jobs[job_id].error = "Forewarn is stopping"
        await asyncio.to_thread(self._thread.shutdown, cancel_futures=True)

    def _running(self) -> list[str]:
        return [job_id for job_id, job in self._jobs.items() if job.state == "running"]


def _run(job: Job) -> None:
    try:
        if not job.error:
            job.review = asyncio.run(_search(job))
    except ForewarnError as error:
        job.error = str(error)
    except Exception:
        log.exception("a review failed")
        job.error = OUR_FAULT


async def _search(job: Job) -> Json:
    order = job.order
    requests: dict[int, Request] = {}

    def progress(view: Observation, turns: int) -> None:
        if job.error:
            raise ForewarnError(job.error)
        job.turns_done, job.turns, requests[view.turn] = view.turn, turns, view.request

    async with searching(order.think_ms, workers=1, low_priority=True) as searcher:
        review = await review_game(order.replay, order.side, searcher.agent, order.think_ms / 1000, progress)
    # A guessed team is not shown as if it were known.
    return replay_review(order.replay, review, requests if order.replay.teams[order.side] else {})
