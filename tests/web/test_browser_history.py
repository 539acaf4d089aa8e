"""History in real Chromium."""

import re

from playwright.async_api import expect

from bot.app.web.guard import TOKEN_VARIABLE
from engine.formats import FORMATS
from tests.store.helpers import game
from tests.web.helpers import NASTY, button, serve_store, store_game, store_games


async def test_a_stored_game_is_found_and_reviewed_by_keyboard(page, store, monkeypatch):
    monkeypatch.setenv(TOKEN_VARIABLE, "a token for this test")
    store_game(store)
    store_games(store, (game(number, result="loss", rating_after=1000 + number) for number in range(2, 32)))
    async with serve_store(store) as url:
        await page.goto(url)
        await page.get_by_label("Token").fill("a token for this test")
        await page.keyboard.press("Enter")
        await expect(page.locator(".games tbody tr")).to_have_count(25)
        await expect(page.get_by_role("img", name="Rating over time, from 1002 to 1031")).to_be_visible()
        await expect(page.locator("[name=format] option")).to_have_count(1 + len(FORMATS))
        await button(page, "Older").click()
        await expect(page.locator(".games tbody tr")).to_have_count(6)
        await page.get_by_label("Result").select_option("Won")
        await expect(page.locator(".games tbody tr")).to_have_count(1)
        await page.locator(".games").get_by_role("link", name=NASTY).press("Enter")

        await expect(page.locator("h1")).to_have_text(f"Forewarn against {NASTY}")
        await expect(page.locator(".nickname")).to_have_text(NASTY)
        await expect(page.locator(".evidence")).to_have_text("Clue 1")
        await expect(page.locator(".chart .mark")).to_have_count(1)
        await page.keyboard.press("n")
        await expect(page.locator(".evidence")).to_have_text("Clue 2")
        await expect(page.locator(".own .in-play")).to_contain_text(re.compile(r"71%.*PAR.*Spe \+2"))
        await expect(page.locator(".log .chat")).to_have_text("Bob: <script>alert(2)</script> | [x] y")
        assert not await page.locator("main img, main script, main b").count()
        await page.keyboard.press("End")
        await expect(page.locator(".log li").last).to_have_text("Forewarn won.")
        await page.keyboard.press("ArrowLeft")
        await expect(page.locator(".belief h3")).to_have_text("Magikarp")
        await expect(page.locator(".log li").last).to_have_text("Turn 3")

        await page.set_viewport_size({"width": 360, "height": 700})
        for view in ("review/game/1", "history", "review", "play", "arena", "live", "operation"):
            await page.goto(f"{url}/#/{view}")
            await expect(page).to_have_title(re.compile(view.partition("/")[0], re.IGNORECASE))
            await expect(page.locator("main :is(h1, h2)").first).to_be_visible()
            assert await page.evaluate("document.documentElement.scrollWidth") <= 360, view
