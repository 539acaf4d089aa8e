"""Review in real Chromium."""

from playwright.async_api import expect

from bot.client.replay_page import replay_html
from tests.web.helpers import LOG, NASTY, button, serve_store


async def test_a_replay_is_uploaded(page, store):
    async def upload(data):
        await page.locator("[type=file]").set_input_files(
            {"name": "x", "mimeType": "text/html", "buffer": data}
        )

    async with serve_store(store) as url:
        await page.goto(url)
        await expect(page.get_by_text("No games yet")).to_be_visible()
        await page.get_by_role("link", name="Review a replay").click()
        await upload(b"a shopping list")
        await expect(page.get_by_role("alert")).to_contain_text("Not a Showdown replay")
        await page.get_by_label("Search for each turn").select_option("50 ms")
        await upload(replay_html("A game", LOG.splitlines()).encode())
        await expect(page.locator("h1")).to_have_text("Ann against Bob")
        await expect(page.locator(".nickname")).to_have_text(NASTY)
        await expect(page.locator(".belief h3")).to_have_text("Tauros")
        await expect(page.locator(".weighing")).to_contain_text("The player chose Agility")
        await button(page, "See it as Bob").click()
        await expect(page.locator(".belief h3")).to_have_text("Zapdos")
