"""The aiohttp application, and serving it."""

import contextlib
import errno
import os
from collections.abc import AsyncIterator

from aiohttp import web
from aiohttp.typedefs import Handler

from bot.app.service.service import Service
from bot.app.service.settings import WebSettings
from bot.app.web.guard import Guard
from bot.app.web.routes import arena, health, history, live, operation, page, play, review, teams
from bot.app.web.site import OUR_FAULT, RequestError, Site
from bot.errors import ForewarnError
from bot.logs import get_logger
from engine.formats import UnsupportedFormatError
from sets_db.errors import SetsError

log = get_logger(__name__)


def make_app(service: Service) -> web.Application:
    """For a running bot."""
    settings = service.settings
    return make_site(
        Site(
            settings.store.path,
            settings.web.host,
            service.feed,
            service,
            settings.teams,
            workers=settings.play.workers,
            agent=settings.play.agent,
            account=service.client.own_id,
        )
    )


def make_site(site: Site) -> web.Application:
    app = web.Application(middlewares=[_answer_errors])
    Guard(site.host).add_to(app)
    for routes in (page, health, live, history, review, play, teams, operation, arena):
        routes.add_to(app, site)
    return app


@web.middleware
async def _answer_errors(request: web.Request, handler: Handler) -> web.StreamResponse:
    try:
        return await handler(request)
    except RequestError as error:
        status, message = error.status, str(error)
    except (ForewarnError, SetsError, UnsupportedFormatError) as error:
        status, message = 400, str(error)
    except web.HTTPError as error:
        status, message = error.status, error.reason.lower()
    except Exception:
        log.exception("a web request failed")
        status, message = 500, OUR_FAULT
    return web.json_response({"error": message}, status=status)


@contextlib.asynccontextmanager
async def serving(app: web.Application, settings: WebSettings) -> AsyncIterator[str]:
    """Gives the address that it listens on."""
    runner = web.AppRunner(app, access_log=None, shutdown_timeout=1)
    await runner.setup()
    try:
        await _listen(runner, settings)
        host, port = runner.addresses[0][:2]
        yield f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
    finally:
        await runner.cleanup()


async def _listen(runner: web.AppRunner, settings: WebSettings) -> None:
    try:
        try:
            await web.TCPSite(runner, settings.host, settings.port).start()
        except OSError as error:
            # Two bots on one machine need no setting. A port that was asked for is never swapped.
            if error.errno != errno.EADDRINUSE or "port" in settings.model_fields_set:
                raise
            await web.TCPSite(runner, settings.host, 0).start()
    except (OSError, UnicodeError) as error:
        number = getattr(error, "errno", None) or 0
        cause = os.strerror(number) if number > 0 else "there is no such host"
        # Windows has no text for its sockets' numbers.
        cause = "Address already in use" if number == errno.EADDRINUSE else cause
        raise ForewarnError(
            f"cannot serve on {settings.host}:{settings.port}: {cause}; change web.host or web.port"
        ) from None
