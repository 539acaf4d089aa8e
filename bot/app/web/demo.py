"""The page for `forewarn demo`. Its games go to a store that lasts as long as the demo."""

import contextlib
import math
import tempfile
from collections.abc import AsyncIterator
from pathlib import Path

from bot.app.service.live import LiveFeed
from bot.app.service.recorder import Recorder
from bot.app.service.settings import Settings, WebSettings
from bot.app.service.tally import Tally
from bot.app.store.store import Store
from bot.app.store.writer import StoreWriter
from bot.app.web.app import make_site, serving
from bot.app.web.site import Site
from bot.client.showdown.listener import BattleListener


@contextlib.asynccontextmanager
async def demo_page(port: int | None) -> AsyncIterator[tuple[str, BattleListener]]:
    """Gives the page's address, and the listener through which it hears of the games."""
    settings, feed = Settings(), LiveFeed()
    web = WebSettings() if port is None else WebSettings(port=port)
    with tempfile.TemporaryDirectory(prefix="forewarn-demo-") as folder:
        path = Path(folder) / "demo.db"
        with contextlib.closing(StoreWriter(Store(path, create=True), math.inf, math.inf)) as writer:
            recorder = Recorder(settings, writer, Tally(), feed)
            async with serving(make_site(Site(path, feed=feed)), web) as url:
                yield url, recorder
