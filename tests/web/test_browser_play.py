"""Play in real Chromium."""

from playwright.async_api import expect

from bot.app.store.store import Store
from tests.web.helpers import button, serve_store

# The server allows a nickname 18 characters.
NICKNAME = "<img src=x><b>&lt;"
DOOMED_TEAM = f"""\
{NICKNAME} (Electrode) @ Leftovers
Ability: Static
Tera Type: Ice
EVs: 252 Spe
- Explosion

Magikarp
Ability: Swift Swim
Level: 5
EVs: 1 HP
- Tackle
"""


async def test_a_person_plays_a_whole_game(page, store):
    async with serve_store(store) as url:
        await page.goto(f"{url}/#/play")
        await page.get_by_label("Format").select_option("Gen 9 OU")
        await page.get_by_label("Your team").select_option("pasted")
        await page.get_by_label("Its thinking time").select_option("100 ms")
        await page.get_by_label("Your experience").select_option("casual")
        await page.get_by_label("Pasted team").fill(DOOMED_TEAM.replace("Tackle", "Spore"))
        await button(page, "Start the game").click()
        await expect(page.get_by_role("alert")).to_contain_text("Spore")
        await page.get_by_label("Pasted team").fill(DOOMED_TEAM)
        await button(page, "Start the game").click()

        await button(page, "Electrode").click()
        await expect(page.locator(".nickname")).to_have_text(NICKNAME)
        assert not await page.locator("main img, main b, .weighing, .belief").count()
        await page.reload()
        await button(page, "Tera Ice").click()
        review = page.get_by_role("link", name="See what it was thinking")
        while True:
            step = await review.or_(page.locator(".choice")).first.element_handle()
            if not (key := await step.get_attribute("aria-keyshortcuts")):
                break
            await page.keyboard.press(key)
            await step.wait_for_element_state("hidden")
        await expect(page.locator(".controls h2")).to_have_text("The bot won")
        await expect(page.locator(".log")).to_contain_text(f"{NICKNAME} Terastallized into Ice.")

        await review.click()
        await expect(page.locator(".candidates .chosen").first).to_contain_text("Lead")
        await page.get_by_role("link", name="Play", exact=True).click()
        await expect(page.get_by_role("row", name="Casual")).to_contain_text("1\u20130")
    with Store(store) as stored:
        (played,) = stored.games()
    assert (played.source, played.result, played.ending) == ("play", "win", "normal")
