import asyncio
import threading

import pytest

from bot.app.service import ladder
from bot.app.service.matchmaker import Invitation
from bot.app.service.service import open_service
from bot.app.store.store import Store
from bot.errors import ForewarnError
from bot.play import decider
from sets_db.teams import load_teams
from tests.service.helpers import (
    FORMAT,
    challenge,
    foe_on,
    forfeit,
    play_to_turn,
    running,
    settings_for,
    stored_games,
    told,
)
from tests.showdown.helpers import FirstChoice, eventually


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
            await told(pest, "not taking challenges from you")
            stranger.send(f"/challenge {service.name}, {FORMAT}")
            await told(stranger, "[bot] Sorry, I only play the people on my list.")
            for _ in range(3):
                friend.private_messages.clear()
                friend.send(f"/challenge {service.name}, gen8randombattle")
                await told(friend, f"I only play {FORMAT}.")
            friend.send(f"/challenge {service.name}, {FORMAT}@@@VGC Timer, Inverse Mod")
            await told(friend, 'I cannot simulate the rule "Inverse Mod"')
            game = await challenge(friend, service)
            await friend.until(lambda: game.chat == ["[bot] I am a bot. Good luck!"])
            assert not pest.games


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


def team_file(folder, *species):
    abilities = {"Mewtwo": "Pressure", "Pikachu": "Static", "Raichu": "Static"}
    teams = (
        f"=== {name} ===\n{name}\nAbility: {abilities[name]}\nEVs: 252 Spe\n- Thunderbolt\n"
        for name in species
    )
    (folder / "teams.txt").write_text("\n".join(teams))
    return folder / "teams.txt"


async def test_a_rejected_team_is_set_aside_and_the_next_one_plays(server_url, tmp_path):
    keys = {"challenges__formats": ["gen9ou"], "teams__gen9ou": team_file(tmp_path, "Mewtwo", "Pikachu")}
    settings = settings_for(tmp_path, server_url, **keys)
    async with running(settings) as service, foe_on(server_url) as foe:
        foe.send(f"/utm {load_teams(None, 'gen9ou')[0].packed}")
        for _ in range(2):
            await challenge(foe, service, "gen9ou")
            await forfeit(foe, service)
    (aside,) = service.teams.set_aside
    assert (aside.format, aside.team, "Uber" in aside.reason) == ("gen9ou", "Mewtwo", True)
    assert [game.team for game in stored_games(settings)] == ["Pikachu", "Pikachu"]


async def test_with_no_team_left_only_that_format_stops_until_a_reload(server_url, tmp_path):
    keys = {"ladder__enabled": True, "ladder__formats": ["gen9ou", "gen9customgame"]}
    keys |= {"challenges__formats": ["gen9ou", FORMAT], "teams__gen9ou": team_file(tmp_path, "Mewtwo")}
    settings = settings_for(tmp_path, server_url, **keys)
    async with running(settings) as service, foe_on(server_url) as foe:
        await eventually(lambda: len(service.matchmaker.stopped_formats) == 2)
        assert "not ladderable" in service.matchmaker.stopped_formats["gen9customgame"]
        foe.send(f"/utm {load_teams(None, 'gen9ou')[0].packed}")
        foe.send(f"/challenge {service.name}, gen9ou")
        await told(foe, "cannot play gen9ou just now")
        foe.send("/utm null")
        await challenge(foe, service)
        await forfeit(foe, service)
        team_file(tmp_path, "Pikachu")
        await service.reload(settings)
        await eventually(lambda: service.client.searching == {"gen9ou"})
        assert not service.teams.set_aside


async def test_with_no_format_left_the_run_ends_with_the_servers_reason(server_url, tmp_path):
    keys = {"ladder__enabled": True, "ladder__formats": ["gen9ou"], "challenges__enabled": False}
    settings = settings_for(tmp_path, server_url, teams__gen9ou=team_file(tmp_path, "Mewtwo"), **keys)
    async with running(settings) as service:
        with pytest.raises(ForewarnError, match=r"nothing left to play; gen9ou: .*team was rejected.*Mewtwo"):
            await service.task


async def test_custom_bans_cost_no_team_its_place(server_url, tmp_path):
    keys = {"challenges__formats": ["gen9ou"], "teams__gen9ou": team_file(tmp_path, "Pikachu", "Raichu")}
    settings = settings_for(tmp_path, server_url, **keys)
    async with running(settings) as service, foe_on(server_url) as foe:
        foe.send(f"/utm {load_teams(None, 'gen9ou')[0].packed}")
        foe.send(f"/challenge {service.name}, gen9ou@@@-Pikachu,-Raichu")
        await told(foe, "no team that is legal under those rules")
        await challenge(foe, service, "gen9ou@@@-Pikachu")
    assert not service.teams.set_aside
    assert [(game.team, game.notes) for game in stored_games(settings)] == [("Raichu", {"rules": "-Pikachu"})]


async def test_games_on_an_unrated_ladder_count_as_ladder_games(server_url, tmp_path):
    unrated = "gen9unratedrandombattle"
    keys = {"ladder__enabled": True, "ladder__formats": [unrated], "ladder__games": 1}
    settings = settings_for(tmp_path, server_url, challenges__enabled=False, **keys)
    async with running(settings) as service, foe_on(server_url) as foe:
        foe.send(f"/search {unrated}")
        await forfeit(foe, service)
        await service.task
    assert [(game.source, game.rating_after) for game in stored_games(settings)] == [("ladder", None)]


async def test_a_restart_forgets_neither_a_users_games_nor_the_pause(server_url, tmp_path):
    settings = settings_for(tmp_path, server_url, challenges__per_user_per_hour=1)
    async with foe_on(server_url) as foe:
        async with running(settings) as service:
            await challenge(foe, service)
            await forfeit(foe, service)
            service.pause(True)
        async with running(settings) as service:
            assert service.paused
            service.pause(False)
            foe.send(f"/challenge {service.name}, {FORMAT}")
            await told(foe, "limit for each person is 1 an hour")
    async with open_service(settings, agent=FirstChoice()) as service:
        assert not service.paused


async def test_a_format_is_loaded_only_when_a_game_in_it_is_about_to_begin(server_url, tmp_path, monkeypatch):
    loads = []
    settings = settings_for(tmp_path, server_url, challenges__formats=["all"])
    async with foe_on(server_url) as foe:

        def note(prior):
            loads.append((prior.format.id, threading.current_thread().name, len(foe.games)))

        monkeypatch.setattr(decider, "warm_up", note)
        async with running(settings) as service:
            assert not loads
            await challenge(foe, service, "gen1randombattle")
    ((name, thread, games),) = loads
    assert (name, games) == ("gen1randombattle", 0)
    assert thread != threading.main_thread().name


@pytest.mark.parametrize("format_id", ["gen9customgame", "gen9bssregi", "gen9randombattleblitz"])
async def test_formats_with_odd_previews_and_timers(server_url, tmp_path, format_id):
    settings = settings_for(tmp_path, server_url, challenges__formats=[format_id], play__start_timer=True)
    async with running(settings) as service, foe_on(server_url) as foe:
        for team in load_teams(None, format_id)[:1]:
            foe.send(f"/utm {team.packed}")
        await play_to_turn(foe, await challenge(foe, service, format_id), 2)
        (battle,) = service.client.rooms.battles
        await eventually(lambda: battle.clock.bank)
        assert battle.clock.is_short == ("blitz" in format_id)
        assert battle.clock.refills == ("bss" not in format_id)
        await forfeit(foe, service)
    assert (service.client.counters.invalid_choices, service.client.counters.search_errors) == (0, 0)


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
