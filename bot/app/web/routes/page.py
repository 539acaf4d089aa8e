"""The page's own files."""

from pathlib import Path

from aiohttp import web

from bot.app.web.site import Site

_FOLDER = Path(__file__).parents[1] / "static"
# Not from the system's table, which on Windows may call a script plain text.
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


def add_to(app: web.Application, site: Site) -> None:
    files = {
        f"/static/{path.relative_to(_FOLDER).as_posix()}": (path.read_bytes(), _TYPES[path.suffix])
        for path in _FOLDER.rglob("*")
        if path.suffix in _TYPES
    }
    files["/"] = files.pop("/static/index.html")

    async def send(request: web.Request) -> web.Response:
        body, kind = files[request.path]
        return web.Response(body=body, content_type=kind, charset="utf-8")

    app.add_routes(web.get(path, send) for path in files)
