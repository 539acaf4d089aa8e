"""The Teams view in real Chromium."""

import re

from playwright.async_api import expect

from sets_db.teams import parse_teams
from tests.web.helpers import NASTY, assert_fits, button, serve_store
from tests.web.test_teams import FORMAT, RIVAL, TEAM


async def open_teams(page, url):
    await page.goto(f"{url}/#/arena")
    for name in "Live", "Teams", "Arena":
        await expect(page.get_by_role("link", name=name, exact=True)).to_be_in_viewport(ratio=0.9)
    await page.get_by_role("link", name="Teams").click()
    await page.get_by_label("Format").select_option(FORMAT.id)
    await page.get_by_text("Choose the foes").click()
    await page.get_by_label("Their teams").fill(f"=== {NASTY} ===\n{RIVAL}")


async def test_a_team_is_mended_and_tested(page, store):
    async with serve_store(store, workers=1) as url:
        await open_teams(page, url)
        await page.get_by_label("Your team").fill("Tauros\n- Body Slma")
        await button(page, "Test the team").click()
        await expect(page.get_by_role("alert")).to_contain_text("did you mean Body Slam?")
        await assert_fits(page)
        await page.get_by_label("Your team").fill(TEAM)
        await page.locator("[name=games]").select_option("10")
        await button(page, "Test the team").click()
        await expect(page.get_by_text(re.compile(r"^10 games: \d+ won"))).to_be_visible()
        await expect(page.locator(".card", has_text="Worst match-ups")).to_contain_text(NASTY)
        await expect(page.locator(".card", has_text="Each member").locator("tbody tr")).to_have_count(3)
        await assert_fits(page)
        await page.get_by_role("link", name="Back to Teams").click()
        await expect(page.locator(".team-jobs li")).to_contain_text("Ready")
        await expect(page.get_by_label("Your team")).to_have_value(TEAM)
        await page.goto(f"{url}/#/teams/gone")
        await expect(page.get_by_text("This job is no longer kept")).to_be_visible()


async def test_a_build_shows_progress_and_a_cancel_gives_its_team(page, store):
    async with serve_store(store, workers=1) as url:
        await open_teams(page, url)
        await page.get_by_label("Your team").fill("Tauros")
        await page.get_by_label("What to do").select_option("build")
        await page.get_by_label("Keep these").fill("Tauros:species, ")
        await button(page, "Improve the team").click()
        await expect(page.locator("p.progress")).to_contain_text("race games")
        await assert_fits(page)
        await page.reload()
        await button(page, "Cancel").click()
        await expect(page.get_by_role("alert")).to_contain_text("this is what it had found")
        built = await page.get_by_label("The new team").input_value()
        (team,) = parse_teams(built, FORMAT)
        assert (team.sets[0].species, len(team.sets)) == ("tauros", 3)
        await assert_fits(page)
        await button(page, "Test this team").click()
        await expect(page.get_by_label("Your team")).to_have_value(built)
        await expect(button(page, "Test the team")).to_be_visible()
