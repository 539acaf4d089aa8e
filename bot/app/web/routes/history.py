"""The stored games: their list, their record and the rating over time."""

import math
from collections import defaultdict
from typing import Literal

from aiohttp import web
from pydantic import Field

from bot.app.store.stats import summarise
from bot.app.store.store import GameFilter, Store
from bot.app.web.display.games import describe_game
from bot.app.web.site import Form, Json, Site, read_query
from bot.client.showdown.protocol import user_id

_MOST_OPPONENTS = 50
_MOST_POINTS = 400


class _Which(Form):
    format: str | None = None
    source: str | None = None
    team: str | None = None
    opponent: str | None = None
    account: str | None = None
    result: Literal["win", "loss", "tie", "unknown"] | None = None

    def filter(self) -> GameFilter:
        return GameFilter(
            account=self.account and user_id(self.account),
            format=self.format,
            source=self.source,
            team=self.team,
            opponent_id=self.opponent and user_id(self.opponent),
            result=self.result,
        )


class _Page(_Which):
    page: int = Field(1, ge=1, le=10**9)
    per_page: int = Field(25, ge=1, le=200)


def add_to(app: web.Application, site: Site) -> None:
    async def games(request: web.Request) -> web.Response:
        page = read_query(request, _Page)
        return web.json_response(await site.use_store(lambda store: _list_games(store, page)))

    async def stats(request: web.Request) -> web.Response:
        which = read_query(request, _Which).filter()
        return web.json_response(await site.use_store(lambda store: _stats(store, which)))

    app.add_routes([web.get("/api/games", games), web.get("/api/stats", stats)])


def _list_games(store: Store, page: _Page) -> Json:
    which = page.filter()
    total = store.count(which)
    games = store.games(which, page.per_page, (page.page - 1) * page.per_page)
    pages = max(1, math.ceil(total / page.per_page))
    return {
        "total": total,
        "page": page.page,
        "pages": pages,
        "games": [describe_game(each) for each in games],
    }


def _stats(store: Store, which: GameFilter) -> Json:
    summary = summarise(store, which)
    opponents = summary["by_opponent"]
    shortened = {"opponents": len(opponents), "by_opponent": opponents[:_MOST_OPPONENTS]}
    return {**summary, **shortened, "ratings": _ratings(store, which)}


def _ratings(store: Store, which: GameFilter) -> list[Json]:
    where, values = which.sql()
    rows = store.database.execute(
        "SELECT server, account, format, coalesce(ended_at, started_at), rating_after FROM games"
        f" WHERE rating_after IS NOT NULL AND {where} ORDER BY ended_at, id",
        values,
    )
    ladders: defaultdict[tuple[str, str, str], list[tuple[int, int]]] = defaultdict(list)
    for server, account, format_id, when, rating in rows:
        ladders[server, account, format_id].append((int(when), rating))
    return [
        {"server": server, "account": account, "format": format_id, "points": thinned(points)}
        for (server, account, format_id), points in ladders.items()
    ]


def thinned(points: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """Evenly spaced, and always with the first, the last and the peak."""
    peak = max(range(len(points)), key=lambda index: points[index][1])
    kept = {*range(0, len(points), math.ceil(len(points) / _MOST_POINTS)), peak, len(points) - 1}
    return [points[index] for index in sorted(kept)]
