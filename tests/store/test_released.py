"""A store and a configuration that the first release wrote still give the answers that it gave."""

import gzip
import json
import shutil

import pytest

from bot.app.service.config import load_settings
from bot.app.store.schema import MIGRATIONS
from bot.app.store.store import Store
from tests.store.helpers import RELEASED, released_store
from tests.web.helpers import answer, api

ANSWERS = json.loads(gzip.decompress((RELEASED / "answers.json.gz").read_bytes()))


@pytest.fixture(params=["as found", "migrated"])
def config(tmp_path, request):
    path = released_store(tmp_path)
    if request.param == "migrated":
        with Store(path, create=True) as store:
            assert store.database.execute("PRAGMA user_version").fetchone()[0] == len(MIGRATIONS)
    return shutil.copy(RELEASED / "forewarn.toml", tmp_path)


def keys(value, above=""):
    """Such as `.games[].id`."""
    if isinstance(value, dict):
        return {path for key, each in value.items() for path in keys(each, f"{above}.{key}")} | {above}
    if isinstance(value, list):
        return {path for each in value for path in keys(each, f"{above}[]")} | {above}
    return {above}


def without_additions(new, old):
    if isinstance(old, dict):
        return {key: without_additions(new[key], each) for key, each in old.items()}
    if isinstance(old, list):
        return [without_additions(*pair) for pair in zip(new, old, strict=True)]
    return new


def test_stats_and_export(cli, config, tmp_path):
    stats = json.loads(cli("stats", "--json", "--config", config).out)
    assert without_additions(stats, ANSWERS["stats"]) == ANSWERS["stats"]
    assert "4 games" in cli("export", tmp_path / "out", "--config", config).out
    for name in ("games.csv", "decisions.csv"):
        assert (tmp_path / "out" / name).read_text(encoding="utf-8-sig") == ANSWERS[name]
    assert len(list((tmp_path / "out" / "replays").iterdir())) == 4


async def test_every_route_that_reads_keeps_its_keys_and_the_records_their_values(config, tmp_path):
    old = {route: answered for route, answered in ANSWERS.items() if route.startswith("/api/")}
    async with api(load_settings(tmp_path / "forewarn.toml").store.path) as session:
        new = {route: await answer(session.get(route)) for route in old}
    for route in old:
        assert keys(old[route]) - keys(new[route]) == set(), route
    for route in ("/api/games?account=forewarn", "/api/stats?account=forewarn"):
        assert without_additions(new[route], old[route]) == old[route]
    for route in ("/api/games/1", "/api/games/2"):
        chances = [[frame["chance"] for frame in review[route]["frames"]] for review in (old, new)]
        assert chances[0] == chances[1]
    assert set(old["/api/about"]["formats"]) <= set(new["/api/about"]["formats"])
