"""The page in real Chromium, over the real store and the real Showdown server."""

import re

from playwright.async_api import expect

from bot.app.store.store import Store
from bot.app.web.app import make_app
from bot.app.web.guard import TOKEN_VARIABLE
from bot.client.replay_page import replay_html
from bot.play.agents.registry import make_agent
from engine.formats import FORMATS
from tests.service.helpers import challenge, foe_on, forfeit, running, settings_for
from tests.showdown.helpers import eventually
from tests.store.helpers import game
from tests.web.helpers import LOG, NASTY, serve, serve_store, store_game, store_games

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


def button(page, name):
    return page.get_by_role("button", name=name)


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
        await expect(page.locator(".log .result")).to_have_text("Forewarn won.")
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


async def test_a_replay_and_an_arena_report_are_uploaded(arena_reports, page, store):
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

        await page.get_by_role("link", name="Arena").click()
        await expect(page.locator("h1")).to_have_text("Arena")
        await upload(arena_reports["match.json"])
        await expect(page.locator(".report")).to_contain_text("4 games")
        await upload(arena_reports["match.html"])
        await expect(page.locator(".report h2", has_text="Ratings")).to_be_visible()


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
