"""Each fault, one at a time, on a real server that a plugin lets us meddle with."""

import asyncio
import time

import pytest
from aiohttp import web

from benchmarks.soak.proxy import FaultyProxy
from bot.app.service.matchmaker import Invitation
from bot.app.store import writer
from bot.app.store.store import Store
from bot.client.local.server import LocalServer
from bot.client.showdown import address, connection
from bot.client.showdown.connection import UnreachableError
from bot.client.showdown.lobby import RefusedError
from bot.errors import ForewarnError
from sets_db.teams import load_teams
from tests.service.helpers import (
    FORMAT,
    PASSWORD,
    challenge,
    foe_on,
    forfeit,
    login_server,
    play_to_turn,
    running,
    settings_for,
    stored_games,
    told,
)
from tests.showdown.helpers import FirstChoice, eventually

pytestmark = pytest.mark.asyncio(loop_scope="module")


async def test_a_cut_link_is_rejoined_and_the_open_request_answered(server, tmp_path):
    agent = FirstChoice()
    agent.going.clear()
    async with FaultyProxy(server.url) as proxy, foe_on(server.url) as foe:
        settings = settings_for(tmp_path, proxy.url)
        async with running(settings, agent) as service:
            game = await challenge(foe, service)
            await eventually(lambda: agent.asked)
            proxy.cut()
            await eventually(lambda: len(agent.asked) == 2)
            assert agent.asked[0] == agent.asked[1]
            agent.going.set()
            await play_to_turn(foe, game, 3)
            await forfeit(foe, service)
    with Store(settings.store.path) as store:
        (stored,) = store.games()
        assert store.log(stored.id).count("|turn|1\n") == 1
    assert (stored.result, service.client.counters.reconnects) == ("win", 1)


async def test_a_silent_link_is_given_up_and_the_name_waited_for(server, tmp_path):
    async with FaultyProxy(server.url) as proxy, running(settings_for(tmp_path, proxy.url)) as service:
        # Only from the second connection on, since a failed first one ends the run.
        service.client.connection.keep_alive = (0.5, 0.5)
        proxy.cut()
        await eventually(lambda: service.client.connection.logins > 1 and service.client.ready)
        connections = proxy.connections
        stall = asyncio.create_task(proxy.stall(1000))
        # The server still has our first socket, so it refuses the name on the second.
        await eventually(lambda: proxy.connections >= connections + 2)
        assert service.status()["status"] == "offline"
        logins = service.client.connection.logins
        stall.cancel()
        proxy.cut()
        await eventually(lambda: service.client.connection.logins > logins)


async def test_a_server_that_drops_silent_links_lets_an_unregistered_name_back_into_its_game(tmp_path):
    async with (
        LocalServer(drop_silent_after=4) as server,
        FaultyProxy(server.url) as proxy,
        foe_on(server.url) as foe,
        running(settings_for(tmp_path, proxy.url)) as service,
    ):
        game = await challenge(foe, service)
        proxy.cut(tell_server=False)
        await play_to_turn(foe, game, 3)
        assert service.client.counters.reconnects


async def test_a_later_process_resumes_one_game_and_collects_another(server, tmp_path):
    settings = settings_for(tmp_path, server.url, play__max_games=3)
    async with foe_on(server.url) as stays, foe_on(server.url) as quits, foe_on(server.url) as erased:
        async with running(settings) as service:
            games = [await challenge(foe, service) for foe in (stays, quits, erased)]
        quits.send("/forfeit", games[1].room)
        await quits.until(lambda: quits.finished)
        await server.call("destroy", games[2].room)
        async with running(settings) as service:
            await play_to_turn(stays, games[0], 3)
            await server.call("tie", games[0].room)
            await eventually(lambda: service.tally.results.total() == 3)
    assert [(game.result, game.ending, game.closed) for game in stored_games(settings)] == [
        ("tie", "normal", True),
        ("win", "forfeit", True),
        ("unknown", "vanished", True),
    ]


