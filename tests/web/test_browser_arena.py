"""Arena reports in real Chromium."""

import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.async_api import expect

from tests.store.helpers import RELEASED
from tests.web.helpers import assert_fits, serve_store

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    """One real `--sprt` match in both forms. The outside program plays one game and crashes in the other."""
    folder = tmp_path_factory.mktemp("reports")
    (folder / "manners").write_text("play crash")
    program = [sys.executable, ROOT / "tests/arena/outside_program.py", "{url}", "{name}", folder / "manners"]
    players = "forewarn:iterations=5,worlds=1", f"program:Outsider={shlex.join(map(str, program))}"
    flags = ["--format", "gen1randombattle", "--games", "2", "--jobs", "1", "--sprt", "--json"]
    with (folder / "match.json").open("wb") as out:
        command = [
            sys.executable,
            "-m",
            "forewarn",
            "arena",
            *players,
            *flags,
            "--html",
            folder / "match.html",
        ]
        subprocess.run(command, stdout=out, cwd=ROOT, check=True)
    return folder


async def show(page, name):
    value = await page.locator("option", has_text=name).get_attribute("value")
    await page.locator("[name=report]").select_option(value)
    await expect(page.locator(".report h2").first).to_have_text(name)
    return (await page.locator(".report").inner_text()).replace(name, "")


async def test_one_match_shows_the_same_facts_as_json_and_as_html(page, store, reports):
    async with serve_store(store, reports=(reports,)) as url:
        await page.goto(f"{url}/#/arena")
        shown = await show(page, "match.json")
        assert await show(page, "match.html") == shown
        await assert_fits(page)
    tables = "Score of each row", "by the win chance that the player gave"
    for fact in ("SPRT: undecided", "Not counted: 1", "Gen 1 Random Battle", *tables):
        assert fact in shown


async def test_an_upload_is_named_in_the_selector_and_a_cut_off_report_in_a_message(page, store, tmp_path):
    shutil.copy(RELEASED / "arena.html", tmp_path)
    whole = (RELEASED / "arena.json").read_bytes()
    (tmp_path / "half.json").write_bytes(whole[:700])
    (tmp_path / "odd.html").write_text("<title>Forewarn arena</title><![odd]>")
    (tmp_path / "replay.html").write_text("<title>Some other page</title>")
    async with serve_store(store, reports=(tmp_path,)) as url:
        await page.goto(f"{url}/#/arena")
        await expect(page.get_by_role("alert")).to_have_count(2)
        await expect(page.get_by_text("Cannot show half.json")).to_contain_text("cut off")
        await page.locator("[type=file]").set_input_files(
            {"name": "mine.json", "mimeType": "text/plain", "buffer": whole}
        )
        await expect(page.locator("option:checked")).to_have_text("mine.json (uploaded)")
        await expect(page.locator(".report")).to_contain_text("by the win chance that the player gave")
        await assert_fits(page)
        assert "SPRT: undecided" in await show(page, "arena.html")
        await show(page, "mine.json")
