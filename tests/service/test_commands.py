"""The commands as a user types them."""

import asyncio
import contextlib
import json
import logging
import os
import signal
import socket
import sqlite3
import sys
from types import SimpleNamespace

import pytest

from benchmarks.soak.bot_process import BotProcess
from bot.app.cli import serve
from bot.app.store.store import Store
from engine.formats import FORMATS
from tests.service.helpers import FORMAT, foe_on, play_to_turn, told
from tests.showdown.helpers import PATIENCE, fresh_name


@pytest.fixture(autouse=True)
def _own_folder_and_log(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("FOREWARN_STORE__PATH", "games.db")
    monkeypatch.setenv("FOREWARN_WEB__PORT", "0")
    monkeypatch.setenv("FOREWARN_PLAY__AGENT", "random")
    root = logging.getLogger()
    handlers, level = root.handlers[:], root.level
    yield
    root.handlers[:] = handlers
    root.setLevel(level)


@pytest.fixture
def dead_server():
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{unheard.getsockname()[1]}"


def test_init_then_doctor(cli, server_url):
    assert cli("init").status == 0
    assert "--force" in cli("init").err
    ran = cli("doctor", "--server", server_url, "--username", fresh_name(), "--json")
    checks = {check["subject"]: check for check in json.loads(ran.out)["checks"]}
    assert ran.status == 0, ran.out
    assert checks["configuration"]["text"] == "forewarn.toml"
    with_teams = sum(not it.random_teams for it in FORMATS.values())
    assert checks["teams"]["text"].endswith(f" legal in {with_teams} formats")
    assert "logged in" in checks["server"]["text"]


def test_doctor_reports_every_fault(cli, tmp_path, dead_server):
    (tmp_path / "forewarn.toml").write_text("challenges.formats = ['gen9ou']\nteams.gen9ou = 'missing.txt'")
    ran = cli("doctor", "--server", dead_server)
    assert ran.status == 1
    assert [line.split()[1] for line in ran.out.splitlines() if line.startswith("failed")] == [
        "teams",
        "server",
    ]


async def test_ladder_plays_rated_games_that_stats_then_shows(cli, server_url):
    async with asyncio.timeout(PATIENCE), foe_on(server_url) as foe:
        flags = (
            "--games",
            2,
            "--format",
            "gen8randombattle",
            "--server",
            server_url,
            "--username",
            fresh_name(),
        )
        command = asyncio.create_task(asyncio.to_thread(cli, "ladder", *flags))
        for played in (1, 2):
            foe.send("/search gen8randombattle")
            await foe.until(lambda: foe.running)
            foe.send("/forfeit", foe.running[0].room)
            await foe.until(lambda: foe.finished == played)  # noqa: B023
        ran = await command
    assert ran.status == 0, ran.err
    assert all("event" in json.loads(line) for line in ran.err.splitlines())
    (row,) = json.loads(cli("stats", "--json").out)["by_format"]
    assert row["wins"] == 2
    assert ran.out == f"2 won, 0 lost, 0 tied; rated {row['rating']} in gen8randombattle\n"


async def test_a_search_of_an_empty_private_ladder_says_how_to_get_a_partner(cli, local_server, monkeypatch):
    said = []
    monkeypatch.setattr(serve, "_LONELY_SECONDS", 0.01)
    monkeypatch.setattr(
        serve, "log", SimpleNamespace(info=lambda _, **facts: said.append(facts), warning=print)
    )
    url = local_server.url
    advice = {
        "command": f"forewarn ladder --username Sparring --agent random --format {FORMAT} --server {url}"
    }
    async with asyncio.timeout(PATIENCE), foe_on(url) as foe:
        flags = "--games", 1, "--format", FORMAT, "--server", url
        command = asyncio.create_task(asyncio.to_thread(cli, "ladder", *flags))
        while advice not in said and not command.done():
            await asyncio.wait([command], timeout=0.05)
        foe.send(f"/search {FORMAT}")
        await foe.until(lambda: foe.running)
        foe.send("/forfeit", foe.running[0].room)
        assert (await command).status == 0
    assert said.count(advice) == 1


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (["ladder"], 75, "cannot reach the Showdown server"),
        (["ladder", "--format", "gen9doublesou"], 1, "unsupported format"),
        (["ladder", "--agent", "randon"], 1, "did you mean random"),
        (["ladder", "--team", "team.txt"], 1, "takes teams"),
        (["accept", "--format", "gen9ou", "--team", "team.txt"], 1, "team.txt"),
        (["accept", "--password-file", "secret.txt"], 1, "secret.txt: no such file"),
        (["accept", "--games", "-1"], 2, "--games"),
        (["challenge", "Foe\n/forfeit"], 2, "line break"),
        (["challenge", "Foe", "--format", "gen9ou@@@Inverse Mod"], 1, "'Inverse Mod' cannot be simulated"),
        (["run", "--config", "other.toml"], 1, "forewarn init"),
        (["run", "--store", "."], 1, "it is a folder"),
    ],
)
def test_a_mistake_gets_one_line(cli, dead_server, arguments, status, cause):
    ran = cli(*arguments, "--server", dead_server)
    assert (ran.status, ran.out, len(ran.err.splitlines())) == (status, "", 1)
    assert cause in ran.err


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send these signals to one process")
async def test_the_first_signal_waits_and_the_second_stops_and_leaves_no_process(server_url, tmp_path):
    settings = {"server": server_url, "username": fresh_name(), "ladder.enabled": False, "play.workers": 1}
    settings |= {"challenges.formats": [FORMAT], "play.think_ms": 5}
    async with asyncio.timeout(PATIENCE), BotProcess(tmp_path, settings) as bot, foe_on(server_url) as foe:
        foe.send(f"/challenge {bot.name}, {FORMAT}")
        await bot.until_logged("game began")
        assert bot.workers()
        bot.process.send_signal(signal.SIGINT)
        await bot.until_logged("finishing the running games; a second Ctrl-C or SIGTERM stops now")
        foe.resume()
        await foe.until(lambda: foe.running[0].turn >= 2)
        foe.answering = False
        assert await bot.stop() == 130
        assert await bot.orphans() == 0
        assert foe.running
        assert "Traceback" not in bot.log_tail()