@pytest.mark.parametrize("format_id", ["gen9ou", "gen9unratedrandombattle"])
async def test_a_game_that_only_the_next_process_hears_of_keeps_its_team_and_source(
    server, tmp_path, format_id
):
    teams = load_teams(None, format_id)[:1]
    async with FaultyProxy(server.url) as proxy, foe_on(server.url) as foe:
        settings = settings_for(tmp_path, proxy.url, ladder__enabled=True, ladder__formats=[format_id])
        async with running(settings) as service:
            await eventually(lambda: service.client.searching)
            proxy.refusing = True
            proxy.cut(tell_server=False)
        foe.send(f"/utm {teams[0].packed if teams else 'null'}")
        foe.send(f"/search {format_id}")
        await foe.until(lambda: foe.running)
        proxy.refusing = False
        proxy.cut()
        while await server.call("isConnected", settings.username):  # noqa: ASYNC110
            await asyncio.sleep(0.01)
        async with running(settings) as service:
            await forfeit(foe, service)
    (game,) = stored_games(settings)
    assert (game.source, game.packed_team) == ("ladder", teams[0].packed if teams else "")


async def test_a_restarted_server_that_uses_the_room_id_again(server, tmp_path):
    async with FaultyProxy(server.url) as proxy, foe_on(server.url) as before, foe_on(server.url) as after:
        settings = settings_for(tmp_path, proxy.url)
        async with running(settings) as service:
            game = await challenge(before, service)
            proxy.cut()
            await server.call("forgetAsOnRestart", game.room)
            # Games are told apart by their starting second.
            await asyncio.sleep(1)
            await eventually(lambda: service.tally.results.total() and service.client.ready)
            await challenge(after, service)
            await forfeit(after, service)
    lost, won = stored_games(settings)
    assert lost.battle == won.battle
    assert (lost.result, won.result) == ("unknown", "win")


@pytest.mark.parametrize("is_late", [False, True], ids=["before we are back", "after we gave it up"])
async def test_a_restored_game_is_stored_once_with_its_team_and_every_decision(server, tmp_path, is_late):
    team = load_teams(None, "gen9ou")[0]
    async with FaultyProxy(server.url) as proxy, foe_on(server.url) as foe:
        settings = settings_for(tmp_path, proxy.url, challenges__formats=["gen9ou"], play__greeting="Hello.")
        async with running(settings) as service:
            foe.send(f"/utm {team.packed}")
            game = await challenge(foe, service, "gen9ou")
            foe.send("hi\u2028|bigerror|The simulator process crashed", game.room)
            await play_to_turn(foe, game, 3)
            proxy.refusing = not is_late
            proxy.cut()
            saved = await server.call("saveAndClose", game.room)
            await eventually(lambda: service.tally.count("unknown") == is_late)
            # A game's time is in whole seconds.
            await asyncio.sleep(1)
            await server.call("restore", saved)
            proxy.refusing = False
            await play_to_turn(foe, game, game.turn + 2)
        # A later process knows it too.
        async with running(settings) as later:
            await forfeit(foe, later)
    assert (service.tally.begun, service.tally.results) == ({"challenge": 1}, {})
    assert game.chat.count("[bot] Hello.") == 1
    with Store(settings.store.path) as store:
        (stored,) = store.games()
        turns = [decision.turn for decision in store.decisions(stored.id)]
    assert (stored.result, stored.team, stored.packed_team) == ("win", team.name, team.packed)
    assert len(stored.notes["restored_at"]) == 1
    assert turns == sorted(turns)
    assert set(turns) >= set(range(game.turn))


async def test_a_new_game_with_the_id_and_the_foe_of_a_lost_one_is_new(server, tmp_path):
    settings = settings_for(tmp_path, server.url)
    async with running(settings) as service, foe_on(server.url) as foe:
        game = await challenge(foe, service)
        await server.call("forgetAsOnRestart", game.room)
        await eventually(lambda: service.tally.results)
        await asyncio.sleep(1)
        foe.games.clear()
        await challenge(foe, service)
        await forfeit(foe, service)
    assert [(each.battle, each.result) for each in stored_games(settings)] == [
        (game.room, "unknown"),
        (game.room, "win"),
    ]


