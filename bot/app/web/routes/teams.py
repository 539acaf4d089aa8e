"""Testing and improving a pasted team."""

from aiohttp import web

from bot.app.web.site import Site, large_answer, off_loop, read_form
from bot.app.web.team_orders import TeamForm, make_order
from bot.app.web.team_queue import TeamQueue
from engine.formats import FORMATS


def add_to(app: web.Application, site: Site) -> None:
    # Beside a bot that is playing, one process is enough.
    queue = TeamQueue(1 if site.feed or site.workers == 0 else site.workers)
    formats = [{"id": it.id, "gen": it.gen} for it in FORMATS.values() if not it.random_teams]

    async def listed(request: web.Request) -> web.Response:
        return web.json_response({"formats": formats, "jobs": queue.describe_all()})

    async def submit(request: web.Request) -> web.Response:
        form = await read_form(request, TeamForm)
        return web.json_response({"id": queue.submit(await off_loop(lambda: make_order(form)))}, status=202)

    async def found(request: web.Request) -> web.Response:
        job_id = request.match_info["id"]
        return await large_answer(queue.describe(job_id) | {"result": queue.find(job_id).result})

    async def cancel(request: web.Request) -> web.Response:
        queue.cancel(request.match_info["id"])
        return web.json_response({})

    async def close(_: web.Application) -> None:
        await queue.close()

    app.on_cleanup.append(close)
    app.add_routes(
        [
            web.get("/api/teams", listed),
            web.post("/api/teams", submit),
            web.get("/api/teams/{id}", found),
            web.post("/api/teams/{id}/cancel", cancel),
        ]
    )
