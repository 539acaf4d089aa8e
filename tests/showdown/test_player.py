import asyncio

import numpy as np
import pytest
from gymnasium.spaces import Box
from poke_env import AccountConfiguration, ServerConfiguration, ShowdownServerConfiguration, cross_evaluate
from poke_env.concurrency import handle_threaded_coroutines
from poke_env.environment import SingleAgentWrapper, SinglesEnv
from poke_env.player import ForfeitBattleOrder, Player, RandomPlayer, SingleBattleOrder

from bot.play import decider
from engine.dex import to_id
from forewarn import ForewarnError, ForewarnPlayer
from sets_db.teams import load_teams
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
        if issubclass(kind, ForewarnPlayer):
            options.setdefault("agent", FirstChoice())
        players.append(
            kind(account_configuration=AccountConfiguration(name or fresh_name(), None), **options)
        )
        return players[-1]

    yield make
    for player in players:
        await player.ps_client.stop_listening()


async def test_battle_against_fills_poke_envs_own_tallies(seat, tmp_path, monkeypatch):
    monkeypatch.setattr("bot.client.showdown.mirror.is_loopback", lambda url: False)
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


async def test_a_subclass_orders_its_team_and_may_ask_the_search(seat):
    advice, teams = [], []

    class Overruling(ForewarnPlayer):
        def teampreview(self, battle):
            advice.append(super().teampreview(battle))
            return "/team 654321"

        def choose_move(self, battle):
            teams.append([it["details"].split(",")[0] for it in battle.last_request["side"]["pokemon"]])
            advice.append(super().choose_move(battle))
            return advice[-1] if battle.turn < 3 else ForfeitBattleOrder()

    ours = seat(Overruling, battle_format="gen9ou")
    await asyncio.wait_for(ours.battle_against(seat(battle_format="gen9ou"), n_battles=1), PATIENCE)
    assert advice[0] == "/team 123456"
    assert list(map(to_id, teams[0])) == [it.species for it in load_teams(None, "gen9ou")[0].sets][::-1]
    assert advice[1].order.id == load_teams(None, "gen9ou")[0].sets[-1].moves[1]
    (battle,) = ours.battles.values()
    assert (battle.lost, battle.turn < 5, ours.fallbacks, ours.invalid_choices) == (True, True, 0, 0)


async def test_an_async_subclass_awaits_the_search_and_an_illegal_order_is_a_fallback(seat):
    class Stubborn(ForewarnPlayer):
        async def choose_move(self, battle):
            order = await super().choose_move(battle)
            return order if self.fallbacks else SingleBattleOrder("/choose move splash")

    ours = seat(Stubborn, battle_format="gen91v1")
    await asyncio.wait_for(ours.battle_against(seat(battle_format="gen91v1"), n_battles=1), PATIENCE)
    assert (ours.n_finished_battles, ours.fallbacks, ours.invalid_choices) == (1, 1, 0)


def test_it_is_the_opponent_in_poke_envs_environment(server_url):
    class Blind(SinglesEnv):
        def calc_reward(self, battle):
            return 0.0

        def embed_battle(self, battle):
            return np.zeros(1, np.float32)

    chances = []
    opponent = ForewarnPlayer(
        agent="forewarn:iterations=30,worlds=1",
        workers=0,
        seed=1,
        start_listening=False,
        on_decision=lambda observation, decision: chances.append(decision.win_chance),
    )
    pair = Blind(
        account_configuration1=AccountConfiguration(fresh_name(), None),
        account_configuration2=AccountConfiguration(fresh_name(), None),
        server_configuration=ServerConfiguration(server_url, ""),
        battle_format="gen9randombattle",
        ping_timeout=None,
        open_timeout=None,
    )
    pair.observation_spaces = dict.fromkeys(pair.possible_agents, Box(0, 1, (1,)))
    env = SingleAgentWrapper(pair, opponent)
    try:
        seen, over = env.reset()[0], False
        while not over:
            seen, _, ended, cut, _ = env.step(np.int64(np.argmax(seen["action_mask"])))
            over = ended or cut
        assert pair.battle2.won
    finally:
        env.close()
    assert opponent.fallbacks == 0
    assert sum(chance is not None for chance in chances) >= 5


async def test_a_hidden_rooms_tag_is_the_one_that_poke_env_gives(seat):
    ours = seat(battle_format="gen11v1")
    plain = seat(RandomPlayer, battle_format="gen11v1", team=load_teams(None, "gen11v1")[0].packed)
    await handle_threaded_coroutines(plain.ps_client.logged_in.wait(), plain.ps_client.loop)
    hide = plain.ps_client.send_message("/hidenext")
    await handle_threaded_coroutines(hide, plain.ps_client.loop)
    await asyncio.wait_for(ours.battle_against(plain, n_battles=1), PATIENCE)
    assert list(ours.battles) == list(plain.battles) == [it.battle_tag for it in ours.battles.values()]
    assert next(iter(ours.battles)).endswith("pw")


def test_a_team_in_the_newer_export_is_read_by_our_own_reader():
    team = "Garchomp\nAbility: Rough Skin\nEVs: 252+ Atk / - SpA / 252 Spe\n- Earthquake\n"
    player = ForewarnPlayer(battle_format="gen9ou", team=team, agent="random", start_listening=False)
    assert "|Adamant|" in player.next_team.title()
    player.update_team(team.replace("252+ Atk", "252 Atk").replace("252 Spe", "252+ Spe"))
    assert "|Jolly|" in player.next_team.title()
