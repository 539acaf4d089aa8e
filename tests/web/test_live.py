import select
import socket

import aiohttp

from bot.app.service.live import MOST_WAITING, Began, Heard, LiveFeed
from bot.app.web.app import make_app
from bot.app.web.routes import live
from tests.service.helpers import challenge, foe_on, running, settings_for
from tests.showdown.helpers import eventually
from tests.store.helpers import game
from tests.web.helpers import LOG, answer, api, serve

FLOOD = f"|c|Foe|{'a' * 2**20}"


def narrow_socket(address):
    made = socket.socket(*address[:3])
    made.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
    return made


async def test_a_page_that_stops_reading_holds_up_no_move(server_url, tmp_path, monkeypatch):
    # So that the page is not dropped as dead, however long the game takes.
    monkeypatch.setattr(live, "HEARTBEAT_SECONDS", 3600)
    async with (
        running(settings_for(tmp_path, server_url)) as service,
        serve(make_app(service)) as url,
        aiohttp.ClientSession(url, connector=aiohttp.TCPConnector(socket_factory=narrow_socket)) as session,
        foe_on(server_url) as foe,
    ):
        stuck = await session.ws_connect("/api/live", max_msg_size=0)
        await stuck.receive_json()
        transport = stuck._response.connection.transport
        transport.pause_reading()
        # More than every buffer on the way can hold.
        other = game(result=None)
        service.feed.publish(Began(other))
        service.feed.publish(Heard(other.battle, (FLOOD,) * 16, None))
        await eventually(lambda: select.select([transport.get_extra_info("socket")], [], [], 0)[0])

        await challenge(foe, service)
        foe.resume()
        await eventually(lambda: service.tally.results)
        assert service.client.counters.fallbacks == 0

        for _ in range(MOST_WAITING + 1):
            service.feed.publish(Heard(other.battle, (), None))
        transport.resume_reading()
        # Its backlog was dropped, which shows that the send was stuck all along.
        while not (message := await stuck.receive_json(timeout=60))["reset"]:
            assert [update["game"]["battle"] for update in message["games"]] == [other.battle]


async def test_a_late_watcher_gets_the_game_so_far_and_then_only_the_news(store):
    feed, record, lines = LiveFeed(), game(format="gen1ou", result=None), tuple(LOG.splitlines())
    second_turn = lines.index("|turn|2")
    feed.publish(Began(record))
    feed.publish(Heard(record.battle, lines[:second_turn], 150))
    async with api(store, feed=feed) as session, session.ws_connect("/api/live") as watcher:
        first = await watcher.receive_json()
        assert first == await answer(session.get("/api/live"))
        (update,) = first["games"]
        assert (update["clock"], update["board"]["own"]["boosts"]) == (150, {"spe": 2})

        feed.publish(Heard(record.battle, ("|-damage|p1a: Zapdos|nonsense", lines[second_turn]), 140))
        (update,) = (await watcher.receive_json())["games"]
        assert (update["fresh"], [entry["text"] for entry in update["log"]]) == (False, ["Turn 2"])
