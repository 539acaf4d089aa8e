"""Trying other moves in a review, and giving it the player's real team."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, replace
from typing import Annotated

from aiohttp import web
from pydantic import Field, StringConstraints

from bot.app.analysis.position import analyse_turn
from bot.app.review.own_side import own_teams, take_side
from bot.app.review.searcher import searching
from bot.app.web.review_queue import ReviewOrder, ReviewQueue
from bot.app.web.site import Form, Json, RequestError, off_loop, read_form


class _Question(Form):
    turn: int = Field(ge=0, le=1001)
    tries: list[str] = Field([], max_length=60)
    think_ms: int = Field(500, ge=1, le=5000)
    # The same seed keeps the start of a line while a later choice is changed.
    seed: int = Field(0, ge=0)


class _OwnTeam(Form):
    team: Annotated[str, StringConstraints(strip_whitespace=False)]


def add_to(app: web.Application, queue: ReviewQueue) -> None:
    thread = ThreadPoolExecutor(max_workers=1, thread_name_prefix="analysis")
    running: list[asyncio.Future[Json]] = []

    async def analysed(request: web.Request) -> web.Response:
        order, asked = queue.find(request.match_info["id"]).order, await read_form(request, _Question)
        if running and not running[0].done():
            raise RequestError(429, "another position is being analysed; wait for it")
        running[:] = [asyncio.wrap_future(thread.submit(lambda: asyncio.run(_analyse(order, asked))))]
        return web.json_response(await asyncio.shield(running[0]))

    async def with_team(request: web.Request) -> web.Response:
        order, text = queue.find(request.match_info["id"]).order, (await read_form(request, _OwnTeam)).team
        replay, _ = await off_loop(
            lambda: take_side(order.replay, f"p{order.side + 1}", own_teams(text, order.replay.format))
        )
        return web.json_response({"id": queue.submit(replace(order, replay=replay))}, status=202)

    async def close(_: web.Application) -> None:
        await asyncio.to_thread(thread.shutdown)

    app.on_cleanup.append(close)
    app.add_routes(
        [web.post("/api/reviews/{id}/analysis", analysed), web.post("/api/reviews/{id}/team", with_team)]
    )


async def _analyse(order: ReviewOrder, asked: _Question) -> Json:
    async with searching(asked.think_ms, 1, asked.seed, low_priority=True) as searcher:
        return asdict(await analyse_turn(order.replay, order.side, asked.turn, searcher, asked.tries))
