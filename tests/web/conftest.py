import os
import shutil

import pytest

from tests.showdown.helpers import PATIENCE

_CHROMIUMS = ("chromium", "chromium-browser", "google-chrome")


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


@pytest.fixture
async def page():
    """A tab of real Chromium. A script error, an alert or a request to another host fails the test."""
    chromium = next(filter(None, map(shutil.which, _CHROMIUMS)), None)
    if chromium is None:
        assert not os.environ.get("CI"), "CI must run the browser tests, and Chromium is not installed"
        pytest.skip("Chromium is not installed")
    from playwright.async_api import async_playwright, expect

    faults = []

    async def on_dialog(dialog):
        if dialog.type != "confirm":
            faults.append(f"a script ran: {dialog.message}")
        await dialog.accept()

    def on_console(message):
        # A refused request is logged too, and some tests ask for one.
        if message.type == "error" and not message.text.startswith(("Failed to load", "WebSocket")):
            faults.append(message.text)

    expect.set_options(timeout=PATIENCE * 1000)
    async with async_playwright() as playwright:
        # No name resolves, so the browser's own services cannot leave this machine either.
        flags = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]
        browser = await playwright.chromium.launch(executable_path=chromium, args=[*flags, "--disable-gpu"])
        tab = await browser.new_page()
        tab.set_default_timeout(PATIENCE * 1000)
        tab.on("pageerror", lambda error: faults.append(error.stack))
        tab.on("console", on_console)
        tab.on("dialog", on_dialog)
        tab.on("request", lambda asked: asked.url.startswith("http://127.0.0.1:") or faults.append(asked.url))
        yield tab
        await browser.close()
    assert not faults
