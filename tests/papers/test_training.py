import gzip
import json
import random

import pytest

from bot.errors import ForewarnError
from bot.lab.arena.teams import legal_teams
from bot.lab.papers.agents.baselines import any_move
from bot.lab.papers.agents.linear import LinearPolicy, trained_policy
from bot.lab.papers.agents.preview import choose_lead
from bot.lab.papers.agents.q_learning import STATE_ENCODERS, QLearningOptions
from bot.lab.papers.experiments.scenarios import BEST_SEQUENCE, SimpleGame, simple_actions
from bot.lab.papers.training import learners
from bot.lab.papers.training.games import TrainingPlan, battle_generator, play
from bot.lab.papers.training.learners import paper_team
from bot.lab.papers.training.linear import train_averaged
from bot.lab.papers.training.q_learning import train_q_learning
from bot.play.agents.registry import make_agent
from engine.build import build_battle, new_battle
from engine.chance import Chance
from engine.dex import load_dex
from engine.formats import get_format
from engine.position import ActiveState, Effect, PokemonState, Position, SideState
from engine.sets import PokemonSet, compute_stats


def test_norstroms_team_has_the_stats_of_table_2_7():
    stats = [compute_stats(load_dex(1), it) for it in paper_team("gen1ou")[0].sets]
    assert [(*it[:4], it[5]) for it in stats] == [
        (393, 288, 268, 348, 208),
        (413, 358, 338, 188, 178),
        (703, 108, 108, 308, 198),
        (353, 298, 288, 238, 318),
        (523, 318, 228, 228, 158),
        (383, 278, 268, 348, 298),
    ]


@pytest.mark.parametrize("format_id", ["gen1ou", "gen8ou"])
def test_showdown_accepts_the_papers_teams(format_id):
    assert len(legal_teams(learners._TEAMS / f"{format_id}.txt", get_format(format_id))) == 1


def test_utility_follows_figure_1():
    ours, theirs = ([PokemonState(it) for it in paper_team("gen8ou")[0].sets] for _ in range(2))
    ours[1].hp = 0
    theirs[0].hp, theirs[2].status = 141, "par"
    hazards = {"stealthrock": Effect(), "spikes": Effect(count=2)}
    sides = [SideState(ours, ActiveState(boosts={"spa": 2})), SideState(theirs, conditions=hazards)]
    side = build_battle(Position("gen8ou", sides), Chance(0)).first
    assert STATE_ENCODERS["full"](side).utility == pytest.approx(-1 + 0.5 + 0.2 + 0.1 + 0.2 + 0.2)
    assert STATE_ENCODERS["lite"](side).utility == pytest.approx(-1 + 0.5 + 0.1)


def test_self_play_finds_the_best_sequence_of_the_simple_game():
    rng, policy = random.Random(1), LinearPolicy(simple_actions, {})
    train_averaged(policy, SimpleGame, 2000, 0.05, 0.2, rng)
    game, chosen = SimpleGame(rng), []
    while game.legal(0):
        chosen.append(policy(game, 0, game.legal(0), rng))
        game.step(chosen[-1], 0)
    assert tuple(chosen) == BEST_SEQUENCE


def test_the_shipped_linear_model_beats_random_moves():
    rng, deal, policy = random.Random(1), battle_generator("gen1ou", paper_team("gen1ou")), trained_policy()
    assert sum(play(deal(rng), policy, any_move, rng, 100) == 0 for _ in range(100)) > 70


@pytest.mark.parametrize("detail", STATE_ENCODERS)
def test_the_shipped_tables_know_the_first_turn(detail):
    battle = battle_generator("gen8ou", paper_team("gen8ou"))(random.Random(1))
    battle.step(*(choose_lead(battle, side, battle.legal(side)) for side in (0, 1)))
    policy = QLearningOptions(observe=detail).policy()
    values = policy.values(battle.first, policy.encode(battle.first).state, battle.legal(0))
    assert len(set(values.values())) > 4


@pytest.mark.parametrize("detail", STATE_ENCODERS)
def test_q_learning_comes_to_prefer_the_move_that_hurts(detail):
    ours, theirs = PokemonSet("mew", ("splash", "seismictoss")), PokemonSet("chansey", ("splash",))

    def deal(rng):
        return new_battle("gen1ou", [ours], [theirs], Chance(rng.getrandbits(32)))

    table = train_q_learning(TrainingPlan(deal, 20, 1, random.Random(1), lambda point: None), detail)
    row = table[STATE_ENCODERS[detail](deal(random.Random(1)).first).state]
    assert row["seismictoss"] > row["splash"]


@pytest.mark.parametrize("spec", ["linear", "q-learning", "q-learning:observe=full"])
def test_training_is_repeatable_and_its_model_plays(spec, cli, tmp_path):
    paths = tmp_path / "one", tmp_path / "two"
    for path in paths:
        ran = cli("train", spec, "--games", 4, "--test-games", 1, "--out", path, "--json")
        assert [point["games"] for point in json.loads(ran.out)["curve"]] == [1, 2, 3, 4]
    assert paths[0].read_bytes() == paths[1].read_bytes()
    assert json.loads(gzip.decompress(paths[0].read_bytes()))["table"]
    make_agent(f"{spec}{',' if ':' in spec else ':'}model={paths[0]}")


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["donner"], "does not learn"),
        (["liner"], "did you mean linear"),
        (["q-learning:explore=0"], "no bearing"),
        (["linear", "--format", "gen9randombattle"], "deals new ones for each game"),
        (["linear", "--out", "linear.json.gz/model"], "cannot write"),
        (["linear"], "exists"),
    ],
)
def test_training_refuses_before_it_starts(args, message, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "linear.json.gz").write_text("mine")
    ran = cli("train", *args)
    assert (ran.status, ran.out) == (1, "")
    assert message in ran.err


def model(version=1, kind="linear", table=None):
    return json.dumps({"forewarn_model": version, "kind": kind, "table": table or {}}).encode()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "cannot read"),
        (b"", "not a model"),
        (b"[]", "not a model"),
        (gzip.compress(model())[:-9], "damaged"),
        (model(table={"move": [1.0]}), "damaged"),
        (model(table={"move": [float("nan")] * 16}), "damaged"),
        (model(version=2), "later Forewarn"),
        (model(kind="q-learning-lite"), "holds a q-learning-lite model"),
    ],
    ids=range(8),
)
def test_a_bad_model_names_its_fault(content, message, tmp_path):
    if content is not None:
        (tmp_path / "model").write_bytes(content)
    with pytest.raises(ForewarnError, match=message):
        make_agent(f"linear:model={tmp_path / 'model'}")


def test_a_model_of_version_1_opens_even_unpacked(tmp_path):
    table = {"tauros bodyslam v chansey": [0.5] * 16}
    (tmp_path / "model").write_bytes(b"\xef\xbb\xbf" + model(table=table))
    assert trained_policy(str(tmp_path / "model")).weights == table


@pytest.mark.parametrize("format_id", ["gen91v1", "gen9bssregi"])
def test_training_games_hold_only_the_picks(format_id):
    battle = battle_generator(format_id, paper_team(format_id))(random.Random(1))
    assert (battle.turn, battle.first.size, battle.second.size) == (
        1,
        *[get_format(format_id).picked_size] * 2,
    )
