"""History in real Chromium."""

import re
import time

from playwright.async_api import expect

from engine.formats import FORMATS
from tests.store.helpers import game, released_store
from tests.web.helpers import NASTY, assert_fits, button, serve_store, store_game, store_games, tile


async def test_a_stored_game_is_found_and_reviewed_by_keyboard(desktop, store):
    page = desktop
    store_game(store)
    store_games(store, (game(number, result="loss", rating_after=1000 + number) for number in range(2, 32)))
    async with serve_store(store) as url:
        await page.goto(url)
        await expect(page.locator(".games tbody tr")).to_have_count(25)
        await expect(page.get_by_role("img", name="Rating over time, from 1002 to 1031")).to_be_visible()
        await expect(page.locator("[name=format] option")).to_have_count(1 + len(FORMATS))
        await button(page, "Older").click()
        await expect(page.locator(".games tbody tr")).to_have_count(6)
        await page.get_by_label("Result").select_option("Won")
        await expect(page.locator(".games tbody tr")).to_have_count(1)
        await page.locator(".games").get_by_role("link", name=NASTY).press("Enter")

        await expect(page.locator("h1")).to_have_text(f"bot against {NASTY}")
        await expect(page.locator(".nickname")).to_have_text(NASTY)
        await expect(page.locator(".evidence")).to_have_text("Clue 1")
        await expect(page.locator(".chart .mark")).to_have_count(1)
        await page.keyboard.press("n")
        await expect(page.locator(".evidence")).to_have_text("Clue 2")
        await expect(page.locator(".own .in-play")).to_contain_text(re.compile(r"71%.*PAR.*Spe \+2"))
        await expect(page.locator(".log .chat")).to_have_text("Bob: <script>alert(2)</script> | [x] y")
        assert not await page.locator("main img, main script, main b").count()
        await page.keyboard.press("End")
        await expect(page.locator(".log li").last).to_have_text("bot won.")
        await page.keyboard.press("ArrowLeft")
        await expect(page.locator(".belief h3")).to_have_text("Magikarp")
        await expect(page.locator(".board h2")).to_have_text("Turn 3")

        await page.set_viewport_size({"width": 360, "height": 700})
        for view in ("review/game/1", "history", "review", "play", "arena", "live", "operation"):
            await page.goto(f"{url}/#/{view}")
            await expect(page).to_have_title(re.compile(view.partition("/")[0], re.IGNORECASE))
            await expect(page.locator("main :is(h1, h2)").first).to_be_visible()
            assert await page.evaluate("document.documentElement.scrollWidth") <= 360, view


async def test_a_sparring_partners_games_count_once_and_each_account_can_be_chosen(page, tmp_path):
    async with serve_store(released_store(tmp_path)) as url:
        await page.goto(url)
        await expect(tile(page, "record")).to_have_text("2\u20130")
        await expect(page.locator(".games tbody a")).to_have_text(["Sparring"] * 2)
        await assert_fits(page)
        await page.get_by_label("Account").select_option("sparring")
        await expect(tile(page, "record")).to_have_text("0\u20132")


async def test_a_persons_loss_is_shown_as_the_bots_win_with_each_sides_team(page, store):
    ash = {"opponent": "Ash", "opponent_id": "ash", "notes": {"opponent_team": "Sun"}}
    store_games(store, [game(source="play", team="Rain", **ash)])
    async with serve_store(store) as url:
        await page.goto(url)
        await expect(page.locator(".games tbody td").first).to_have_text("Ashwith Sun")
        await expect(page.locator(".games .chip")).to_have_text("Bot won")
        await expect(tile(page, "Bot\u2019s win rate")).to_have_text("100%")
        await expect(page.locator(".card", has_text="By the bot\u2019s team")).to_contain_text("Rain")


async def test_a_filter_keeps_the_true_rating_and_is_itself_kept(page, store):
    def rated(number, before, after, opponent, **fields):
        ratings = {
            "rating_before": before,
            "rating_after": after,
            "result": "win" if after > before else "loss",
        }
        return game(number, opponent=opponent, opponent_id=opponent.lower(), **ratings, **fields)

    store_games(
        store,
        [
            rated(1, 1000, 1100, "Ann", team="Rain"),
            rated(2, 1100, 1050, "Bob", team="Sun"),
            rated(3, 1050, 1200, "Bob", team="Rain"),
            rated(4, 1200, 1170, "Ann", team="Sun"),
            rated(5, 1170, 1180, "Ann", team="Rain"),
            rated(6, 1000, 1040, "Ann", format="gen9bssregi", started_at=int(time.time())),
        ],
    )
    async with serve_store(store) as url:
        await page.goto(f"{url}/#/history?result=loss")
        rating = page.locator(".card", has_text="Rating in Gen 9 OU")
        await expect(rating).to_contain_text("peak 1200 · now 1180")
        await expect(tile(page, "Rating change")).to_have_text("\u221280")
        await page.locator(".card", has_text="By opponent").get_by_role("link", name="Bob").click()
        await expect(page.locator(".games tbody tr")).to_have_count(1)
        await expect(page.get_by_label("Result")).to_have_value("loss")
        await expect(rating).to_contain_text("peak 1200 · now 1180")

        await page.get_by_label("Result").select_option("All")
        await page.get_by_label("Opponent").fill("")
        await page.keyboard.press("Enter")
        await expect(page.locator(".games tbody tr")).to_have_count(6)
        await expect(page.locator("[name=team] option")).to_have_text(["All", "Rain", "Sun"])
        await expect(tile(page, "Rating change")).to_have_text("\u2013")
        by_format = page.locator(".card", has_text="By format")
        await expect(by_format.locator("td:last-child")).to_have_text(["+180", "+40"])
        await assert_fits(page)
        await page.get_by_label("Period").select_option("Last 7 days")
        await expect(by_format.get_by_role("link")).to_have_text(["Gen 9 BSS Reg I"])


async def test_a_typed_address_gives_a_sensible_page(page, store):
    store_games(store, (game(number, result="win" if number else "loss") for number in range(31)))
    async with serve_store(store) as url:
        for query, games, address in (
            ("page=99", 6, "page=2"),
            ("result=won&page=2", 5, "result=win&page=2"),
            ("result=maybe&page=x&fromat=gen1ou", 25, ""),
        ):
            await page.goto(f"{url}/#/history?{query}")
            await expect(page).to_have_url(f"{url}/#/history?{address}")
            await expect(page.locator(".games tbody tr")).to_have_count(games)