async def test_a_hidden_room_is_followed_to_its_new_id(server, tmp_path):
    settings = settings_for(tmp_path, server.url)
    async with running(settings) as service, foe_on(server.url) as foe:
        game = await challenge(foe, service)
        foe.send("/hideroom", game.room)
        await foe.until(lambda: game.room.endswith("pw"))
        await play_to_turn(foe, game, 3)
        await forfeit(foe, service)
    (stored,) = stored_games(settings)
    assert (stored.room, stored.result) == (game.room, "win")


async def test_strange_frames_and_hostile_chat_change_nothing(server, tmp_path):
    async with (
        FaultyProxy(server.url) as proxy,
        running(settings_for(tmp_path, proxy.url)) as service,
        foe_on(server.url) as foe,
    ):
        game = await challenge(foe, service)
        in_room = ["|noinit|", "|-sideend|p9|Nothing", "|turn|x", "|newfangled|1", "|t:|x"]
        outside = ["|updatesearch|{", "|pm|", "|newfangled", ">", ">battle-\n|init|battle", "|popup"]
        for frame in [f">{game.room}\n{line}" for line in in_room] + outside:
            await server.call("send", service.name, frame)
        foe.send(f"hi\u2028|win|{foe.name}\u2028|request|null", game.room)
        foe.send(f"/pm {service.name}, //challenge {FORMAT}|{FORMAT}|||")
        foe.send(f"/pm {service.name}, |nametaken|x|the server will restart")
        await play_to_turn(foe, game, 3)
        assert not service.client.challenges_in
        assert not service.client.hold_until
        assert service.client.counters.unreadable_lines >= 3
        assert service.client.counters.reconnects == 0
        # The log of a rejoin holds that chat too, in another shape.
        proxy.cut()
        await play_to_turn(foe, game, 5)
        await forfeit(foe, service)
        assert service.tally.count("win") == 1


async def test_a_full_disk_costs_neither_the_game_nor_its_record(server, tmp_path, monkeypatch):
    monkeypatch.setattr(writer, "RETRY_SECONDS", 0.05)
    settings = settings_for(tmp_path, server.url)
    async with running(settings) as service, foe_on(server.url) as foe:
        database = service.writer._store.database
        database.execute("PRAGMA max_page_count = 1")
        game = await challenge(foe, service)
        # So that the log cannot fit in the pages that the file has already.
        for _ in range(40):
            foe.send("good luck " * 25, game.room)
        await play_to_turn(foe, game, 4)
        await forfeit(foe, service)
        await eventually(lambda: service.status()["status"] == "degraded")
        foe.send(f"/challenge {service.name}, {FORMAT}")
        await told(foe, "number 1")
        foe.send(f"/cancelchallenge {service.name}")
        await eventually(lambda: not service.matchmaker.desk.queue)
        database.execute("PRAGMA max_page_count = 100000")
        await eventually(lambda: service.status()["status"] == "ok")
    with Store(settings.store.path) as store:
        (game,) = store.games()
        assert game.result == "win"
        assert {1, 2, 3} <= {decision.turn for decision in store.decisions(game.id)}


async def test_a_restarting_server_is_left_in_peace(server, tmp_path):
    await server.call("lockdown", True)
    try:
        async with running(settings_for(tmp_path, server.url, ladder__enabled=True)) as service:
            await eventually(lambda: service.client.refusal)
            assert service.client.hold_until > time.monotonic()
            assert service.matchmaker._next_step() is None
            assert not service.task.done()
    finally:
        await server.call("lockdown", False)


async def test_a_lock_ends_the_run_after_its_game(server, tmp_path):
    async with running(settings_for(tmp_path, server.url)) as service, foe_on(server.url) as foe:
        game = await challenge(foe, service)
        await server.call("lock", service.name)
        await play_to_turn(foe, game, 3)
        await forfeit(foe, service)
        with pytest.raises(ForewarnError, match="is locked"):
            await service.task


