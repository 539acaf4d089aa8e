"""Play in real Chromium."""

import json
import re

from playwright.async_api import expect

from bot.app.service.settings import WebSettings
from bot.app.store.store import Store
from bot.app.web.app import make_site, serving
from bot.app.web.site import Site
from bot.client.local import install
from tests.web.helpers import assert_fits, button, serve_store
from tests.web.playing import save_game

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
SHIFTING_TEAM = """\
Ogerpon-Wellspring @ Wellspring Mask
Ability: Water Absorb
Tera Type: Water
Level: 50
- Ivy Cudgel
- U-turn
- Grassy Terrain
- Quick Attack

Sylveon @ Choice Specs
Ability: Pixilate
Tera Type: Fire
Level: 50
- Hyper Voice
- Tera Blast

Politoed @ Damp Rock
Ability: Drizzle
- Surf
"""


def choice(page, name):
    return page.locator(".choice").filter(has=page.locator(".name", has_text=name))


async def reach(page, turn):
    await expect(page.locator(".board h2")).to_have_text(f"Turn {turn}")
    await expect(page.locator(".controls h2")).to_have_text("Your move")


async def test_a_person_plays_a_whole_game(page, store):
    async with serve_store(store) as url:
        await page.goto(f"{url}/#/play")
        await page.get_by_label("Format").select_option("Gen 9 OU")
        await page.get_by_label("Your team").select_option("pasted")
        await page.get_by_label("Opponent").select_option("Hard")
        await page.get_by_label("Your experience").select_option("casual")
        await page.get_by_label("Pasted team").fill(DOOMED_TEAM.replace("Tackle", "Spore"))
        await button(page, "Start the game").click()
        await expect(page.get_by_role("alert")).to_contain_text("Spore")
        await page.get_by_label("Pasted team").fill(DOOMED_TEAM)
        await button(page, "Start the game").click()

        await choice(page, "Electrode").click()
        await expect(page.locator(".nickname")).to_have_text(NICKNAME)
        assert not await page.locator("main img, main b, .weighing, .belief").count()
        await page.reload()
        await button(page, re.compile("^Tera Ice")).click()
        review = page.get_by_role("link", name="See what it was thinking")
        step = review.or_(page.locator(".choice:enabled")).first
        while key := await step.get_attribute("aria-keyshortcuts"):
            await page.keyboard.press(key)
        await expect(page.locator(".controls h2")).to_have_text("The bot won")
        await expect(page.get_by_role("log")).to_contain_text(f"{NICKNAME} Terastallized into Ice.")

        await review.click()
        await expect(page.locator(".candidates .chosen").first).to_contain_text("Lead")
        await page.get_by_role("link", name="Play", exact=True).click()
        await expect(page.get_by_role("row", name="Casual")).to_contain_text("1\u20130")
    with Store(store) as stored:
        (played,) = stored.games()
    assert (played.source, played.result, played.ending, played.agent) == (
        "play",
        "win",
        "normal",
        "level:hard",
    )


