import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from bot.client.local import install
from bot.errors import ForewarnError

WORKING_NPM = """
const fs = require("fs");
fs.appendFileSync("../runs", "x");
fs.mkdirSync("node_modules/pokemon-showdown/dist/sim", {recursive: true});
fs.writeFileSync("node_modules/pokemon-showdown/dist/sim/index.js", "");
"""
FAILING_NPM = WORKING_NPM + "console.error('npm error code ENOTFOUND'); process.exit(1);"


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv(install.CACHE_VARIABLE, str(tmp_path / "cache"))
    monkeypatch.setattr(install, "NPM", tmp_path / "npm.js")
    return tmp_path / "cache"


def test_callers_at_the_same_time_install_it_once(cache, capsys):
    install.NPM.write_text(WORKING_NPM)
    with ThreadPoolExecutor(3) as pool:
        folders = set(pool.map(lambda _: install.showdown_dir(), range(3)))
    assert folders == {cache / "showdown-0.11.11" / "node_modules" / "pokemon-showdown"}
    assert (cache / "runs").read_text() == "x"
    assert "Installing Pokémon Showdown 0.11.11" in capsys.readouterr().err


def test_a_failed_install_names_the_cause_and_is_not_taken_for_a_finished_one(cache):
    install.NPM.write_text(FAILING_NPM)
    with pytest.raises(ForewarnError, match=r"ENOTFOUND.*network"):
        install.showdown_dir()
    assert not [path for path in cache.iterdir() if path.is_dir()]
    install.NPM.write_text(WORKING_NPM)
    assert install.showdown_dir().is_dir()
    assert (cache / "runs").read_text() == "xx"


def test_a_cache_that_cannot_be_made_says_which_variable_moves_it(cache):
    cache.write_text("a file")
    with pytest.raises(ForewarnError, match=install.CACHE_VARIABLE):
        install.showdown_dir()


def test_the_lock_file_pins_every_package_by_hash_and_names_no_registry():
    lock = json.loads(Path(install.__file__).with_name("showdown").joinpath("package-lock.json").read_bytes())
    packages = {name: entry for name, entry in lock["packages"].items() if name}
    assert packages["node_modules/pokemon-showdown"]["version"] == install.SHOWDOWN_VERSION
    assert all("integrity" in entry and "resolved" not in entry for entry in packages.values())
