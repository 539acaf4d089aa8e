"""A person's game against the bot."""

from aiohttp import web

from bot.app.web.play.hall import Hall
from bot.app.web.play.terms import Terms, on_offer
from bot.app.web.play.trials import trials
from bot.app.web.site import Form, Site, off_loop, read_form, read_query

_LONGEST_WAIT_SECONDS = 20.0


class _Since(Form):
    after: int = -1


class _Move(Form):
    rqid: int
    command: str


def add_to(app: web.Application, site: Site) -> None:
    hall = Hall(site)

    async def offer(request: web.Request) -> web.Response:
        return web.json_response(await off_loop(on_offer))

    async def results(request: web.Request) -> web.Response:
        return web.json_response({"trials": await site.use_store(trials)})

    async def start(request: web.Request) -> web.Response:
        return web.json_response({"id": await hall.open_table(await read_form(request, Terms))}, status=201)

    async def watch(request: web.Request) -> web.Response:
        table = hall.find(request.match_info["id"])
        await table.wait_past(read_query(request, _Since).after, _LONGEST_WAIT_SECONDS)
        return web.json_response(table.view())

    async def choose(request: web.Request) -> web.Response:
        move = await read_form(request, _Move)
        hall.find(request.match_info["id"]).person.choose(move.rqid, move.command)
        return web.json_response({})

    async def forfeit(request: web.Request) -> web.Response:
        hall.find(request.match_info["id"]).person.forfeit()
        return web.json_response({})

    async def close(_: web.Application) -> None:
        await hall.close()

    app.on_cleanup.append(close)
    app.add_routes(
        [
            web.get("/api/play", offer),
            web.post("/api/play", start),
            web.get("/api/play/{id}", watch),
            web.post("/api/play/{id}/choose", choose),
            web.post("/api/play/{id}/forfeit", forfeit),
            web.get("/api/trials", results),
        ]
    )
