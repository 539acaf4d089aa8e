"""Fixtures for the whole suite."""

import asyncio
import logging
import os
import random
import threading
import time
from dataclasses import dataclass
from pathlib import Path

import psutil
import pytest

from bot.app.cli.app import run
from bot.client.local import install
from bot.client.local.server import LocalServer
from bot.lab.verify.traces import Showdown
from bot.play.belief.observer import Observer
from bot.play.tracker.request import legal_choices, parse_request
from engine.build import new_battle
from engine.chance import Chance
from engine.formats import get_format
from engine.search.playout import random_choice
from engine.terms import Winner
from sets_db.priors import builtin_prior

SHARED = Path(__file__).resolve().parents[2] / "shared"
_KEPT_VARIABLES = {install.CACHE_VARIABLE, "FOREWARN_ENGINE"}
_FOLDER_VARIABLES = (
    *(f"XDG_{kind}_HOME" for kind in ("CACHE", "CONFIG", "DATA", "STATE")),
    *(f"WIN_PD_OVERRIDE_{kind}" for kind in ("APPDATA", "LOCAL_APPDATA")),
)


@pytest.fixture(scope="session", autouse=True)
def _own_folders(tmp_path_factory):
    """Keep tests and their children from the user's folders and settings. Only Showdown's code is shared."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(install.CACHE_VARIABLE, str(install.cache_dir()))
        for name in [name for name in os.environ if name.startswith("FOREWARN_")]:
            if name not in _KEPT_VARIABLES:
                patch.delenv(name)
        for name in _FOLDER_VARIABLES:
            patch.setenv(name, str(tmp_path_factory.mktemp("user")))
        yield


@pytest.fixture(scope="session")
def showdown_dir():
    return install.showdown_dir()


@pytest.fixture(scope="session")
def showdown():
    with Showdown() as simulator:
        yield simulator


@pytest.fixture(scope="session")
def decisions():
    """Each observation and its choices, as one side of a recorded battle meets them."""

    def follow(trace, side=0):
        format = get_format(trace.format)
        observer = Observer(format, "test", None if format.random_teams else trace.teams[side])
        for step in trace.steps:
            for line in step.views[side].lines:
                observer.feed(line)
            request = parse_request(step.views[side].request)
            if request and not request.wait:
                yield observer.observe(request), legal_choices(request, format)

    return follow


@pytest.fixture(scope="session")
def shared_data():
    if not (SHARED / "data").is_dir():
        pytest.skip("the public test data is not at ../shared/data")
    return SHARED / "data"


@pytest.fixture(scope="session")
def server_url():
    """One unthrottled server for all tests, so each must log in under names of its own."""
    loop = asyncio.new_event_loop()
    thread = threading.Thread(target=loop.run_forever, daemon=True)
    thread.start()
    server = LocalServer()
    asyncio.run_coroutine_threadsafe(server.__aenter__(), loop).result()
    yield server.url
    asyncio.run_coroutine_threadsafe(server.__aexit__(), loop).result()
    loop.call_soon_threadsafe(loop.stop)
    thread.join()
    loop.close()


@pytest.fixture
async def local_server():
    """A server for this test alone."""
    async with LocalServer() as server:
        yield server


@dataclass
class Ran:
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys):
    """`cli("arena", "random", "random")` runs a command in this process."""

    def run_command(*args):
        capsys.readouterr()
        status = run([str(arg) for arg in args])
        return Ran(status, *capsys.readouterr())

    # Commands point the root logger at this test's streams.
    root = logging.getLogger()
    handlers, level = root.handlers[:], root.level
    yield run_command
    root.handlers[:] = handlers
    root.setLevel(level)


@pytest.fixture
def eventually():
    """`eventually(condition)` waits for it, for long enough that a loaded machine does not matter."""

    def wait(condition, seconds=300):
        deadline = time.monotonic() + seconds
        while not (value := condition()):
            assert time.monotonic() < deadline, "it did not happen in time"
            time.sleep(0.05)
        return value

    return wait


@pytest.fixture
def all_ended():
    """`all_ended(processes)` takes psutil processes, and counts one that nobody has reaped as ended."""

    def ended(process):
        try:
            return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return lambda processes: all(map(ended, processes))


@pytest.fixture(scope="session")
def states():
    """The states of a battle of random choices between likely teams. It is one object, moving on."""

    def play(format_id, seed):
        rng, prior, chance = random.Random(seed), builtin_prior(format_id), Chance(seed)
        teams = [
            [rng.choice(prior.sets_for(it)).set for it in prior.sample_teammates([], 6, rng)] for _ in "ab"
        ]
        battle = new_battle(format_id, *teams, chance)
        while battle.winner == Winner.UNDECIDED:
            yield battle
            battle.step(random_choice(battle.legal(0), chance), random_choice(battle.legal(1), chance))

    return play
