"""The running bot's state, and pausing or stopping it."""

import asyncio
import contextlib
import math
import time
from collections.abc import Callable
from dataclasses import asdict
from functools import partial
from typing import Literal

from aiohttp import web

from bot.app.service.service import Service
from bot.app.store.store import Store
from bot.app.web.guard import read_token
from bot.app.web.site import Form, Json, RequestError, Site, read_query
from bot.logs import get_logger
from engine.formats import FORMATS
from forewarn import __version__

log = get_logger(__name__)

_RECENT_DECISIONS = 200
# Other bots may share the store, and an account with few decisions must not cost a scan of them all.
_DECISIONS_SEARCHED = 5000
_LONGEST_WAIT_SECONDS = 25.0
_ACTIONS: dict[str, Callable[[Service], None]] = {
    "pause": lambda service: service.pause(True),
    "resume": lambda service: service.pause(False),
    "finish": lambda service: service.finish(),
}


class _Wait(Form, extra="ignore"):
    until: Literal["stopped"] | None = None


def add_to(app: web.Application, site: Site) -> None:
    started_at, stopped, has_token = time.time(), asyncio.Event(), bool(read_token())

    def state(service: Service) -> Json:
        return _state(service) | {"started_at": started_at, "stopped": stopped.is_set()}

    async def on_shutdown(_: web.Application) -> None:
        stopped.set()

    def running() -> Service:
        if site.service is None:
            raise RequestError(404, "no bot is running in this process")
        return site.service

    async def about(request: web.Request) -> web.Response:
        mode = "bot" if site.service else "demo" if site.feed else "store"
        formats = {
            "formats": list(FORMATS),
            "format_names": {key: each.name for key, each in FORMATS.items()},
        }
        return web.json_response({"version": __version__, "mode": mode, **formats, "has_token": has_token})

    async def operation(request: web.Request) -> web.Response:
        service = running()
        if read_query(request, _Wait).until:
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(stopped.wait(), _LONGEST_WAIT_SECONDS)
        try:
            recent = await site.use_store(partial(_recent, service.client.own_id))
        except RequestError:
            # A failing store is when this view is needed most.
            recent = _timing([])
        return web.json_response(state(service) | {"recent": recent})

    async def act(request: web.Request) -> web.Response:
        action, service = request.match_info["action"], running()
        if service.matchmaker.finishing and action != "finish":
            raise RequestError(409, "the bot is stopping after its running games")
        _ACTIONS[action](service)
        log.info("asked from the web page", action=action)
        return web.json_response(state(service))

    app.on_shutdown.append(on_shutdown)
    app.add_routes(
        [
            web.get("/api/about", about),
            web.get("/api/operation", operation),
            web.post(f"/api/operation/{{action:{'|'.join(_ACTIONS)}}}", act),
        ]
    )


def _state(service: Service) -> Json:
    settings, client, tally = service.settings, service.client, service.tally
    return {
        **service.status(),
        "username": settings.username,
        "server": settings.server,
        "agent": settings.play.agent,
        "think_ms": settings.play.think_ms,
        "max_games": settings.play.max_games,
        "searching": sorted(client.searching),
        "queue": [{"name": each.name, "format": each.format} for each in service.matchmaker.desk.queue],
        "record": {result: tally.count(result) for result in ("win", "loss", "tie", "unknown")},
        "counters": asdict(client.counters),
        "store_blocked": service.writer.blocked,
        "teams_set_aside": [
            {"format": each.format, "team": each.team, "reason": each.reason}
            for each in service.teams.set_aside
        ],
        "stopped_formats": service.matchmaker.stopped_formats,
    }


def _recent(account: str, store: Store) -> Json:
    rows = store.database.execute(
        "SELECT game_id AS game, turn, seconds, fallback FROM decisions"
        " WHERE decisions.rowid > (SELECT max(rowid) FROM decisions) - ?"
        " AND (SELECT account = ? AND source != 'play' FROM games WHERE id = game_id)"
        " ORDER BY decisions.rowid DESC LIMIT ?",
        (_DECISIONS_SEARCHED, account, _RECENT_DECISIONS),
    )
    return _timing([dict(row) for row in rows])


def _timing(newest_first: list[Json]) -> Json:
    seconds = [each["seconds"] for each in reversed(newest_first)]
    ranked = sorted(seconds)
    shares = {"median": 0.5, "p95": 0.95, "longest": 1.0}
    return {
        "seconds": seconds,
        **{
            name: ranked[math.ceil(share * len(ranked)) - 1] if ranked else None
            for name, share in shares.items()
        },
        "fallbacks": [each for each in newest_first if each["fallback"]],
    }
