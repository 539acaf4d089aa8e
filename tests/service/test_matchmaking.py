import asyncio

import pytest

from bot.app.service import ladder
from bot.app.service.matchmaker import Invitation
from bot.app.store.store import Store
from bot.errors import ForewarnError
from sets_db.teams import load_teams
from tests.service.helpers import FORMAT, challenge, foe_on, forfeit, running, settings_for, stored_games
from tests.showdown.helpers import eventually


async def told(foe, text):
    await foe.until(lambda: any(text in message for message in foe.private_messages))


async def test_a_whole_rated_game_is_recorded(server_url, tmp_path):
    settings = settings_for(
        tmp_path,
        server_url,
        ladder__enabled=True,
        ladder__games=1,
        challenges__enabled=False,
        play__max_games=3,
        play__start_timer=True,
        play__greeting="/forfeit\n/forfeit",
        play__sign_off="Good game.",
    )
    async with running(settings) as service, foe_on(server_url) as foe:
        foe.resume()
        foe.send(f"/search {FORMAT}")
        await service.task
        (seen,) = foe.games.values()
        assert "[bot] /forfeit /forfeit" in seen.chat
        assert seen.timer_on
    with Store(settings.store.path) as store:
        (game,) = store.games()
        log, decisions = store.log(game.id), store.decisions(game.id)
    assert game.result == ("win" if seen.winner == service.name else "loss")
    assert (game.source, game.opponent, game.turns, game.ending) == ("ladder", foe.name, seen.turn, "normal")
    assert game.rating_before == 1000
    assert f"{service.name}'s rating: 1000 &rarr; <strong>{game.rating_after}<" in log
    assert {each.turn for each in decisions} >= set(range(1, game.turns))
    first = decisions[0]
    assert first.details["request"]["rqid"] == first.rqid
    assert first.details["candidates"] == [{"label": first.choice, "share": 1.0, "value": 0.5}]
    assert set(first.details["beliefs"]) >= {"pokemon", "unseen"}
    for decision in decisions:
        so_far = "|t:|".join(log.split("|t:|")[: decision.step + 1])
        assert so_far.count("\n|turn|") == decision.turn


async def test_refusals_say_what_is_accepted(server_url, tmp_path):
    async with foe_on(server_url) as friend, foe_on(server_url) as stranger, foe_on(server_url) as pest:
        keys = {"challenges__allow": [friend.name.upper(), pest.name], "challenges__block": [pest.name]}
        async with running(settings_for(tmp_path, server_url, **keys)) as service:
            pest.send(f"/challenge {service.name}, {FORMAT}")
            await told(pest, "rejected the challenge")
            stranger.send(f"/challenge {service.name}, {FORMAT}")
            await told(stranger, "[bot] Sorry, I only play the people on my list.")
            friend.send(f"/challenge {service.name}, {FORMAT}@@@Inverse Mod")
            await told(friend, f"I only play {FORMAT}, with no custom rules")
            await challenge(friend, service)
            assert not pest.games
            assert not any("[bot]" in message for message in pest.private_messages)


async def test_the_queue_a_cancelled_challenge_and_the_cap_for_each_user(server_url, tmp_path):
    settings = settings_for(
        tmp_path, server_url, challenges__queue=2, challenges__per_user_per_hour=1, play__sign_off="Thanks."
    )
    async with (
        running(settings) as service,
        foe_on(server_url) as first,
        foe_on(server_url) as fickle,
        foe_on(server_url) as patient,
        foe_on(server_url) as late,
    ):
        await challenge(first, service)
        for foe, answer in ((fickle, "number 1"), (patient, "number 2"), (late, "queue is full")):
            foe.send(f"/challenge {service.name}, {FORMAT}")
            await told(foe, answer)
        fickle.send(f"/cancelchallenge {service.name}")
        await eventually(lambda: len(service.matchmaker.desk.queue) == 1)
        await forfeit(first, service)
        await patient.until(lambda: patient.games)
        first.send(f"/challenge {service.name}, {FORMAT}")
        await told(first, "limit for each person is 1 an hour")
        assert not fickle.games
    with Store(settings.store.path) as store:
        assert [game.opponent for game in store.games()] == [patient.name, first.name]


async def test_one_user_cannot_take_every_seat(server_url, tmp_path):
    async with (
        running(
            settings_for(tmp_path, server_url, play__max_games=2, challenges__per_user_at_once=1)
        ) as service,
        foe_on(server_url) as greedy,
        foe_on(server_url) as other,
    ):
        await challenge(greedy, service)
        greedy.send(f"/challenge {service.name}, {FORMAT}")
        await told(greedy, "number 1")
        await challenge(other, service)
        assert len(greedy.games) == 1


