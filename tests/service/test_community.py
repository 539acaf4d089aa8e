"""What the members and the owner of a small server do with the bot."""

import asyncio
import contextlib

import pytest

from bot.app.service.service import open_service
from bot.client.showdown.client import Client
from bot.client.showdown.login import Account
from bot.client.showdown.visit import visit
from bot.errors import ForewarnError
from engine.formats import FORMATS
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
)
from tests.showdown.helpers import FirstChoice, eventually

pytestmark = pytest.mark.asyncio(loop_scope="module")
IN_LOBBY = {"community__rooms": ["Lobby"], "community__tournaments": True}


async def answer_to(foe, service, text):
    """All that the bot says to one message, which is followed by a second that ends the answer."""
    foe.private_messages.clear()
    foe.send(f"/pm {service.name}, {text}")
    foe.send(f"/pm {service.name}, help")
    await foe.until(lambda: sum("I am Forewarn" in each for each in foe.private_messages) > (text == "help"))
    said = [
        each.partition("|[bot] ")[2] for each in foe.private_messages if each[1:].startswith(service.name)
    ]
    return " ".join(said[:-1])


async def test_commands_by_private_message(server, tmp_path):
    settings = settings_for(
        tmp_path, server.url, challenges__formats=["all"], play__greeting="Hi, {user}! {x}"
    )
    async with running(settings) as service, foe_on(server.url) as foe:
        assert "I give no advice" in await answer_to(foe, service, "help")
        formats = await answer_to(foe, service, ".Formats")
        assert formats.startswith(f"I play {len(FORMATS)} singles formats of gens 1, 2, 3, 4, 5, 6, 7, 8, 9.")
        newest = ", ".join(it for it in FORMATS if it.startswith("gen9"))
        assert (await answer_to(foe, service, "formats Gen 9")).startswith(f"I play {newest}.")
        assert await answer_to(foe, service, "record") == "We have not finished a game yet."
        assert "I am a bot" in await answer_to(foe, service, "what should I click?")
        assert await answer_to(foe, service, "please?") == ""
        assert await answer_to(foe, service, "[bot] formats") == ""
        game = await challenge(foe, service)
        await foe.until(lambda: game.chat)
        assert game.chat == [f"[bot] Hi, {foe.name}! {{x}}"]
        await forfeit(foe, service)
        await eventually(lambda: not service.writer.backlog)
        assert await answer_to(foe, service, "my record") == "Against me you have won 0, lost 1 and tied 0."


async def test_a_members_level_is_theirs_alone_and_outlives_a_restart(server, tmp_path):
    settings, full_strength = settings_for(tmp_path, server.url), FirstChoice()
    async with foe_on(server.url) as novice, foe_on(server.url) as veteran:
        async with running(settings) as service:
            assert "my level is full" in await answer_to(novice, service, "level impossible")
            assert "my level is beginner" in await answer_to(novice, service, "level Beginner")
        async with running(settings, full_strength) as service:
            game = await challenge(novice, service)
            assert "my level is full" in await answer_to(novice, service, "level full")
            await play_to_turn(novice, game, 3)
            await forfeit(novice, service)
            assert not full_strength.asked
            assert service.client.counters.fallbacks == 0
            for foe in (veteran, novice):
                await challenge(foe, service)
                await forfeit(foe, service)
    assert [game.agent for game in stored_games(settings)] == ["level:beginner", "forewarn", "forewarn"]


async def test_more_than_five_games_where_the_server_has_no_limits(server, tmp_path):
    async with (
        running(settings_for(tmp_path, server.url, play__max_games=7)) as service,
        foe_on(server.url) as foe,
    ):
        for _ in range(7):
            await challenge(foe, service)
        assert service.status()["running_games"] == 7
    with pytest.raises(ForewarnError, match="allows 5 games at once"):
        async with open_service(settings_for(tmp_path, server.url, play__max_games=7, throttle=True)):
            pass


async def test_only_its_registered_account_can_take_the_administrators_name(server):
    with pytest.raises(ForewarnError, match="authentication token"):
        await visit(Account(server.url, "O W N E R"))
    async with login_server(server, user_type=1) as (url, _):
        with pytest.raises(ForewarnError, match="must be a registered account"):
            await visit(Account(server.url, "Owner", PASSWORD, url))


@contextlib.asynccontextmanager
async def owner_in_lobby(server):
    """Gives a function that says something there, and all the lines that the owner has seen."""
    seen = []
    async with login_server(server) as (url, _):
        account = Account(server.url, "Owner", PASSWORD, url)
        owner = Client(account, FirstChoice(), [], think_ms=1, start_timer=False, give_up_seconds=0)
        owner.connection.keep_alive = (None, None)
        owner.chat_rooms.receive = lambda room, lines: seen.extend(lines)
        task = asyncio.create_task(owner.run())
        await owner.until(lambda: owner.ready)
    owner.chat_rooms.sit_in(["lobby"])
    try:
        yield lambda text: owner.outbox.put(text, "lobby"), seen
    finally:
        owner.outbox.put("/tour end", "lobby")
        await owner.sync()
        task.cancel()


async def test_the_administrator_cannot_run_code(server):
    async with owner_in_lobby(server) as (say, seen):
        say("/eval 6 * 7")
        await eventually(lambda: any("console access" in line for line in seen))


@pytest.mark.parametrize("generator", ["elimination", "roundrobin, 2, 2"], ids=["one game", "two games"])
async def test_a_rooms_tournament_is_played_to_its_end(server, tmp_path, generator):
    settings = settings_for(tmp_path, server.url, challenges__formats=["gen9ou"], **IN_LOBBY)
    team = load_teams(None, "gen9ou")[0]
    async with owner_in_lobby(server) as (say, seen), foe_on(server.url) as foe, running(settings) as service:
        say(f"/tour create gen9ou, {generator}")
        say("/tour rules -Pikachu")
        await eventually(lambda: f"|tournament|join|{service.name}" in seen)
        foe.send(f"/utm {team.packed}")
        foe.send("/join lobby")
        foe.send("/tour join", "lobby")
        await eventually(lambda: f"|tournament|join|{foe.name}" in seen)
        seen.clear()
        say("/tour start")
        while not any(line.startswith("|tournament|end|") for line in seen):
            # Whichever of these is not the foe's part is refused or ignored.
            foe.send(f"/tour challenge {service.name}", "lobby")
            foe.send("/tour acceptchallenge", "lobby")
            await asyncio.sleep(0.1)
            if foe.running and foe.running[0].room in service.tally.running:
                await play_to_turn(foe, foe.running[0], 2)
                await forfeit(foe, service)
    played = [(game.source, game.result, game.notes, bool(game.team)) for game in stored_games(settings)]
    assert played == [("tournament", "win", {"rules": "-Pikachu"}, True)] * (2 if "2" in generator else 1)


async def test_it_leaves_a_tournament_that_it_cannot_play_or_stay_for(server, tmp_path):
    async with (
        owner_in_lobby(server) as (say, seen),
        running(settings_for(tmp_path, server.url, **IN_LOBBY)) as service,
    ):

        async def expect(text):
            await eventually(lambda: any(text in line for line in seen))
            seen.clear()

        for command in (f"/tour create {FORMAT}, elimination", "/tour rules Inverse Mod"):
            say(command)
            await expect(
                'cannot simulate the rule "Inverse Mod"' if "rules" in command else f"|join|{service.name}"
            )
        say("/tour end")
        say(f"/tour create {FORMAT}, elimination")
        await expect(f"|tournament|join|{service.name}")
        service.finish()
        await expect(f"|tournament|leave|{service.name}")
        await service.task
