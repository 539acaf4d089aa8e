"""Best-of-three on the real server."""

from benchmarks.soak.proxy import FaultyProxy
from bot.app.service.matchmaker import Invitation
from sets_db.teams import load_teams
from tests.service.helpers import (
    FORMAT,
    challenge,
    foe_on,
    forfeit,
    running,
    settings_for,
    stored_games,
    told,
)
from tests.showdown.helpers import eventually

BEST_OF_THREE = "Best of = 3"


async def series_room(foe):
    return (await told(foe, "accepted the challenge")).split('href="/')[1].split('"')[0]


async def next_game(foe, service):
    """The server would wait 40 s for a player who does not confirm."""
    foe.send("/confirmready", await series_room(foe))
    await eventually(lambda: foe.running and foe.running[0].room in service.tally.running)


async def test_a_series_is_one_challenge_and_holds_its_seat_between_games(server_url, tmp_path):
    settings = settings_for(tmp_path, server_url, challenges__games=2, challenges__per_user_per_hour=2)
    async with running(settings) as service, foe_on(server_url) as foe, foe_on(server_url) as other:
        heard = []
        receive = service.client.rooms.series.receive
        service.client.rooms.series.receive = lambda *frame: (heard.extend(frame[2]), receive(*frame))
        await challenge(foe, service, f"{FORMAT}@@@{BEST_OF_THREE}")
        await forfeit(foe, service)
        await eventually(lambda: f"||{service.name} is ready for game 2." in heard)
        other.send(f"/challenge {service.name}, {FORMAT}")
        await told(other, "number 1")
        await next_game(foe, service)
        assert service.tally.begun == {"challenge": 1}
        assert service.tally.challenges_in_last_hour(foe.name.lower()) == 1
        await forfeit(foe, service)
        await forfeit(other, service)
        await service.task
        series = await series_room(foe)
    assert [game.notes for game in stored_games(settings)] == [
        {"rules": BEST_OF_THREE, "series": series, "series_game": 1},
        {"rules": BEST_OF_THREE, "series": series, "series_game": 2},
        {},
    ]


async def test_a_series_outlives_a_cut_and_a_restart_with_its_team(server_url, tmp_path):
    team = load_teams(None, "gen9ou")[0]
    async with FaultyProxy(server_url) as proxy, foe_on(server_url) as foe:
        settings = settings_for(tmp_path, proxy.url, challenges__formats=["gen9ou"])
        foe.send(f"/utm {team.packed}")
        async with running(settings) as service:
            game = await challenge(foe, service, "gen9ou@@@Best of = 5")
            proxy.cut()
            await forfeit(foe, service)
            await next_game(foe, service)
            game = foe.running[0]
        foe.send("/forfeit", game.room)
        await foe.until(lambda: not foe.running)
        async with running(settings) as service:
            assert len(service.client.rooms.series) == 1
            await next_game(foe, service)
            # It ends while the bot is cut off, which must free the seat all the same.
            proxy.refusing = True
            proxy.cut()
            foe.send("/forfeit", await series_room(foe))
            await foe.until(lambda: not foe.running)
            proxy.refusing = False
            await eventually(lambda: service.client.ready and not service.client.rooms)
    assert [(each.notes["series_game"], each.team, each.result) for each in stored_games(settings)] == [
        (number, team.name, "win") for number in (1, 2, 3)
    ]


async def test_challenging_someone_to_a_series(server_url, tmp_path):
    settings = settings_for(tmp_path, server_url, challenges__enabled=False)
    async with (
        foe_on(server_url) as foe,
        running(settings, invitation=Invitation(foe.name, FORMAT, 1, BEST_OF_THREE)) as service,
    ):
        await told(foe, f"/challenge {FORMAT}@@@{BEST_OF_THREE}")
        foe.send(f"/accept {service.name}")
        await forfeit(foe, service)
        await next_game(foe, service)
        await forfeit(foe, service)
        await service.task
    assert service.tally.count("win") == 2
