"""Live and Operation in real Chromium, over the real Showdown server or a feed that the test drives."""

import contextlib
import re
from dataclasses import replace

import pytest
from playwright.async_api import expect

from benchmarks.soak.proxy import FaultyProxy
from bot.app.service.live import Began, Closed, Decided, Heard, LiveFeed
from bot.app.web.app import make_app
from bot.play.agents.registry import make_agent
from tests.service.helpers import challenge, foe_on, forfeit, running, settings_for
from tests.showdown.helpers import eventually
from tests.store.helpers import decision, game
from tests.web.helpers import LOG, NASTY, assert_fits, button, details, serve, serve_store, store_game, tile

LINES = tuple(LOG.splitlines())
RESULT_MS = 8000


@contextlib.asynccontextmanager
async def bot_with_page(settings, agent=None):
    async with running(settings, agent) as service, serve(make_app(service)) as url:
        yield service, url


async def test_a_game_is_watched_under_the_bots_own_name_and_then_reviewed(page, server_url, tmp_path):
    agent = make_agent("forewarn:iterations=40,worlds=1", workers=0, seed=1)
    settings = settings_for(tmp_path, server_url, play__start_timer=True)
    async with bot_with_page(settings, agent) as (service, url), foe_on(server_url) as foe:
        await page.goto(url)
        await expect(page.get_by_text("No game is running")).to_be_visible()
        battle = await challenge(foe, service)
        await expect(page.locator("h1")).to_have_text(f"Against {foe.name}")
        await expect(page.locator(".side.own h3")).to_have_text(service.name)
        await expect(page.locator(".foe .bench .unseen")).to_have_count(5)
        await expect(page.locator(".candidates .chosen")).to_contain_text("%")
        await expect(page.locator(".belief h4")).to_have_text(["Moves", "Item", "Ability", "Tera type"])

        foe.send(NASTY, battle.room)
        foe.send("/choose default", battle.room)
        chat = page.locator(".log .chat", has_text=f"{foe.name}:")
        await expect(chat).to_have_text(f"{foe.name}: {NASTY}")
        await expect(page.locator(".board")).to_contain_text(
            re.compile(rf"{service.name}\u2019s clock \d:\d\d")
        )
        await assert_fits(page)
        await forfeit(foe, service)
        await expect(page.locator(".log .result")).to_have_text(f"{service.name} won.")
        assert not await page.locator("main img").count()
        await page.locator("main").get_by_role("link", name="Review").click()
        await expect(page).to_have_url(re.compile("#/review/game/1"))
        await expect(page.locator("h1")).to_have_text(f"{service.name} against {foe.name}")


async def test_live_tells_of_a_cut_and_a_pause_and_shows_both_again_after_a_restart(
    page, server_url, tmp_path
):
    state = page.locator("main header .chip").first
    async with FaultyProxy(server_url) as proxy, foe_on(server_url) as foe:
        settings = settings_for(tmp_path, proxy.url, play__start_timer=True)
        async with bot_with_page(settings) as (service, url):
            battle = await challenge(foe, service)
            await page.goto(url)
            await expect(state).to_have_text("Live")
            proxy.refusing = True
            proxy.cut()
            await expect(state).to_have_text("Offline")
            await expect(page.get_by_role("alert")).to_contain_text("cut off from Showdown")
            service.pause(True)
            proxy.refusing = False
            await expect(state).to_have_text("Paused")
            await eventually(lambda: battle.timer_on)
        await expect(state).to_have_text("No answer")

        # Its choice for this turn has been made, so the new process has no decision to learn its team from.
        async with bot_with_page(settings) as (service, url):
            await page.goto(url)
            await expect(state).to_have_text("Paused")
            await expect(page.locator(".own .bench li:not(.unseen)")).to_have_count(6)
            await expect(page.locator(".board header")).to_contain_text(re.compile("Timer on|clock"))
            await forfeit(foe, service)