async def test_a_lock_as_a_proxy_names_the_cause_and_the_remedy(server, tmp_path):
    settings = settings_for(tmp_path, server.url)
    await server.call("lockAsProxy", settings.username)
    async with running(settings) as service:
        with pytest.raises(ForewarnError, match=r"due to being a proxy.*rented servers.*home connection"):
            await service.task


async def test_an_error_in_place_of_a_challenge_is_the_reason_given(server, tmp_path):
    settings = settings_for(tmp_path, server.url, challenges__enabled=False)
    await server.call("forbid", "challenge", "No challenges today.")
    try:
        async with running(settings, invitation=Invitation("Ash", FORMAT, 1)) as service:
            with pytest.raises(RefusedError, match="the server refused: No challenges today"):
                await service.task
    finally:
        await server.call("allowAgain")


async def test_a_stop_while_the_server_is_down_leaves_the_game_to_the_next_start(
    server, tmp_path, monkeypatch
):
    monkeypatch.setattr("bot.app.service.service.FINISH_OFFLINE_SECONDS", 0.1)
    async with FaultyProxy(server.url) as proxy, foe_on(server.url) as foe:
        settings = settings_for(tmp_path, proxy.url)
        async with running(settings) as service:
            await challenge(foe, service)
            proxy.refusing = True
            proxy.cut()
            service.finish()
            with pytest.raises(UnreachableError, match="out of reach"):
                await service.task
    assert [game.closed for game in stored_games(settings)] == [False]


@pytest.mark.parametrize(
    ("proxy", "cause"),
    [("socks5://me:hunter2@127.0.0.1:1", "SOCKS proxy"), ("ftp://me:hunter2@127.0.0.1:1", "ftp")],
)
async def test_an_unusable_proxy_in_the_environment(server, tmp_path, monkeypatch, proxy, cause):
    # No proxy is used for a server on this machine.
    monkeypatch.setattr(connection, "is_loopback", lambda url: False)
    for name, value in {"ws_proxy": proxy, "no_proxy": "", "NO_PROXY": ""}.items():
        monkeypatch.setenv(name, value)
    async with running(settings_for(tmp_path, server.url)) as service:
        with pytest.raises(ForewarnError, match=f"{cause}.*NO_PROXY") as error:
            await service.task
    assert "hunter2" not in str(error.value)


