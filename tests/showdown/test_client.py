"""The client, given frames that a local server does not send."""

import random

import pytest
from websockets.asyncio.server import serve

from bot.client.showdown.client import Client
from bot.client.showdown.connection import UnreachableError
from bot.client.showdown.login import Account
from bot.client.showdown.protocol import split_frame
from bot.client.showdown.visit import visit
from tests.mutations import mutate_text
from tests.showdown.helpers import FirstChoice
from tests.showdown.test_battle import OPENING, ROOM


def offline_client():
    account = Account("ws://127.0.0.1:1", "Me")
    return Client(account, FirstChoice(), [], think_ms=1, start_timer=False, give_up_seconds=0)


async def test_an_invitation_into_a_running_battle_is_no_challenge():
    client = offline_client()
    invitation = "|pm| Ann| Me|/challenge gen9ou||You're invited to join a battle (with Bob)||"
    client.received("", [invitation, "|pm| Cy| Me|/challenge gen9ou|gen9ou|||"])
    assert list(client.challenges_in) == ["cy"]
    assert client.outbox.take() == "|/reject ann"


async def test_a_server_that_turns_us_away_is_quoted():
    async def turn_away(socket):
        await socket.send("|popup||modal|PS is under heavy load and cannot accommodate your connection.")

    async with serve(turn_away, "127.0.0.1", 0) as server:
        with pytest.raises(UnreachableError, match="under heavy load"):
            await visit(Account(f"ws://127.0.0.1:{server.sockets[0].getsockname()[1]}", "Me"))


async def test_damaged_frames_raise_nothing_and_leave_figures_that_can_be_stored():
    in_room = [
        "\n".join(OPENING),
        "|rated|\n|player|p1|Me|1|1200\n|turn|2",
        "|inactive|Time left: 150 sec this turn | 150 sec total | 60 sec grace",
        f"|noinit|rename|{ROOM}-abcpw|Title",
        "|raw|Me's rating: 1000 &rarr; <strong>1045</strong>",
    ]
    frames = [
        '|updatesearch|{"searching":[],"games":{"battle-gen9ou-5":"x"}}',
        "|pm| Foe| Me|/challenge gen9ou|gen9ou|||",
        "|popup||html|<b>Hello</b>",
        *(f">{ROOM}\n{text}" for text in in_room),
    ]
    rng, figures = random.Random(1), []
    for _ in range(300):
        client = offline_client()
        for frame in frames:
            client.received(*split_frame(mutate_text(frame, rng) if rng.random() < 0.5 else frame))
        for facts in (battle.transcript for battle in client.rooms.battles):
            figures += [facts.turn, facts.started_at, facts.rating_before or 0, facts.rating_after or 0]
        client.disconnected()
    assert len(figures) > 400
    assert 0 <= min(figures) <= max(figures) < 2**63