async def test_a_challenger_goes_before_the_ladder_which_then_goes_on(server_url, tmp_path):
    settings = settings_for(tmp_path, server_url, ladder__enabled=True, ladder__formats=["gen8randombattle"])
    async with running(settings) as service, foe_on(server_url) as foe:
        await eventually(lambda: service.client.searching)
        await challenge(foe, service)
        assert not service.client.searching
        await forfeit(foe, service)
        foe.send("/search gen8randombattle")
        await forfeit(foe, service)
    assert [(game.source, game.format, game.result, game.ending) for game in stored_games(settings)] == [
        ("challenge", FORMAT, "win", "forfeit"),
        ("ladder", "gen8randombattle", "win", "forfeit"),
    ]


async def test_an_empty_ladder_makes_way_and_a_reached_rating_is_remembered(
    server_url, tmp_path, monkeypatch
):
    monkeypatch.setattr(ladder, "SEARCH_PATIENCE", 0.0)
    keys = {"ladder__enabled": True, "challenges__enabled": False, "ladder__stop_at_rating": 1001}
    settings = settings_for(tmp_path, server_url, ladder__formats=["gen8randombattle", FORMAT], **keys)
    async with foe_on(server_url) as foe:
        foe.send(f"/search {FORMAT}")
        await foe.until(lambda: foe.searching)
        async with running(settings) as service:
            await forfeit(foe, service)
    async with running(settings_for(tmp_path, server_url, username=settings.username, **keys)) as service:
        await service.task
        assert not service.client.searches_opened


async def test_teams_take_turns_and_are_recorded(server_url, tmp_path):
    settings = settings_for(tmp_path, server_url, challenges__formats=["gen9ou"], challenges__games=2)
    teams = load_teams(None, "gen9ou")
    async with running(settings) as service, foe_on(server_url) as foe:
        foe.send(f"/utm {teams[0].packed}")
        for _ in range(2):
            await challenge(foe, service, "gen9ou")
            await forfeit(foe, service)
        await service.task
    assert [(game.team, game.packed_team) for game in stored_games(settings)] == [
        (team.name, team.packed) for team in teams[:2]
    ]


async def test_a_rejected_team_ends_the_run_with_the_servers_reason(server_url, tmp_path):
    team = tmp_path / "team.txt"
    team.write_text("Mewtwo\nAbility: Pressure\nEVs: 252 Spe\n- Psychic\n")
    keys = {"ladder__enabled": True, "ladder__formats": ["gen9ou"], "teams__gen9ou": team}
    async with running(settings_for(tmp_path, server_url, **keys)) as service:
        with pytest.raises(ForewarnError, match=r"team was rejected.*Mewtwo"):
            await service.task


async def test_challenging_someone(server_url, tmp_path):
    settings = settings_for(tmp_path, server_url, challenges__enabled=False)
    async with (
        foe_on(server_url) as foe,
        running(settings, invitation=Invitation(foe.name, FORMAT, 2)) as service,
    ):
        await told(foe, f"/challenge {FORMAT}")
        foe.private_messages.clear()
        foe.send(f"/accept {service.name}")
        await foe.until(lambda: foe.running)
        foe.send("/forfeit", foe.running[0].room)
        await told(foe, f"/challenge {FORMAT}")
        foe.send(f"/reject {service.name}")
        with pytest.raises(ForewarnError, match=f"{foe.name} declined"):
            await service.task
    assert [game.result for game in stored_games(settings)] == ["win"]


async def test_challenging_someone_who_is_away(server_url, tmp_path):
    settings = settings_for(tmp_path, server_url, challenges__enabled=False)
    async with running(settings, invitation=Invitation("Nobody Here", FORMAT, 1)) as service:
        with pytest.raises(ForewarnError, match=r"cannot challenge Nobody Here.*not found"):
            await service.task


async def test_finishing_sees_the_game_out_and_turns_the_queue_away(server_url, tmp_path):
    async with (
        running(settings_for(tmp_path, server_url)) as service,
        foe_on(server_url) as playing,
        foe_on(server_url) as waiting,
    ):
        await challenge(playing, service)
        waiting.send(f"/challenge {service.name}, {FORMAT}")
        await told(waiting, "number 1")
        service.finish()
        await told(waiting, "not taking challenges")
        await asyncio.sleep(0.1)
        assert not service.task.done()
        await forfeit(playing, service)
        await service.task


async def test_a_pause_cancels_the_search_and_queues_challengers(server_url, tmp_path):
    settings = settings_for(tmp_path, server_url, ladder__enabled=True, ladder__formats=["gen8randombattle"])
    async with running(settings) as service, foe_on(server_url) as foe:
        await eventually(lambda: service.client.searching)
        service.pause(True)
        await eventually(lambda: not service.client.searching)
        foe.send(f"/challenge {service.name}, {FORMAT}")
        await told(foe, "number 1")
        assert not foe.games
        service.pause(False)
        await foe.until(lambda: foe.games)


async def test_one_process_to_an_account(server_url, tmp_path):
    settings = settings_for(tmp_path, server_url)
    async with running(settings):
        with pytest.raises(ForewarnError, match="another Forewarn is already playing"):
            async with running(settings):
                pass