async def test_the_bot_is_paused_and_stopped_and_only_a_real_stop_is_called_one(page, server_url, tmp_path):
    async with foe_on(server_url) as foe, bot_with_page(settings_for(tmp_path, server_url)) as (service, url):
        await page.goto(f"{url}/#/operation")
        await expect(tile(page, "Connection")).to_have_text("Online")
        await button(page, "Pause").click()
        await eventually(lambda: service.paused)
        foe.send(f"/challenge {service.name}, gen9randombattle")
        await expect(page.get_by_role("cell", name=foe.name)).to_be_visible()
        await assert_fits(page)
        await button(page, "Resume").click()
        await eventually(lambda: service.tally.running)
        await button(page, "Stop after these games").click()
        await expect(page.get_by_role("alert")).to_contain_text("Stopping:")

        await page.route("**/api/operation", lambda route: route.abort())
        await expect(page.get_by_role("alert")).to_contain_text("does not answer")
        await expect(tile(page, "Connection")).to_have_text("No answer")
        # No poll gets through from here on, as when the bot exits between two of them.
        await forfeit(foe, service)
        await service.task
    await expect(page.get_by_role("alert")).to_have_text("The bot has stopped.")
    await expect(page.locator(".tiles .value")).to_contain_text(["Stopped", "0 of 1", "1\u20130"])


async def test_a_rejected_team_and_a_full_disk_are_shown(page, server_url, tmp_path):
    team = tmp_path / "Uber.txt"
    team.write_text("Mewtwo\n- Psychic\n")
    ladder = {"ladder__enabled": True, "ladder__formats": ["gen1ou"], "teams__gen1ou": team}
    async with bot_with_page(settings_for(tmp_path, server_url, **ladder)) as (service, url):
        await page.goto(f"{url}/#/operation")
        row = page.locator(".card", has_text="Teams set aside").locator("tbody tr")
        await expect(row).to_contain_text(re.compile("Uber.*Gen 1 OU.*Mewtwo"))
        await expect(page.get_by_role("alert")).to_contain_text("Gen 1 OU is no longer played")
        await assert_fits(page)
        service.writer._store.database.execute("PRAGMA max_page_count = 1")
        service.writer.save_game(game(), "a long log" * 10_000)
        await expect(page.get_by_role("alert").first).to_contain_text("the disk is full")


@pytest.mark.parametrize("together", [True, False], ids=["in one message", "apart"])
async def test_a_result_stays_to_be_read_and_then_the_next_game_comes(page, store, together):
    feed = LiveFeed()
    first, second = (
        game(n, format="gen1ou", opponent=name, result=None) for n, name in enumerate(("Bob", "Cy"))
    )
    feed.publish(Began(first))
    await page.clock.install(time=0)
    async with serve_store(store, feed=feed) as url:
        await page.goto(url)
        await expect(page.locator("h1")).to_have_text("Against Bob")
        await page.clock.pause_at(3600)
        feed.publish(Closed(replace(first, result="win")))
        if not together:
            await expect(page.locator("main header .chip").first).to_have_text("Won")
        feed.publish(Began(second))
        await expect(button(page, "Cy")).to_be_visible()
        await page.clock.run_for(RESULT_MS - 100)
        await expect(page.locator("h1")).to_have_text("Against Bob")
        await page.clock.run_for(200)
        await expect(page.locator("h1")).to_have_text("Against Cy")
        await expect(button(page, "Bob")).to_be_hidden()


async def test_beliefs_follow_the_board_and_review_opens_that_very_game(page, store):
    feed, record = LiveFeed(), game(2, format="gen1ou", result=None)
    second_turn, replacement = LINES.index("|t:|3"), LINES.index("|t:|4")
    store_game(store, started_at=5, battle=record.battle)
    feed.publish(Began(record))
    feed.publish(Heard(record.battle, LINES[:second_turn], None))
    feed.publish(Decided(record.battle, decision(turn=2, step=3, details=details("Tauros", "a clue"))))
    async with serve_store(store, feed=feed) as url:
        await page.goto(url)
        await expect(page.locator(".belief")).to_contain_text("In play")
        feed.publish(Heard(record.battle, LINES[second_turn:replacement], None))
        await expect(page.locator(".belief")).to_have_count(0)

        feed.publish(Closed(replace(record, result="win")))
        await expect(page.locator("main header .chip").first).to_have_text("Won")
        # The store hears of it late, and an older game has the same battle id.
        store_game(store, started_at=record.started_at, battle=record.battle)
        await expect(page.locator("main").get_by_role("link", name="Review")).to_have_attribute(
            "href", "#/review/game/2"
        )
