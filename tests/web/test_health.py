import socket

import aiohttp
import pytest
from aiohttp import web
from prometheus_client.parser import text_string_to_metric_families

from benchmarks.soak.proxy import FaultyProxy
from bot.app.service.settings import WebSettings
from bot.app.web.app import make_app, serving
from bot.errors import ForewarnError
from tests.service.helpers import FORMAT, challenge, foe_on, forfeit, running, settings_for
from tests.showdown.helpers import eventually


async def test_health_and_metrics_follow_the_bot(server_url, tmp_path):
    async with (
        FaultyProxy(server_url) as proxy,
        running(settings_for(tmp_path, proxy.url)) as service,
        serving(make_app(service), WebSettings(port=0)) as url,
        aiohttp.ClientSession(url) as session,
        foe_on(server_url) as foe,
    ):
        assert url.startswith("http://127.0.0.1:")
        await challenge(foe, service)
        health = await (await session.get("/healthz", raise_for_status=True)).json()
        assert (health["status"], health["running_games"]) == ("ok", 1)

        await eventually(lambda: service.client.counters.decisions)
        await forfeit(foe, service)
        families = text_string_to_metric_families(await (await session.get("/metrics")).text())
        figures = {(each.name, *each.labels.values()): each.value for one in families for each in one.samples}
        assert figures["forewarn_games_total", FORMAT, "win"] == 1
        assert (figures["forewarn_decisions_total",], figures["forewarn_online",]) == (1, 1)

        proxy.refusing = True
        proxy.cut()
        await eventually(lambda: not service.client.connection.online)
        assert (await session.get("/healthz")).status == 503


async def test_only_the_default_port_is_swapped_when_it_is_in_use():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        async with serving(web.Application(), WebSettings.model_construct(set(), port=port)) as url:
            assert not url.endswith(f":{port}")
        with pytest.raises(ForewarnError, match=rf"{port}: .*in use.*web\.port"):
            async with serving(web.Application(), WebSettings(port=port)):
                pass
