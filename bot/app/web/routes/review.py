"""Reviews: of a stored game as it was played, and of any replay by searching it now."""

from typing import Literal

from aiohttp import web
from pydantic import Field

from bot.app.review.replay import SIZE_LIMIT, Replay, parse_replay
from bot.app.review.stored import stored_replay
from bot.app.store.records import GameRecord
from bot.app.store.store import Store
from bot.app.web.display.frames import page_of, stored_review
from bot.app.web.display.games import own_name
from bot.app.web.review_queue import ReviewOrder, ReviewQueue
from bot.app.web.routes import analysis
from bot.app.web.site import Form, Json, RequestError, Site, large_answer, off_loop, read_body, read_query


class _Order(Form):
    side: Literal["p1", "p2"] | None = None
    think_ms: int = Field(200, ge=1, le=5000)
    # In place of an upload: a stored game, or the replay of an earlier review.
    game: int | None = Field(None, ge=0, lt=10**18)
    review: str | None = None


class _Page(Form, extra="ignore"):
    page: int | None = Field(None, ge=1, le=10**9)


def add_to(app: web.Application, site: Site) -> None:
    queue = ReviewQueue()
    analysis.add_to(app, queue)

    async def stored(request: web.Request) -> web.Response:
        game_id, page = int(request.match_info["id"]), _page(request)
        return await large_answer(await site.use_store(lambda store: _as_played(store, game_id, page)))

    async def uploaded(request: web.Request) -> Replay:
        data = await read_body(request, SIZE_LIMIT)
        return await off_loop(lambda: parse_replay(data))

    async def submit(request: web.Request) -> web.Response:
        asked = read_query(request, _Order)
        game_id, usual_side = asked.game, "p1"
        if (stored_id := asked.game) is not None:
            game, log, decisions = await site.use_store(
                lambda store: (_find(store, stored_id), store.log(stored_id), store.decisions(stored_id))
            )
            replay, usual_side = (
                await off_loop(lambda: stored_replay(game, log, decisions, own_name(game, log))),
                game.side,
            )
        elif asked.review:
            earlier = queue.find(asked.review).order
            replay, game_id = earlier.replay, earlier.game
        else:
            replay = await uploaded(request)
        order = ReviewOrder(replay, int((asked.side or usual_side) == "p2"), asked.think_ms, game_id)
        return web.json_response({"id": queue.submit(order)}, status=202)

    async def players(request: web.Request) -> web.Response:
        replay = await uploaded(request)
        return web.json_response({"format": replay.format.id, "players": replay.players})

    async def listed(request: web.Request) -> web.Response:
        return web.json_response({"reviews": queue.describe_all()})

    async def searched(request: web.Request) -> web.Response:
        job_id, page = request.match_info["id"], _page(request)
        progress, review = queue.describe(job_id), queue.find(job_id).review
        if review is None or progress["state"] != "done":
            return web.json_response(progress)
        return await large_answer(progress | (review if page is None else page_of(review, page)))

    async def cancel(request: web.Request) -> web.Response:
        queue.cancel(request.match_info["id"])
        return web.json_response({})

    async def close(_: web.Application) -> None:
        await queue.close()

    app.on_cleanup.append(close)
    app.add_routes(
        [
            web.get("/api/games/{id:[0-9]{1,18}}", stored),
            web.get("/api/reviews", listed),
            web.post("/api/reviews", submit),
            web.post("/api/reviews/players", players),
            web.get("/api/reviews/{id}", searched),
            web.post("/api/reviews/{id}/cancel", cancel),
        ]
    )


def _page(request: web.Request) -> int | None:
    return read_query(request, _Page).page


def _find(store: Store, game_id: int) -> GameRecord:
    if (game := store.game(game_id)) is None:
        raise RequestError(404, f"there is no game {game_id} in the store")
    return game


def _as_played(store: Store, game_id: int, page: int | None) -> Json:
    return stored_review(_find(store, game_id), store.log(game_id), store.decisions(game_id), page)
