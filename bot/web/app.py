"""The aiohttp application, and serving it."""

import contextlib
import errno
import os
from collections.abc import AsyncIterator

from aiohttp import web
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest

from bot.errors import ForewarnError
from bot.service.service import Service
from bot.service.settings import WebSettings
from bot.web.metrics import make_registry


def make_app(service: Service) -> web.Application:
    registry = make_registry(service)

    async def health(request: web.Request) -> web.Response:
        status = service.status()
        return web.json_response(status, status=503 if status["status"] == "offline" else 200)

    async def metrics(request: web.Request) -> web.Response:
        return web.Response(body=generate_latest(registry), headers={"Content-Type": CONTENT_TYPE_LATEST})

    app = web.Application()
    app.add_routes([web.get("/healthz", health), web.get("/metrics", metrics)])
    return app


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
        raise ForewarnError(
            f"cannot serve on {settings.host}:{settings.port}: {cause}; change web.host or web.port"
        ) from None
