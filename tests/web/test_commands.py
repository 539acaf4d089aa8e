import asyncio
import json
import os
import re
import shlex
import signal
import subprocess
import sys
import urllib.request
from pathlib import Path

import aiohttp
import psutil
import pytest

from bot.app.web.guard import TOKEN_VARIABLE
from tests.web.helpers import api, store_game
from tests.web.playing import choose, start, watch


@pytest.mark.skipif(sys.platform == "win32", reason="it sends SIGINT")
def test_play_opens_a_browser_on_the_page_and_stops_on_ctrl_c(store, tmp_path, eventually):
    store_game(store)
    opened = tmp_path / "opened"
    note = "import pathlib, sys; pathlib.Path(sys.argv[1]).write_text(sys.argv[2])"
    environment = {**os.environ, "BROWSER": f"{shlex.join([sys.executable, '-c', note, str(opened)])} %s"}
    command = [sys.executable, "-m", "forewarn", "play", "--port", "0", "--store", store]
    root = Path(__file__).parents[2]
    with subprocess.Popen(command, cwd=root, env=environment, stdout=subprocess.PIPE, text=True) as process:
        try:
            url = re.search(r"http://127\.0\.0\.1:\d+", process.stdout.readline())[0]
            assert eventually(lambda: opened.exists() and opened.read_text()) == f"{url}/#/play"
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
                f"{url}/api/games"
            ) as games:
                assert json.load(games)["total"] == 1
        finally:
            process.send_signal(signal.SIGINT)
    assert process.returncode == 0


@pytest.mark.skipif(sys.platform == "win32", reason="it sends SIGINT")
async def test_play_obeys_the_workers_in_the_environment_and_survives_a_kill(store, all_ended, eventually):
    command = [sys.executable, "-m", "forewarn", "play", "--no-open", "--port", "0", "--store", store]
    options = {"cwd": Path(__file__).parents[2], "env": {**os.environ, "FOREWARN_PLAY__WORKERS": "3"}}
    process = await asyncio.create_subprocess_exec(*command, **options, stdout=subprocess.PIPE)
    try:
        url = re.search(r"http://127\.0\.0\.1:\d+", (await process.stdout.readline()).decode())[0]
        async with aiohttp.ClientSession(url) as session:
            path = await start(session, format="gen1randombattle", agent="forewarn", think_ms=1)
            before = await choose(session, path, await watch(session, path))
        children = psutil.Process(process.pid).children()
        assert len([it for it in children if "agents.worker" in " ".join(it.cmdline())]) == 3
    finally:
        process.kill()
        await process.wait()
    eventually(lambda: all_ended(children))
    async with api(store, workers=1) as session:
        assert (await watch(session, path))["log"] == before["log"]


@pytest.mark.parametrize(
    ("args", "token", "cause"),
    [
        (["--host", "0.0.0.0"], "", TOKEN_VARIABLE),
        ([], "short", "16 characters"),
        (["--store", "no-such.db"], "", "no-such.db"),
        (["--arena", "no-such.json"], "", "no-such.json"),
        (["--arena", __file__], "", "not an arena report"),
    ],
)
def test_web_refuses_to_start_with_one_line(cli, monkeypatch, args, token, cause):
    monkeypatch.setenv(TOKEN_VARIABLE, token)
    ran = cli("web", *args)
    assert (ran.status, ran.err.count("\n")) == (1, 1)
    assert cause in ran.err