async def test_the_buttons_tell_the_truth_stay_put_and_outlast_a_restart(page, store):
    async with serve_store(store) as url:
        await page.goto(f"{url}/#/play/{save_game(store, 'gen9customgame', SHIFTING_TEAM)}")
        await choice(page, "Ogerpon").click()
        await reach(page, 1)
        await expect(choice(page, "Ivy Cudgel")).to_contain_text(
            re.compile(r"Water · 16/16\sPP\d+\u2013\d+% · \u00d72")
        )
        for move in await page.locator(".moves .choice").all():
            await expect(move).to_be_in_viewport(ratio=1)
        await expect(page.locator(".foe .health")).to_be_in_viewport()
        await expect(page.locator(".foe .health")).to_have_text("244/244 · 100%")
        await assert_fits(page)
        if await button(page, "Details").is_visible():
            await button(page, "Details").click()
        await expect(
            choice(page, "Quick Attack").get_by_text("100%\u00a0accurate · priority\u00a0+1")
        ).to_be_visible()
        await expect(choice(page, "U-turn").get_by_text("The user then switches out.")).to_be_visible()
        if await button(page, "Details").is_visible():
            await button(page, "Details").click()

        await button(page, "About Politoed").click()
        await expect(page.get_by_role("dialog")).to_contain_text(re.compile(r"384/384.*Spe\s239.*Damp Rock"))
        await page.keyboard.press("1")
        await button(page, "Close").click()
        await button(page, "About Shuckle").click()
        await expect(page.get_by_role("dialog")).to_contain_text(
            "Speed13 to 119AbilitySturdy or Gluttony or Contrary"
        )
        await page.keyboard.press("Escape")

        place = await choice(page, "U-turn").bounding_box(), await page.evaluate("scrollY")
        await choice(page, "Grassy Terrain").click()
        await reach(page, 2)
        await expect(page.locator(".board > header")).to_contain_text("Grassy Terrain · 4 turns")
        await expect(
            page.get_by_role("log").get_by_text("The foe's Shuckle used Splash.")
        ).to_be_in_viewport()
        if page.viewport_size["width"] < 500:
            assert (await choice(page, "U-turn").bounding_box(), await page.evaluate("scrollY")) == place

        # Whatever is under a second click that comes within 200 ms, it chooses nothing.
        await choice(page, "U-turn").evaluate("""async (move) => {
            move.click();
            for (const end = performance.now() + 200; performance.now() < end;) {
                document.querySelector('.team .choice:enabled')?.click();
                await new Promise(requestAnimationFrame);
            }
        }""")
        await expect(page.locator(".controls h2")).to_have_text("Choose who comes in")
        await page.keyboard.press("7")
        await reach(page, 3)
        await expect(page.locator(".board > header")).to_contain_text("Rain · 7 turns")
        await expect(page.locator(".team .name")).to_have_text(["Ogerpon-Wellspring", "Sylveon", "Politoed"])
        await page.keyboard.press("6")
        await reach(page, 4)
        await expect(choice(page, "Hyper Voice")).to_have_attribute("data-type", "Fairy")
        await expect(choice(page, "Tera Blast")).to_have_attribute("data-type", "Fairy")
        await button(page, re.compile("^Tera Fire")).click()
        await expect(choice(page, "Tera Blast")).to_have_attribute("data-type", "Fire")

    await expect(page.locator(".controls").get_by_role("alert")).to_be_in_viewport()
    async with serving(make_site(Site(store)), WebSettings(port=int(url.rpartition(":")[2]))):
        await expect(page.get_by_role("alert")).to_have_count(0)
        await choice(page, "Tera Blast").click()
        await reach(page, 5)
        await expect(choice(page, "Tera Blast")).to_have_attribute("data-type", "Fire")
        await expect(choice(page, "Hyper Voice")).to_be_disabled()
        await expect(choice(page, "Hyper Voice").get_by_text("Locked by Choice Specs")).to_be_visible()
        await expect(page.get_by_role("log")).to_have_attribute("aria-live", "polite")


async def test_dynamax_shows_the_max_moves_and_its_turns(page, store):
    team = "Clefable\nAbility: Unaware\nLevel: 30\n- Moonblast\n- Wish"
    async with serve_store(store) as url:
        await page.goto(f"{url}/#/play/{save_game(store, 'gen8customgame', team)}")
        await choice(page, "Clefable").click()
        await button(page, "Dynamax").click()
        await expect(page.locator(".moves .name")).to_have_text(["Max Starfall", "Max Guard"])
        await expect(choice(page, "Max Starfall")).to_contain_text(re.compile(r"130\spower.*Misty Terrain"))
        await choice(page, "Max Starfall").click()
        await reach(page, 2)
        await expect(page.locator(".own .in-play")).to_contain_text("Dynamax · 2 turns")
        await expect(page.locator(".moves .name")).to_have_text(["Max Starfall", "Max Guard"])


async def test_three_are_picked_and_unfinished_games_are_listed(page, store):
    for game_id in "abc":
        save_game(store, "gen1customgame", "Mew\n- Surf", "Mew\n- Surf", game_id)
    async with serve_store(store) as url:
        await page.goto(f"{url}/#/play")
        await page.get_by_label("Format").select_option("gen9bssregi")
        await page.get_by_label("Opponent").select_option("Beginner")
        await button(page, "Start the game").click()
        team = page.locator(".team .choice")
        await expect(team).to_have_count(6)
        for place in (4, 0, 0, 1, 2):
            await expect(button(page, "Bring these 3")).to_be_disabled()
            await team.nth(place).click()
        lead = await team.nth(4).locator(".name").inner_text()
        await button(page, "Bring these 3").click()
        await reach(page, 1)
        await expect(page.locator(".own .species")).to_contain_text(lead.partition("-")[0])
        assert [await each.get_attribute("aria-keyshortcuts") for each in await team.all()] == ["6", "7", "9"]

        await page.get_by_role("link", name="Play", exact=True).click()
        await button(page, "Start the game").click()
        await expect(page.get_by_role("alert")).to_contain_text("4 games are unfinished")
        await button(page, "Forfeit").first.click()
        await expect(page.locator(".unfinished li")).to_have_count(3)
        await assert_fits(page)
        await page.get_by_role("link", name="Resume").last.click()
        await reach(page, 1)


