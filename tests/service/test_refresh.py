"""The background refresh of sets, against a stand-in for the sites that publish them."""

import json
from datetime import timedelta

import pytest
from aiohttp import web

from bot.app.service.config import load_settings
from bot.app.service.settings import WebSettings
from bot.app.web.app import serving
from sets_db.priors import load_prior
from sets_db.sources import refresh
from tests.service.helpers import challenge, foe_on, running, settings_for
from tests.showdown.helpers import eventually

GEN1 = "gen1randombattle"
ABRA = {"abra": {"77,,noability,bide,psychic,rest,toxic": 30}}


@pytest.fixture(autouse=True)
def _own_cache(tmp_path, monkeypatch, caplog):
    monkeypatch.setenv("FOREWARN_SETS_CACHE", str(tmp_path / "sets"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    caplog.set_level("INFO")


@pytest.mark.parametrize(
    ("keys", "downloads"),
    [
        ({}, False),
        ({"sets.refresh": True}, True),
        ({"server": "pkmn.bot"}, True),
        ({"server": "public", "sets.refresh": False}, False),
    ],
)
def test_by_default_nothing_is_downloaded_for_a_server_on_this_machine(keys, downloads):
    assert load_settings(None, keys).refreshes_sets == downloads


@pytest.mark.parametrize(("is_good", "event"), [(True, "sets refreshed"), (False, "the old ones stay")])
async def test_a_game_brings_a_refresh_of_its_format(server_url, tmp_path, caplog, is_good, event):
    async def publish(request):
        return web.Response(text=json.dumps(ABRA) if is_good else "<html>")

    site = web.Application()
    site.add_routes([web.get(f"/randbats/data/full/{GEN1}.json", publish)])
    settings = settings_for(tmp_path, server_url, challenges__formats=[GEN1], sets__refresh=True)
    async with (
        serving(site, WebSettings(port=0)) as mirror,
        running(settings) as service,
        foe_on(server_url) as foe,
    ):
        service.sets.mirror = mirror
        await challenge(foe, service, GEN1)
        await eventually(lambda: event in caplog.text)
    assert (load_prior(GEN1).sets_for("Abra")[0].set.level == 77) == is_good


async def test_old_sets_are_named_when_they_are_not_refreshed(server_url, tmp_path, caplog, monkeypatch):
    monkeypatch.setattr(refresh, "data_age", lambda format: timedelta(days=40))
    async with (
        running(settings_for(tmp_path, server_url, challenges__formats=[GEN1])) as service,
        foe_on(server_url) as foe,
    ):
        await challenge(foe, service, GEN1)
        await eventually(lambda: "the sets are old" in caplog.text)
    assert f"'days': 40, 'remedy': 'forewarn sets update --format {GEN1}'" in caplog.text
