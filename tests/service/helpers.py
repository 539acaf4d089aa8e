"""Running the service inside a test."""

import asyncio
import contextlib
import json
import time
from pathlib import Path

from aiohttp import web

from benchmarks.soak.opponent import Opponent
from bot.app.service.config import load_settings
from bot.app.service.service import open_service
from bot.app.service.settings import WebSettings
from bot.app.store.store import Store
from bot.app.web.app import serving
from bot.client.local.server import LocalServer
from bot.client.showdown.protocol import user_id
from tests.showdown.helpers import PATIENCE, FirstChoice, eventually, fresh_name

FORMAT = "gen9randombattle"
PASSWORD = "correct horse+&é"


def staffed_server(**options):
    return LocalServer(plugins=[Path(__file__).with_name("staff.js")], **options)


def settings_for(folder, url, **keys):
    """A double underscore in a name stands for a dot."""
    defaults = {
        "server": url,
        "username": fresh_name(),
        "store.path": folder / "games.db",
        "ladder.enabled": False,
        "challenges.formats": [FORMAT],
        # With no hard limit to speak of, a busy machine causes no fallback.
        "play.think_ms": 60_000,
        "play.start_timer": False,
    }
    return load_settings(None, defaults | {key.replace("__", "."): value for key, value in keys.items()})


@contextlib.asynccontextmanager
async def running(settings, agent=None, invitation=None):
    """The service, logged in unless it has failed. Its `task` is its run."""
    async with (
        asyncio.timeout(PATIENCE),
        open_service(settings, invitation, agent or FirstChoice()) as service,
    ):
        service.name = settings.username
        # A busy machine can keep the server silent for longer than the bot would wait.
        service.client.connection.keep_alive = (None, None)
        service.task = asyncio.create_task(service.run())
        try:
            await eventually(lambda: service.client.ready or service.task.done())
            yield service
        finally:
            service.task.cancel()
            await asyncio.gather(service.task, return_exceptions=True)


def foe_on(url):
    """One that holds its games until it is told to `resume`."""
    foe = Opponent(url, fresh_name())
    foe.answering = False
    return foe


async def challenge(foe, service, format_id=FORMAT):
    """Start a game, and return the foe's view of it once the bot has seen it too."""
    before = len(foe.games)
    foe.send(f"/challenge {service.name}, {format_id}")
    await foe.until(lambda: len(foe.games) > before)
    battle, game = list(foe.games.items())[-1]
    await eventually(lambda: battle in service.tally.running and game.request)
    return game


async def forfeit(foe, service):
    await foe.until(lambda: foe.running)
    finished = service.tally.results.total()
    foe.send("/forfeit", foe.running[0].room)
    await eventually(lambda: service.tally.results.total() > finished and not foe.running)


async def told(foe, text):
    """The first private message with this text."""
    await foe.until(lambda: any(text in message for message in foe.private_messages))
    return next(message for message in foe.private_messages if text in message)


async def play_to_turn(foe, game, turn):
    foe.resume()
    await foe.until(lambda: game.turn >= turn)
    foe.answering = False


def stored_games(settings):
    """Oldest first."""
    with Store(settings.store.path) as store:
        return store.games()[::-1]


@contextlib.asynccontextmanager
async def login_server(server, reply=None, path="/api/login", user_type=2):
    """Signs as the real one does, with a key that the game server trusts. Gives its URL and its visitors."""
    visitors = []

    async def log_in(request):
        form = await request.post()
        visitors.append(form["name"])
        if reply:
            return await reply(request)
        if (form["act"], form["pass"]) != ("login", PASSWORD):
            return web.Response(text="]" + json.dumps({"actionerror": f"Wrong password: {form['pass']}"}))
        data = f"{form['challstr'].partition('|')[2]},{user_id(form['name'])},{user_type},{int(time.time())},"
        return web.Response(text="]" + json.dumps({"assertion": f"{data};{await server.call('sign', data)}"}))

    app = web.Application()
    app.add_routes([web.post(path, log_in)])
    await server.call("configure", {"noguestsecurity": False})
    try:
        async with serving(app, WebSettings(port=0)) as url:
            yield url + path, visitors
    finally:
        await server.call("configure", {"noguestsecurity": True})
