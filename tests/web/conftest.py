import contextlib
import os
import shutil
from urllib.parse import urlsplit

import pytest
import pytest_asyncio

from tests.showdown.helpers import PATIENCE

_CHROMIUMS = ("chromium", "chromium-browser", "google-chrome")
_SCREENS = {
    "desktop": {"viewport": {"width": 1280, "height": 800}},
    "phone": {"viewport": {"width": 360, "height": 720}, "has_touch": True, "is_mobile": True},
}


@pytest.fixture
def store(tmp_path):
    return tmp_path / "games.db"


@pytest.fixture
def arena_reports(cli, tmp_path):
    """What the real arena writes, by file name."""
    html = tmp_path / "match.html"
    ran = cli("arena", "random", "random", "--games", 4, "--jobs", 1, "--json", "--html", html)
    assert ran.status == 0, ran.err
    return {"match.json": ran.out.encode(), "match.html": html.read_bytes()}


def pytest_itemcollected(item):
    """One browser serves every test, so they must all run in its event loop."""
    if "browser" in getattr(item, "fixturenames", ()):
        item.add_marker(pytest.mark.asyncio(loop_scope="session"), append=False)


@pytest_asyncio.fixture(scope="session", loop_scope="session")
async def browser():
    chromium = next(filter(None, map(shutil.which, _CHROMIUMS)), None)
    if chromium is None:
        assert not os.environ.get("CI"), "CI must run the browser tests, and Chromium is not installed"
        pytest.skip("Chromium is not installed")
    from playwright.async_api import async_playwright, expect

    expect.set_options(timeout=PATIENCE * 1000)
    async with async_playwright() as playwright:
        # No name resolves, so the browser's own services cannot leave this machine either.
        flags = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]
        launched = await playwright.chromium.launch(executable_path=chromium, args=[*flags, "--disable-gpu"])
        yield launched
        await launched.close()


@contextlib.asynccontextmanager
async def _tab(browser, screen):
    """A script error, an alert or a request to another host fails the test."""
    faults = []

    async def on_dialog(dialog):
        if dialog.type != "confirm":
            faults.append(f"a script ran: {dialog.message}")
        await dialog.accept()

    def on_console(message):
        # A refused request is logged too, and some tests ask for one.
        if message.type == "error" and not message.text.startswith(("Failed to load", "WebSocket")):
            faults.append(message.text)

    # The HTTPS proxy of a test signs its own certificate.
    async with await browser.new_context(**_SCREENS[screen], ignore_https_errors=True) as context:
        tab = await context.new_page()
        tab.set_default_timeout(PATIENCE * 1000)
        tab.on("pageerror", lambda error: faults.append(error.stack))
        tab.on("console", on_console)
        tab.on("dialog", on_dialog)
        tab.on(
            "request", lambda asked: urlsplit(asked.url).hostname == "127.0.0.1" or faults.append(asked.url)
        )
        yield tab
    assert not faults


@pytest_asyncio.fixture(loop_scope="session", params=list(_SCREENS))
async def page(browser, request):
    """A tab of real Chromium. The test runs once on each screen."""
    async with _tab(browser, request.param) as tab:
        yield tab


@pytest_asyncio.fixture(loop_scope="session")
async def desktop(browser):
    async with _tab(browser, "desktop") as tab:
        yield tab


@pytest_asyncio.fixture(loop_scope="session")
async def phone(browser):
    async with _tab(browser, "phone") as tab:
        yield tab
