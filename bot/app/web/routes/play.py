"""A person's game against the bot."""

from aiohttp import web

from bot.app.web.play.games import Games
from bot.app.web.play.results import results_against_people
from bot.app.web.play.setup import Setup, on_offer
from bot.app.web.site import Form, Site, off_loop, read_form, read_query

_LONGEST_WAIT_SECONDS = 20.0


class _Since(Form):
    after: int = -1


class _Move(Form):
    rqid: int
    command: str


def add_to(app: web.Application, site: Site) -> None:
    games = Games(site)

    async def offer(request: web.Request) -> web.Response:
        return web.json_response(
            {**await off_loop(lambda: on_offer(site)), "unfinished": await games.unfinished()}
        )

    async def results(request: web.Request) -> web.Response:
        return web.json_response({"trials": await site.use_store(results_against_people)})

    async def start(request: web.Request) -> web.Response:
        return web.json_response({"id": await games.start(await read_form(request, Setup))}, status=201)

    async def watch(request: web.Request) -> web.Response:
        after = read_query(request, _Since).after
        return web.json_response(await games.watch(request.match_info["id"], after, _LONGEST_WAIT_SECONDS))

    async def choose(request: web.Request) -> web.Response:
        move = await read_form(request, _Move)
        await games.choose(request.match_info["id"], move.rqid, move.command)
        return web.json_response({})

    async def forfeit(request: web.Request) -> web.Response:
        await games.forfeit(request.match_info["id"])
        return web.json_response({})

    async def close(_: web.Application) -> None:
        await games.close()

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
