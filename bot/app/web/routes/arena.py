"""Arena reports: those that the command line named, and uploads."""

import contextlib
from pathlib import Path

from aiohttp import web

from bot.app.web.reports import SIZE_LIMIT, NotAReportError, read_report
from bot.app.web.site import Json, Site, large_answer, off_loop, read_body
from bot.errors import ForewarnError
from sets_db.errors import SetsError
from sets_db.text import read_limited

_MOST_FILES = 100
_SUFFIXES = (".json", ".html", ".htm")


def add_to(app: web.Application, site: Site) -> None:
    async def named(request: web.Request) -> web.Response:
        return await large_answer(await off_loop(lambda: _read_all(site.reports)))

    async def uploaded(request: web.Request) -> web.Response:
        data = await read_body(request, SIZE_LIMIT)
        return await large_answer(await off_loop(lambda: read_report(data)))

    app.add_routes([web.get("/api/arena", named), web.post("/api/arena", uploaded)])


def _read_all(paths: tuple[Path, ...]) -> Json:
    """The newest first. A folder's other files are passed over, and a damaged report is named."""
    files: dict[Path, float] = {}
    for path in paths:
        for file in (
            (each for each in path.glob("*") if each.suffix in _SUFFIXES) if path.is_dir() else [path]
        ):
            with contextlib.suppress(OSError):
                files[file] = file.stat().st_mtime
    reports, unreadable = [], []
    for file in sorted(files, key=files.__getitem__, reverse=True)[:_MOST_FILES]:
        try:
            report = read_report(read_limited(file, SIZE_LIMIT))
            reports.append({"name": file.name, "written_at": int(files[file]), **report})
        except NotAReportError:
            continue
        except (ForewarnError, SetsError) as error:
            unreadable.append({"name": file.name, "error": str(error)})
    return {"reports": reports, "unreadable": unreadable}
