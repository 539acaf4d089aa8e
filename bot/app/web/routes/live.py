"""Running games: pushed over a websocket, or as they stand."""

import asyncio
import contextlib
import json
from functools import partial

from aiohttp import web

from bot.app.service.live import LiveFeed
from bot.app.web.display.running import RunningGames
from bot.app.web.site import RequestError, Site, large_answer, off_loop
from bot.logs import get_logger

log = get_logger(__name__)

MOST_WATCHERS = 32
HEARTBEAT_SECONDS = 30.0
# However fast the games, a watcher costs no more than ten messages a second.
_GAP_SECONDS = 0.1


def add_to(app: web.Application, site: Site) -> None:
    feed = site.feed or LiveFeed()
    sockets: set[web.WebSocketResponse] = set()

    async def live(request: web.Request) -> web.StreamResponse:
        socket = web.WebSocketResponse(heartbeat=HEARTBEAT_SECONDS, max_msg_size=1024, compress=False)
        if not socket.can_prepare(request):
            return await large_answer(await off_loop(partial(RunningGames().digest, feed.so_far())))
        if len(sockets) >= MOST_WATCHERS:
            raise RequestError(503, f"{MOST_WATCHERS} pages are watching already")
        sockets.add(socket)
        try:
            await socket.prepare(request)
            await _converse(socket, feed)
        finally:
            sockets.discard(socket)
            # An orderly close would wait for a stuck page to read what is left.
            if request.transport and request.transport.get_write_buffer_size():
                request.transport.abort()
        return socket

    app.add_routes([web.get("/api/live", live)])


async def _converse(socket: web.WebSocketResponse, feed: LiveFeed) -> None:
    pushing = asyncio.create_task(_push(socket, feed))
    try:
        # Nothing that a page sends is used, but reading is how its pongs and its leaving are noticed.
        async for _ in socket:
            pass
    finally:
        pushing.cancel()


async def _push(socket: web.WebSocketResponse, feed: LiveFeed) -> None:
    """While a send is stuck, the feed drops this watcher's backlog and later starts it afresh."""
    games = RunningGames()
    try:
        with feed.watch() as watcher, contextlib.suppress(ConnectionError):
            while True:
                message = await off_loop(partial(games.digest, await watcher.take()))
                await socket.send_str(await off_loop(partial(json.dumps, message)))
                await asyncio.sleep(_GAP_SECONDS)
    except Exception:
        log.exception("cannot show a live game")
        await socket.close()
