"""The page for `forewarn demo`. Its games go to a store that lasts as long as the demo."""

import contextlib
import math
import tempfile
from collections.abc import AsyncIterator
from pathlib import Path

from bot.service.live import LiveFeed
from bot.service.recorder import Recorder
from bot.service.settings import Settings, WebSettings
from bot.service.tally import Tally
from bot.service.teams import TeamBox
from bot.showdown.listener import BattleListener
from bot.store.store import Store
from bot.store.writer import StoreWriter
from bot.web.app import make_site, serving
from bot.web.site import Site


@contextlib.asynccontextmanager
async def demo_page(port: int | None, format_id: str) -> AsyncIterator[tuple[str, BattleListener]]:
    """Gives the page's address, and the listener through which it hears of the games."""
    settings, feed = Settings(), LiveFeed()
    web = WebSettings() if port is None else WebSettings(port=port)
    with tempfile.TemporaryDirectory(prefix="forewarn-demo-") as folder:
        path = Path(folder) / "demo.db"
        with contextlib.closing(StoreWriter(Store(path, create=True), math.inf, math.inf)) as writer:
            recorder = Recorder(settings, TeamBox(settings.teams, [format_id]), writer, Tally(), feed)
            async with serving(make_site(Site(path, feed=feed)), web) as url:
                yield url, recorder
