"""The tables, and the Showdown server that they share. It starts with the first game."""

import asyncio
import contextlib
import secrets

import psutil

from bot.app.web.play.table import Table
from bot.app.web.play.terms import Terms, check_terms
from bot.app.web.site import RequestError, Site
from bot.client.local.server import LocalServer

MOST_RUNNING = 4
_MOST_KEPT = 20


class Hall:
    def __init__(self, site: Site) -> None:
        self._site = site
        self._tables: dict[str, Table] = {}
        self._games: set[asyncio.Task[None]] = set()
        self._opened = 0
        self._one_opening = asyncio.Lock()
        self._one_start = asyncio.Lock()
        self._server: LocalServer | None = None
        self._resources = contextlib.AsyncExitStack()

    async def open_table(self, terms: Terms) -> str:
        """Gives the table's name, which only its player is told."""
        async with self._one_opening:
            if len(self._games) >= MOST_RUNNING:
                raise RequestError(429, f"{MOST_RUNNING} games are running already; finish or forfeit one")
            team = await asyncio.to_thread(check_terms, terms)
            self._opened += 1
            name, table = secrets.token_urlsafe(12), Table(self._site, terms, team, self._opened)
            ended = [key for key, each in self._tables.items() if each.state in ("over", "failed")]
            for key in ended[:-_MOST_KEPT]:
                del self._tables[key]
            self._tables[name] = table
            game = asyncio.create_task(table.run(self._server_url))
            self._games.add(game)
            game.add_done_callback(self._games.discard)
            return name

    def find(self, name: str) -> Table:
        if name not in self._tables:
            raise RequestError(404, "that game is no longer here; a finished one is in the history")
        return self._tables[name]

    async def close(self) -> None:
        for game in self._games:
            game.cancel()
        await asyncio.gather(*self._games, return_exceptions=True)
        await self._resources.aclose()

    async def _server_url(self) -> str:
        async with self._one_start:
            if self._server is None or not psutil.pid_exists(self._server.pid):
                await self._resources.aclose()
                self._server = await self._resources.enter_async_context(LocalServer())
            return self._server.url
