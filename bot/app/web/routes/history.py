"""The stored games: their list, their record and the rating over time."""

import math
import time
from typing import Literal

from aiohttp import web
from pydantic import Field

from bot.app.store.stats import Ladder, rating_history, summarise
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
    battle: str | None = None
    days: int | None = Field(None, ge=1, le=100_000)

    def filter(self, site: Site) -> GameFilter:
        return GameFilter(
            account=self.account and user_id(self.account),
            format=self.format,
            source=self.source,
            team=self.team,
            opponent_id=self.opponent and user_id(self.opponent),
            result=self.result,
            battle=self.battle,
            since=self.days and time.time() - self.days * 86400,
            viewpoint=None if self.account else site.account,
        )


class _Page(_Which):
    page: int = Field(1, ge=1, le=10**9)
    per_page: int = Field(25, ge=1, le=200)


def add_to(app: web.Application, site: Site) -> None:
    async def games(request: web.Request) -> web.Response:
        page = read_query(request, _Page)
        return web.json_response(
            await site.use_store(lambda store: _list_games(store, page.filter(site), page))
        )

    async def stats(request: web.Request) -> web.Response:
        which = read_query(request, _Which).filter(site)
        return web.json_response(await site.use_store(lambda store: _stats(store, which)))

    async def filters(request: web.Request) -> web.Response:
        accounts, teams = await site.use_store(Store.accounts_and_teams)
        return web.json_response({"accounts": accounts, "teams": teams})

    app.add_routes(
        [web.get("/api/games", games), web.get("/api/stats", stats), web.get("/api/filters", filters)]
    )


def _list_games(store: Store, which: GameFilter, page: _Page) -> Json:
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
    rated = [row for row in summary["by_format"] if row["rating"] is not None]
    ladders = [Ladder(row["server"], row["account"], row["format"]) for row in rated]
    ratings = [{**ladder._asdict(), "points": thinned(rating_history(store, ladder))} for ladder in ladders]
    return {**summary, **shortened, "ratings": ratings}


def thinned(points: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """Evenly spaced, and always with the first, the last and the peak."""
    peak = max(range(len(points)), key=lambda index: points[index][1])
    kept = {*range(0, len(points), math.ceil(len(points) / _MOST_POINTS)), peak, len(points) - 1}
    return [points[index] for index in sorted(kept)]