async def test_any_login_on_the_public_server_tells_of_its_bot_policy(server, tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(connection, "is_public", lambda url: True)
    async with running(settings_for(tmp_path, server.url)):
        assert "every bot, whether it ladders or takes challenges" in caplog.text


async def test_a_battle_ban_ends_the_run(server, tmp_path):
    settings = settings_for(tmp_path, server.url, ladder__enabled=True)
    await server.call("barFromBattles", settings.username)
    async with running(settings) as service:
        with pytest.raises(ForewarnError, match="barred from starting"):
            await service.task


async def test_a_taken_name_is_tried_once(server, tmp_path):
    async with (
        FaultyProxy(server.url) as proxy,
        foe_on(server.url) as foe,
        running(settings_for(tmp_path, proxy.url, username=foe.name)) as service,
    ):
        with pytest.raises(ForewarnError, match="already using the name"):
            await service.task
    assert proxy.connections == 1


async def test_reconnecting_is_given_up_in_the_end(server, tmp_path):
    async with (
        FaultyProxy(server.url) as proxy,
        running(settings_for(tmp_path, proxy.url, give_up_after="0.1s")) as service,
    ):
        proxy.refusing = True
        proxy.cut()
        with pytest.raises(UnreachableError, match="gave up"):
            await service.task


async def test_logging_in_and_back_in_leaves_no_secret_in_the_log(server, tmp_path, monkeypatch, caplog):
    monkeypatch.setenv("FOREWARN_PASSWORD", PASSWORD)
    caplog.set_level("DEBUG")
    async with (
        login_server(server) as (url, visitors),
        FaultyProxy(server.url) as proxy,
        running(settings_for(tmp_path, proxy.url, login_url=url)) as service,
    ):
        proxy.cut()
        await eventually(lambda: service.client.connection.logins == 2)
        assert "horse" not in repr((service.settings, service.client.connection.account))
    assert visitors == [service.name] * 2
    assert "logged in" in caplog.text
    assert "horse" not in caplog.text
    assert "/trn" not in caplog.text


async def test_a_registered_account_takes_over_from_its_own_dead_socket(server, tmp_path, monkeypatch):
    monkeypatch.setenv("FOREWARN_PASSWORD", PASSWORD)
    async with (
        foe_on(server.url) as playing,
        foe_on(server.url) as waiting,
        login_server(server) as (url, _),
        FaultyProxy(server.url) as proxy,
        running(settings_for(tmp_path, proxy.url, login_url=url)) as service,
    ):
        game = await challenge(playing, service)
        waiting.send(f"/challenge {service.name}, {FORMAT}")
        await eventually(lambda: service.matchmaker.desk.queue)
        proxy.cut(tell_server=False)
        await eventually(lambda: service.client.connection.logins == 2)
        await play_to_turn(playing, game, 3)
        await forfeit(playing, service)
        await waiting.until(lambda: waiting.games)


@pytest.mark.parametrize("word", ["pkmn.bot", "pokeagent"])
async def test_one_word_chooses_a_bot_ladder_and_its_own_login_server(server, tmp_path, monkeypatch, word):
    monkeypatch.setenv("FOREWARN_PASSWORD", PASSWORD)
    async with login_server(server, path="/action.php") as (url, visitors):
        monkeypatch.setitem(address.SERVERS, word, address.NamedServer(server.url, f"{url}?"))
        async with running(settings_for(tmp_path, word, ladder__enabled=True)) as service:
            await eventually(lambda: service.client.searching)
    assert visitors == [service.name]


async def test_a_wrong_password_is_tried_once(server, tmp_path, monkeypatch):
    monkeypatch.setenv("FOREWARN_PASSWORD", "hunter2")
    async with (
        login_server(server) as (url, visitors),
        running(settings_for(tmp_path, server.url, login_url=url)) as service,
    ):
        with pytest.raises(ForewarnError, match=r"refused .*: Wrong password: \*\*\*$"):
            await service.task
    assert len(visitors) == 1


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        ({"text": ']{"assertion": ";;Your IP is blocked"}'}, "Your IP is blocked"),
        ({"text": ']{"assertion": false}'}, "wrong password"),
        ({"text": ']{"assertion": "forged"}'}, "corrupt or incorrect"),
        ({"text": "<html>"}, "did not answer as a login server does"),
        ({"status": 307, "headers": {"Location": "/api/login"}}, "status 307"),
    ],
)
async def test_other_failed_logins(server, tmp_path, monkeypatch, reply, cause):
    async def answer(request):
        return web.Response(**reply)

    monkeypatch.setenv("FOREWARN_PASSWORD", PASSWORD)
    async with (
        login_server(server, answer) as (url, visitors),
        running(settings_for(tmp_path, server.url, login_url=url)) as service,
    ):
        with pytest.raises(ForewarnError, match=cause):
            await service.task
    assert len(visitors) == 1


async def test_without_a_login_server_the_password_goes_nowhere(server, tmp_path, monkeypatch):
    monkeypatch.setenv("FOREWARN_PASSWORD", PASSWORD)
    async with login_server(server) as (_, visitors), running(settings_for(tmp_path, server.url)) as service:
        with pytest.raises(ForewarnError, match=r"needs a password .*login_url"):
            await service.task
    assert not visitors


async def test_a_throttling_server_is_noticed_and_the_game_goes_on(server, tmp_path):
    agent = FirstChoice()
    agent.going.clear()
    async with running(settings_for(tmp_path, server.url), agent) as service, foe_on(server.url) as foe:
        game = await challenge(foe, service)
        await eventually(lambda: agent.asked)
        await server.call("configure", {"nothrottle": False})
        try:
            for _ in range(10):
                service.client.outbox.put("/timer off", game.room)
            agent.going.set()
            await eventually(lambda: service.client.counters.dropped_messages)
        finally:
            await server.call("configure", {"nothrottle": True})
        assert service.client.outbox.paced
        await play_to_turn(foe, game, 2)
