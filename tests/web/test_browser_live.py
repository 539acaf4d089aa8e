"""Live and Operation in real Chromium."""

from playwright.async_api import expect

from bot.app.web.app import make_app
from bot.play.agents.registry import make_agent
from tests.service.helpers import challenge, foe_on, forfeit, running, settings_for
from tests.showdown.helpers import eventually
from tests.web.helpers import NASTY, button, serve


async def test_a_live_game_is_watched_and_the_bot_is_operated(page, server_url, tmp_path):
    agent = make_agent("forewarn:iterations=40,worlds=1", workers=0, seed=1)
    async with (
        running(settings_for(tmp_path, server_url), agent) as service,
        serve(make_app(service)) as url,
        foe_on(server_url) as foe,
    ):
        await page.goto(url)
        await expect(page.get_by_text("No game is running")).to_be_visible()
        battle = await challenge(foe, service)
        await expect(page.locator("h1")).to_have_text(f"Against {foe.name}")
        await expect(page.locator(".own .bench li:not(.unseen)")).to_have_count(6)
        await expect(page.locator(".foe .bench .unseen")).to_have_count(5)
        await expect(page.locator(".candidates .chosen")).to_contain_text("%")
        await expect(page.locator(".candidates")).to_have_count(2)
        await expect(page.locator(".belief h4")).to_have_text(["Moves", "Item", "Ability", "Tera type"])

        foe.send(NASTY, battle.room)
        foe.send("/choose default", battle.room)
        await expect(page.locator(".log .chat")).to_have_text(f"{foe.name}: {NASTY}")
        await expect(page.locator(".log .action").nth(2)).to_be_visible()
        await forfeit(foe, service)
        await expect(page.locator(".log .result")).to_have_text(f"{service.name.lower()} won.")
        assert not await page.locator("main img").count()

        await page.get_by_role("link", name="Operation").click()
        await expect(page.locator(".tiles")).to_contain_text("Online")
        await button(page, "Pause").click()
        await eventually(lambda: service.paused)
        foe.send(f"/challenge {service.name}, gen9randombattle")
        await expect(page.get_by_role("cell", name=foe.name)).to_be_visible()
        await button(page, "Resume").click()
        await eventually(lambda: service.tally.running)
        await button(page, "Stop after these games").click()
        await expect(page.get_by_text("Stopping:")).to_be_visible()
        assert not service.task.done()
        await forfeit(foe, service)
        await service.task