@contextlib.asynccontextmanager
async def accepting(server_url, *flags, **pipes):
    """`forewarn accept` as a process, which is ready once it has answered a foe."""
    name = fresh_name()
    command = ("accept", "--server", server_url, "--username", name, "--format", FORMAT, *flags)
    process = await asyncio.create_subprocess_exec(sys.executable, "-m", "forewarn", *command, **pipes)
    try:
        async with asyncio.timeout(PATIENCE), foe_on(server_url) as foe:
            while not any("I am Forewarn" in message for message in foe.private_messages):
                foe.send(f"/pm {name}, help")
                await asyncio.sleep(0.2)
            yield process, name, foe
    finally:
        if process.returncode is None:
            process.kill()
        await process.wait()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGHUP")
async def test_sighup_reloads_in_mid_game_and_a_bad_file_changes_nothing(server_url, tmp_path):
    async def hang_up(configuration, event):
        (tmp_path / "forewarn.toml").write_text(configuration)
        process.send_signal(signal.SIGHUP)
        while (line := json.loads(await process.stderr.readline()))["event"] != event:
            pass
        return line

    async with accepting(server_url, stderr=asyncio.subprocess.PIPE) as (process, name, foe):
        foe.send(f"/challenge {name}, {FORMAT}")
        await foe.until(lambda: foe.running)
        new = f"avatar = 'red'\nchallenges.block = ['{foe.name}']"
        assert (await hang_up(new, "these changes need a restart"))["keys"] == "avatar"
        failure = await hang_up("gmes = 1", "cannot reload; the settings and teams stay as they were")
        assert "gmes is not a setting" in failure["cause"]
        await play_to_turn(foe, foe.running[0], 2)
        foe.send(f"/challenge {name}, {FORMAT}")
        await told(foe, "not taking challenges from you")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot fill a pipe without waiting")
async def test_it_plays_and_exits_while_nobody_reads_its_log(server_url):
    unread, full = os.pipe()
    os.set_blocking(full, False)
    with contextlib.suppress(BlockingIOError):
        while os.write(full, b"."):
            pass
    os.set_blocking(full, True)
    try:
        async with accepting(server_url, "--games", "1", stderr=full) as (process, name, foe):
            foe.send(f"/challenge {name}, {FORMAT}")
            await foe.until(lambda: foe.running)
            await play_to_turn(foe, foe.running[0], 2)
            foe.send("/forfeit", foe.running[0].room)
            assert await process.wait() == 0
    finally:
        os.close(unread)
        os.close(full)


async def test_games_that_could_not_be_saved_give_their_own_exit_status(cli, server_url, monkeypatch):
    def disk_is_full(*_):
        with contextlib.closing(sqlite3.connect(":memory:")) as database:
            database.executescript("PRAGMA max_page_count = 1; CREATE TABLE t (a)")

    monkeypatch.setattr(Store, "save_game", disk_is_full)
    monkeypatch.setenv("FOREWARN_GIVE_UP_AFTER", "1s")
    async with asyncio.timeout(PATIENCE), foe_on(server_url) as foe:
        flags = ("--games", 12, "--server", server_url, "--username", fresh_name())
        command = asyncio.create_task(asyncio.to_thread(cli, "challenge", foe.name, *flags))
        await told(foe, f"/challenge {FORMAT}")
        foe.send(f"/accept {flags[-1]}")
        await foe.until(lambda: foe.running)
        await play_to_turn(foe, foe.running[0], 2)
        foe.send("/forfeit", foe.running[0].room)
        ran = await command
    assert (ran.status, len(foe.games)) == (serve.UNSAVED, 1)
    assert "games not saved in games.db: 1" in ran.err.splitlines()[-1]


def test_a_tilde_that_the_shell_left_is_the_home_folder(cli, tmp_path, monkeypatch):
    home = tmp_path / "home"
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(home))
    Store(home / "games.db", create=True).close()
    assert cli("init", home).status == 0
    assert cli("stats", "--config=~/forewarn.toml").status == 0
    assert str(home / "games.db") in cli("stats", "--store=~/games.db").out
