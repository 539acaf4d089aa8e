"""Signing in and out in real Chromium, directly and behind an HTTPS proxy."""

import asyncio
import contextlib
import shutil
import ssl
import subprocess
from urllib.parse import urlsplit

import pytest
from playwright.async_api import expect

from bot.app.service.live import Began, LiveFeed
from bot.app.service.settings import WebSettings
from bot.app.web.app import make_site, serving
from bot.app.web.guard import TOKEN_VARIABLE
from bot.app.web.site import Site
from tests.store.helpers import game
from tests.web.helpers import assert_fits, button, serve_store, store_games

TOKEN, NEW_TOKEN = "a token for this test", "the one that replaced it"


@pytest.fixture(scope="module")
def certificate(tmp_path_factory):
    if not shutil.which("openssl"):
        pytest.skip("openssl is not installed")
    folder = tmp_path_factory.mktemp("tls")
    command = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=127.0.0.1 -keyout key.pem -out cert.pem"
    subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.load_cert_chain(folder / "cert.pem", folder / "key.pem")
    return context


@contextlib.asynccontextmanager
async def https_proxy(url, certificate):
    links = []

    async def copy(source, sink):
        with contextlib.closing(sink), contextlib.suppress(OSError):
            while data := await source.read(1 << 16):
                sink.write(data)

    async def relay(from_browser, browser):
        from_page, page = await asyncio.open_connection("127.0.0.1", urlsplit(url).port)
        links.extend((browser, page))
        await asyncio.gather(copy(from_browser, page), copy(from_page, browser))

    with contextlib.closing(await asyncio.start_server(relay, "127.0.0.1", 0, ssl=certificate)) as server:
        yield f"https://127.0.0.1:{server.sockets[0].getsockname()[1]}"
    for link in links:
        link.transport.abort()


async def sign_in(page, token):
    await page.get_by_label("Token").fill(token)
    await page.keyboard.press("Enter")


async def test_a_game_is_watched_through_an_https_proxy_until_signing_out(
    page, store, certificate, monkeypatch
):
    monkeypatch.setenv(TOKEN_VARIABLE, TOKEN)
    feed = LiveFeed()
    feed.publish(Began(game(result=None)))
    async with serve_store(store, feed=feed) as inside, https_proxy(inside, certificate) as url:
        await page.goto(url)
        await sign_in(page, "a guess")
        await expect(page.get_by_role("alert")).to_have_text("That is not the token.")
        await sign_in(page, TOKEN)
        await expect(page.locator("h1")).to_have_text("Against Foe")
        await assert_fits(page)
        (cookie,) = await page.context.cookies()
        assert (cookie["secure"], cookie["httpOnly"]) == (True, True)

        await button(page, "Sign out").click()
        await expect(page.get_by_label("Token")).to_be_visible()
        assert await page.context.cookies() == []
        await expect(button(page, "Sign out")).to_be_hidden()


async def test_a_view_that_is_open_asks_for_a_token_that_has_changed(page, store, monkeypatch):
    store_games(store, [game()])
    monkeypatch.setenv(TOKEN_VARIABLE, TOKEN)
    async with serve_store(store) as url:
        await page.goto(url)
        await sign_in(page, TOKEN)
        await expect(page.locator(".games tbody tr")).to_have_count(1)
    monkeypatch.setenv(TOKEN_VARIABLE, NEW_TOKEN)
    async with serving(make_site(Site(store)), WebSettings(port=urlsplit(url).port)):
        await page.get_by_label("Result").select_option("Lost")
        await sign_in(page, NEW_TOKEN)
        await expect(page.locator("h1")).to_have_text("History")
