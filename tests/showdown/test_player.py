import asyncio

import pytest
from poke_env import AccountConfiguration, ServerConfiguration, ShowdownServerConfiguration, cross_evaluate
from poke_env.player import Player, RandomPlayer

from bot.play import decider
from forewarn import ForewarnError, ForewarnPlayer
from tests.showdown.helpers import PATIENCE, FirstChoice, fresh_name


@pytest.fixture
async def seat(server_url):
    """Makes players on the shared server, and disconnects them afterwards."""
    players = []

    def make(kind=ForewarnPlayer, name=None, **options):
        options.setdefault("server_configuration", ServerConfiguration(server_url, ""))
        options.setdefault("battle_format", "gen9randombattle")
        # poke-env never recovers from a time-out, which a busy machine could cause.
        options |= {"ping_timeout": None, "open_timeout": None}
        if kind is ForewarnPlayer:
            options.setdefault("agent", FirstChoice())
        players.append(
            kind(account_configuration=AccountConfiguration(name or fresh_name(), None), **options)
        )
        return players[-1]

    yield make
    for player in players:
        await player.ps_client.stop_listening()


async def test_battle_against_fills_poke_envs_own_tallies(seat, tmp_path, monkeypatch):
    monkeypatch.setattr("bot.client.showdown.player.is_loopback", lambda url: False)
    heard = []
    ours = seat(
        on_decision=lambda observation, decision: heard.append(observation.turn), save_replays=str(tmp_path)
    )
    theirs = seat(RandomPlayer)
    await asyncio.wait_for(ours.battle_against(theirs, n_battles=2), PATIENCE)
    assert isinstance(ours, Player)
    assert ours.n_finished_battles == theirs.n_finished_battles == 2
    assert (ours.n_won_battles, ours.n_lost_battles) == (theirs.n_lost_battles, theirs.n_won_battles)
    assert (ours.fallbacks, ours.invalid_choices, ours.timeouts) == (0, 0, 0)
    assert set(heard) >= set(range(1, max(battle.turn for battle in theirs.battles.values())))
    assert all(len(battle.team) == 6 for battle in ours.battles.values())
    assert [page.read_text("utf-8").count("I am a bot") for page in tmp_path.glob("*.html")] == [1, 1]


async def test_cross_evaluate_with_us_on_either_side_of_the_challenge(seat):
    players = [seat(agent="random"), seat(RandomPlayer), seat()]
    table = await asyncio.wait_for(cross_evaluate(players, n_challenges=1), PATIENCE)
    rates = [rate for row in table.values() for rate in row.values() if rate is not None]
    assert len(rates) == 6
    assert set(rates) <= {0, 1}
    assert 2 <= sum(rates) <= 3


async def test_ladder_with_a_shipped_team(seat):
    players = [seat(battle_format="gen9ou"), seat(battle_format="gen9ou", agent="random")]
    await asyncio.wait_for(asyncio.gather(*(player.ladder(1) for player in players)), PATIENCE)
    assert [player.n_finished_battles for player in players] == [1, 1]
    assert [player.fallbacks + player.invalid_choices for player in players] == [0, 0]


async def test_a_series_counts_as_one_challenge(seat):
    players = [seat(battle_format="gen91v1@@@Best of = 3", agent="max-damage") for _ in "ab"]
    await asyncio.wait_for(players[0].battle_against(players[1], n_battles=1), PATIENCE)
    assert players[0].n_finished_battles == players[1].n_finished_battles
    assert players[0].n_finished_battles in (2, 3)
    assert [player.invalid_choices for player in players] == [0, 0]


async def test_an_unrated_ladder_ends_after_its_games(seat):
    players = [seat(battle_format="gen9unratedrandombattle") for _ in "ab"]
    await asyncio.wait_for(asyncio.gather(*(player.ladder(1) for player in players)), PATIENCE)
    assert [player.n_finished_battles for player in players] == [1, 1]


async def test_a_taken_name_raises_instead_of_hanging(seat):
    first = seat(RandomPlayer)
    await first.ps_client.wait_for_login(wait_for=60)
    with pytest.raises(ForewarnError, match="already using the name"):
        await seat(name=first.username).ladder(1)


async def test_the_public_ladder_needs_a_registered_bot(seat):
    player = seat(server_configuration=ShowdownServerConfiguration, start_listening=False)
    with pytest.raises(ForewarnError, match="registered_bot=True"):
        await player.ladder(1)


async def test_the_priors_are_unpacked_before_the_player_logs_in(seat, monkeypatch):
    unpacked = []
    monkeypatch.setattr(decider, "warm_up", lambda prior: unpacked.append(prior.format.id))
    await seat(battle_format="gen1ou").ps_client.wait_for_login(wait_for=60)
    assert unpacked == ["gen1ou"]


async def test_a_gen_1_team_needs_no_evs_and_a_misspelt_one_is_our_error(seat):
    players = [seat(battle_format="gen1ou", team="Tauros\n- Body Slam\n") for _ in "ab"]
    await asyncio.wait_for(players[0].battle_against(players[1]), PATIENCE)
    assert players[0].n_finished_battles == 1
    players[0].update_team("Tauros\n- Body Slma\n")
    with pytest.raises(ForewarnError, match="did you mean Body Slam"):
        await asyncio.wait_for(players[0].ladder(1), PATIENCE)
