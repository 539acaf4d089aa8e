from pathlib import Path

import pytest

from bot.client.local.bridge import Bridge
from sets_db.cache import CACHE_VARIABLE


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv(CACHE_VARIABLE, str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture(scope="package")
def showdown():
    """Showdown's own generator, validator and team writers, by name."""
    with Bridge(Path(__file__).with_name("showdown.js")) as bridge:
        yield lambda ask, **details: bridge.call({"ask": ask, **details})["answer"]
