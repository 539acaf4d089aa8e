"""/healthz and /metrics."""

from aiohttp import web
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest

from bot.app.web.metrics import make_registry
from bot.app.web.site import Site


def add_to(app: web.Application, site: Site) -> None:
    if (service := site.service) is None:
        return
    registry = make_registry(service)

    async def health(request: web.Request) -> web.Response:
        status = service.status()
        return web.json_response(status, status=503 if status["status"] == "offline" else 200)

    async def metrics(request: web.Request) -> web.Response:
        return web.Response(body=generate_latest(registry), headers={"Content-Type": CONTENT_TYPE_LATEST})

    app.add_routes([web.get("/healthz", health), web.get("/metrics", metrics)])