async def test_a_paste_is_kept_and_each_of_its_mistakes_is_named(page, store):
    typos = "Pikachoo\n- Surf\n\nMew\n- Thunderbotl"
    async with serve_store(store) as url:
        await page.goto(f"{url}/#/play")
        await page.get_by_label("Format").select_option("gen9ou")
        await page.get_by_label("Your team").select_option("pasted")
        for paste, cause in [
            ("   ", "blank"),
            ("https://pokepast.es/0123456789abcdef", "link"),
            ("Mew\n- Surf\n\n" * 7, "7 Pokémon"),
            (typos, re.compile("Pikachoo.*Thunderbotl", re.DOTALL)),
        ]:
            await page.get_by_label("Pasted team").fill(paste)
            await button(page, "Start the game").click()
            await expect(page.get_by_role("alert")).to_contain_text(cause)
        for format_id in ("gen9randombattle", "gen8uu"):
            await page.get_by_label("Format").select_option(format_id)
        await expect(page.get_by_label("Pasted team")).to_be_visible()
        await page.get_by_role("link", name="History").click()
        await expect(page.get_by_text("No games yet")).to_be_visible()
        await page.get_by_role("link", name="Play", exact=True).click()
        await expect(page.get_by_label("Format")).to_have_value("gen8uu")
        await expect(page.get_by_label("Pasted team")).to_be_visible()
        await expect(page.get_by_label("Pasted team")).to_have_value(typos)


async def test_the_first_game_installs_showdown_and_a_failed_install_can_be_tried_again(
    desktop, store, tmp_path, showdown_dir, monkeypatch
):
    """No test reaches a registry, so a script that links the installed packages stands in for npm."""
    npm = tmp_path / "npm.js"
    monkeypatch.setenv(install.CACHE_VARIABLE, str(tmp_path / "cache"))
    monkeypatch.setattr(install, "NPM", npm)
    npm.write_text("console.error('npm error code ENOTFOUND'); process.exit(1);")
    async with serve_store(store) as url:
        await desktop.goto(f"{url}/#/play")
        await desktop.get_by_label("Format").select_option("gen1randombattle")
        await desktop.get_by_label("Opponent").select_option("random")
        await button(desktop, "Start the game").click()
        await expect(desktop.get_by_text("the first run needs a network connection")).to_be_visible()
        npm.write_text(
            f"require('fs').symlinkSync({json.dumps(str(showdown_dir.parent))}, 'node_modules', 'junction');"
        )
        await button(desktop, "Try again").click()
        await expect(desktop.get_by_text("it has to be installed")).to_be_visible()
        await reach(desktop, 1)
    assert install.showdown_dir().is_relative_to(tmp_path)


async def test_a_match_up_is_practised_against_a_chosen_team_and_parameters(page, store):
    async with serve_store(store) as url:
        await page.goto(f"{url}/#/play")
        await page.get_by_label("Format").select_option("gen1ou")
        await page.get_by_text("Practise a match-up").click()
        await page.get_by_label("Its team").select_option("pasted")
        await page.get_by_label("Paste for the bot").fill("Mewtwo\n- Psychic")
        await page.get_by_label("Iterations").fill("20")
        await button(page, "Start the game").click()
        await expect(page.get_by_role("alert")).to_contain_text("bot's team is not legal")
        await page.get_by_label("Paste for the bot").fill("Magikarp\n- Splash")
        await button(page, "Start the game").click()
        await expect(page.locator(".board")).to_contain_text("Magikarp")
        await page.goto(f"{url}/#/play")
        await expect(page.locator(".unfinished")).to_contain_text("forewarn:iterations=20")
        await assert_fits(page)


async def test_a_person_mega_evolves_and_uses_a_z_move(page, store):
    team = """\
Altaria @ Altarianite
Level: 50
EVs: 1 HP
- Return
- Hidden Power Fire

Gyarados @ Waterium Z
EVs: 1 HP
- Waterfall
- Rain Dance
- Dragon Dance
"""
    foe = "Shuckle\nAbility: Sturdy\nEVs: 252 HP / 252 Def\n- Withdraw"
    async with serve_store(store) as url:
        await page.goto(f"{url}/#/play/{save_game(store, 'gen7ou', team, foe)}")
        await choice(page, "Altaria").click()
        await reach(page, 1)
        await expect(choice(page, "Hidden Power Fire")).to_have_attribute("data-type", "Fire")
        await expect(choice(page, "Return")).to_have_attribute("data-type", "Normal")
        await button(page, re.compile("^Mega Evolution")).click()
        await expect(choice(page, "Return")).to_have_attribute("data-type", "Fairy")
        await choice(page, "Return").click()
        await reach(page, 2)
        await expect(page.get_by_role("log")).to_contain_text("Altaria Mega Evolved with its Altarianite.")
        await expect(button(page, re.compile("^Mega Evolution"))).to_have_count(0)

        await choice(page, "Gyarados").click()
        await reach(page, 3)
        await page.keyboard.press("t")
        await expect(choice(page, "Dragon Dance")).to_be_disabled()
        await expect(choice(page, "Z-Rain Dance")).to_contain_text("First raises the user's Speed by 1.")
        await expect(choice(page, "Hydro Vortex")).to_contain_text(re.compile(r"From Waterfall.*160\spower"))
        await assert_fits(page)
        await choice(page, "Hydro Vortex").click()
        await reach(page, 4)
        await expect(page.get_by_role("log")).to_contain_text("Gyarados used Hydro Vortex.")
        await expect(button(page, re.compile("^Z-Move"))).to_have_count(0)
