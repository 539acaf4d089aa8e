"""Review in real Chromium."""

import re

from playwright.async_api import expect

from bot.app.service.settings import WebSettings
from bot.app.store.store import Store
from bot.app.web.app import make_site, serving
from bot.app.web.site import Site
from tests.review.helpers import downloaded_page
from tests.store.helpers import decision, game
from tests.web.helpers import LOG, NASTY, assert_fits, button, serve_store, store_game
from tests.web.playing import store_long_game


async def upload(page, text):
    file = {"name": "x", "mimeType": "text/html", "buffer": text.encode()}
    await page.locator("[type=file]").set_input_files(file)


async def test_a_downloaded_page_is_reviewed_from_either_side_and_after_a_restart(page, store):
    async with serve_store(store) as url:
        await page.goto(url)
        await page.get_by_role("link", name="Review a replay").click()
        await upload(page, "a shopping list")
        await expect(page.get_by_role("alert")).to_contain_text("Not a Showdown replay")
        await page.get_by_label("Search for each turn").select_option("50 ms")
        await upload(page, downloaded_page(LOG))
        await button(page, "See it as Ann").click()
        await expect(page.locator("h1")).to_have_text("Ann against Bob")
        await expect(page.locator(".nickname")).to_have_text(NASTY)
        await expect(page.locator(".belief h3")).to_have_text("Tauros")
        await expect(page.locator(".weighing")).to_contain_text("The player chose Agility")
        await button(page, "Next").click()
        await expect(page).to_have_url(re.compile("turn=2"))
        await page.reload()
        await expect(page.locator(".board h2")).to_have_text("Turn 2")
        await button(page, "See it as Bob").click()
        await expect(page.locator(".belief h3")).to_have_text("Zapdos")
        await expect(page.locator(".board h2")).to_have_text("Turn 2")
        await expect(page.get_by_text("searched for 50 ms a turn")).to_be_visible()
        await assert_fits(page)

    async with serving(make_site(Site(store)), WebSettings(port=int(url.rpartition(":")[2]))):
        await page.reload()
        await expect(page.get_by_text("This review is no longer kept")).to_be_visible()
        await upload(page, LOG)
        await button(page, "See it as Bob").click()
        await expect(page.locator(".board h2")).to_have_text("Turn 2")
        await expect(page.get_by_text("searched for 50 ms a turn")).to_be_visible()


async def test_searches_queue_are_listed_and_can_be_cancelled(page, store):
    store_game(store)
    # It would take most of an hour, so it is still running whenever the test looks.
    endless = LOG.replace("|turn|2", "\n".join(f"|turn|{turn}" for turn in range(2, 1000)))
    async with serve_store(store) as url:
        await page.goto(f"{url}/#/review")
        await page.get_by_label("Search for each turn").select_option("3 s")
        await upload(page, endless)
        await button(page, "See it as Bob").click()
        await expect(page.get_by_text("Going over the game")).to_be_visible()

        await page.goto(f"{url}/#/review/game/1")
        await button(page, "Search it afresh").dblclick()
        await expect(page.get_by_text("Waiting behind 1 review")).to_be_visible()
        await page.locator(".empty").get_by_role("button", name="Cancel").click()
        await expect(button(page, "Search it again")).to_be_visible()

        await page.get_by_role("link", name="All reviews").click()
        await expect(page.locator(".reviews li")).to_contain_text(["was cancelled", "Bob against Ann"])
        await expect(page.locator(".reviews li")).to_have_count(2)
        await assert_fits(page)
        await button(page, "Cancel").click()
        await expect(page.locator(".reviews li")).to_contain_text(["was cancelled"] * 2)


async def test_a_turning_point_has_its_outcome_and_long_labels_are_whole(page, store):
    store_game(store)
    label = "switch to Polteageist-Antique"
    with Store(store) as opened:
        details = opened.decisions(1)[1].details
        details["candidates"].append({"label": label, "share": 0.25, "value": 0.4})
        facts = {"turn": 2, "step": 3, "win_chance": 0.42, "choice": "Thunderbolt", "details": details}
        opened.save_decision(game().key, decision(2, **facts))
    async with serve_store(store) as url:
        await page.goto(f"{url}/#/review/game/1")
        await page.locator(".turning-points button").click()
        await expect(page.locator(".weighing")).to_contain_text(
            re.compile("It chose Thunderbolt.*critical hit.*fainted")
        )
        await expect(page.locator(".outcome li").first).to_be_in_viewport()
        await expect(page.get_by_role("log").locator("li").last).to_have_text(f"{NASTY} sent out Magikarp.")
        cell = page.get_by_role("cell", name=label)
        assert await cell.evaluate("(cell) => cell.scrollWidth <= cell.clientWidth")
        await assert_fits(page)


async def test_a_long_game_is_fetched_a_page_at_a_time(page, store):
    store_long_game(store)
    asked = []
    page.on(
        "request",
        lambda request: "/api/games/" in request.url and asked.append(request.url.partition("?")[2]),
    )
    async with serve_store(store) as url:
        await page.goto(f"{url}/#/review/game/1?turn=700")
        await expect(page.locator(".board h2")).to_have_text("Turn 700")
        await expect(page.locator(".outcome")).to_contain_text("Zapdos used Agility.")
        await button(page, "Next").click()
        await expect(page.locator(".board h2")).to_have_text("Turn 701")
    assert asked == ["page=1", "page=14", "page=15"]


async def test_beliefs_follow_the_board_after_a_knockout(page, store):
    """In Live, the last decision is older than the board."""
    store_game(store)
    async with serve_store(store) as url:
        await page.goto(f"{url}/#/review/game/1")
        shown = await page.evaluate("""async () => {
            const { beliefsView } = await import('./static/js/battle/beliefs.js');
            const { frames } = await (await fetch('api/games/1')).json();
            return [1, 2].map((now) => beliefsView(frames[1].decision, frames[now].board)?.textContent);
        }""")
    assert "TaurosIn play" in shown[0]
    assert shown[1] is None


async def test_a_player_gives_their_team_and_plays_on_from_another_move(page, store):
    async with serve_store(store) as url:
        await page.goto(f"{url}/#/review")
        await page.get_by_label("Search for each turn").select_option("50 ms")
        await upload(page, LOG)
        await button(page, "See it as Ann").click()
        await expect(page.locator(".candidates").first).to_contain_text("(a guess)")
        await page.get_by_label("Paste them").fill("Jynx\n- Lovely Kiss")
        await button(page, "Review with this team").click()
        await expect(page.get_by_role("alert")).to_contain_text("had Zapdos, which it lacks")
        await page.get_by_label("Paste them").fill("Zapdos\n- Agility\n- Thunderbolt\n- Flash")
        await button(page, "Review with this team").click()
        await expect(page.locator(".candidates").first).to_contain_text("Flash")
        await expect(page.get_by_text("Your team is guessed")).to_have_count(0)
        await button(page, "Play on from here").click()
        await page.locator(".line select").first.select_option("Flash")
        await expect(page.locator(".line option[selected]").first).to_have_text("Flash")
        await expect(page.locator(".line p").first).to_contain_text(re.compile(r"Zapdos .* against Tauros"))
        # A table's heading stays with the table, and covers no row when the page scrolls.
        await page.locator(".candidates tbody tr").first.evaluate("(row) => row.scrollIntoView()")
        await expect(page.locator(".candidates th").first).not_to_be_in_viewport(ratio=0.5)
        await assert_fits(page)
