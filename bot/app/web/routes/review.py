"""Reviews: of a stored game as it was played, and of any replay by searching it now."""

from typing import Literal

from aiohttp import web
from pydantic import Field

from bot.app.review.replay import SIZE_LIMIT, Replay, parse_replay, replay_from_lines
from bot.app.store.records import GameRecord
from bot.app.store.store import Store
from bot.app.web.analyst import Analyst, Job
from bot.app.web.display.frames import stored_review
from bot.app.web.site import Form, Json, RequestError, Site, large_answer, off_loop, read_body, read_query


class _Order(Form):
    side: Literal["p1", "p2"] | None = None
    think_ms: int = Field(200, ge=1, le=5000)
    # In place of an upload: a stored game, or the replay of an earlier review.
    game: int | None = Field(None, ge=0, lt=10**18)
    review: str | None = None


def add_to(app: web.Application, site: Site) -> None:
    analyst = Analyst()

    async def stored(request: web.Request) -> web.Response:
        game_id = int(request.match_info["id"])
        return await large_answer(await site.use_store(lambda store: _as_played(store, game_id)))

    async def replay_for(request: web.Request, order: _Order) -> tuple[Replay, str]:
        if (game_id := order.game) is not None:
            game, log = await site.use_store(lambda store: (_find(store, game_id), store.log(game_id)))
            return await off_loop(lambda: replay_from_lines(log.split("\n"))), game.side
        if order.review:
            return analyst.find(order.review).replay, "p1"
        data = await read_body(request, SIZE_LIMIT)
        return await off_loop(lambda: parse_replay(data)), "p1"

    async def submit(request: web.Request) -> web.Response:
        order = read_query(request, _Order)
        replay, usual_side = await replay_for(request, order)
        job = Job(replay, int((order.side or usual_side) == "p2"), order.think_ms / 1000)
        return web.json_response({"id": analyst.submit(job)}, status=202)

    async def searched(request: web.Request) -> web.Response:
        job = analyst.find(request.match_info["id"])
        progress = {"state": job.state, "turns_done": job.turns_done, "turns": job.turns, "error": job.error}
        return await large_answer(progress | (job.review or {}))

    async def close(_: web.Application) -> None:
        await analyst.close()

    app.on_cleanup.append(close)
    app.add_routes(
        [
            web.get("/api/games/{id:[0-9]{1,18}}", stored),
            web.post("/api/reviews", submit),
            web.get("/api/reviews/{id}", searched),
        ]
    )


def _find(store: Store, game_id: int) -> GameRecord:
    if (game := store.game(game_id)) is None:
        raise RequestError(404, f"there is no game {game_id} in the store")
    return game


def _as_played(store: Store, game_id: int) -> Json:
    return stored_review(_find(store, game_id), store.log(game_id), store.decisions(game_id))
