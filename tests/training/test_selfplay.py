import io
import json

import numpy as np
import pytest

from bot.lab.training import fitting
from bot.lab.training.examples import examples_from, join
from bot.lab.training.gate import estimate, play_pairs
from bot.lab.training.perfect_information import SearchSettings, draw_battle
from bot.lab.training.self_play import SelfPlayJob, Step, lambda_returns, play_games
from bot.play.network.network import choose_network, stored_key
from bot.play.network.predictor import evaluators_for

FORMAT = "gen1randombattle"
SMALL_RUN = "train", "forewarn", "--format", FORMAT, "--iterations", 8, "--test-games", 4, "--round-games", 4


@pytest.fixture(scope="module")
def examples():
    return play_games(SelfPlayJob(FORMAT, range(60), SearchSettings(None, 16)))


def test_returns_take_luck_off_and_stop_at_a_blunder():
    steps = [Step(0.3, 0.0, False), Step(0.6, 0.0, True), Step(0.5, 0.5, False)]
    assert lambda_returns(steps, 1.0) == pytest.approx([0.2 * 0.3 + 0.8 * 0.6, 0.6, 0.5])


def test_a_seed_gives_the_same_examples_and_a_file_keeps_them():
    job = SelfPlayJob(
        FORMAT, range(2), SearchSettings(choose_network("on", 1), 16), [SearchSettings(None, 8)]
    )
    np.testing.assert_equal(vars(examples_from(play_games(job).to_bytes())), vars(play_games(job)))


def test_games_from_before_an_input_was_added_still_open(examples):
    with np.load(io.BytesIO(examples.to_bytes())) as file:
        arrays = dict(file)
    firsts = {"members": [0], "sides": [0, examples.sides.shape[1] // 2], "policy_features": [0]}
    for kind, columns in firsts.items():
        key = stored_key(kind)
        arrays[f"{key}_names"] = arrays[f"{key}_names"][1:]
        arrays[key] = np.delete(arrays[key], columns, axis=-1)
    old = io.BytesIO()
    np.savez(old, **arrays)
    opened = examples_from(old.getvalue())
    for kind, columns in firsts.items():
        expected = getattr(examples, kind).copy()
        assert expected[..., columns].any()
        expected[..., columns] = 0
        np.testing.assert_equal(getattr(opened, kind), expected)


def test_joining_keeps_each_state_with_its_own_pokemon(examples):
    other = play_games(SelfPlayJob(FORMAT, [100], SearchSettings(None, 8)))
    joined = join([examples, other], ("", "item:unheard"))
    count = len(other.rows)
    assert joined.names[1] == "item:unheard"
    np.testing.assert_equal(
        joined.names[joined.roster[joined.rows[-count:]]], other.names[other.roster[other.rows]]
    )
    np.testing.assert_equal(joined.members[joined.policy_states[-1]], other.members[other.policy_states[-1]])
    np.testing.assert_allclose(np.maximum(joined.shares, 0).sum(-1).max(-1), 1, atol=1e-5)


def test_fitting_learns_what_holds_in_other_games(examples):
    fit = fitting.Fit(examples, None, 80_000, 1)
    unseen = join(
        [play_games(SelfPlayJob(FORMAT, range(100, 130), SearchSettings(None, 16)))], fit.network(1).traits
    )
    before = fitting.losses_on(unseen, fit.network(1))
    list(fit.steps())
    after = fitting.losses_on(unseen, fit.network(1))
    assert after.returns < before.returns - 0.05
    assert after.policy < before.policy - 0.1


def test_play_computes_what_training_fitted():
    network, battle = choose_network("on", 1), draw_battle(FORMAT, 5)
    game = join([play_games(SelfPlayJob(FORMAT, [5], SearchSettings(None, 8)))], network.traits)
    first = {name: getattr(game, name)[:1] for name in ("members", "sides", "rows", "returns")}
    state = type(game)(
        **vars(game) | first | {"results": np.ones(1, np.float32), "policy_states": game.policy_states * 0}
    )
    trained = np.exp(-fitting.losses_on(state, network).result)
    assert evaluators_for([battle], network)[0].win_chance(battle) == pytest.approx(trained, abs=0.005)


def test_the_gate_is_even_for_equals_and_its_luck_only_narrows_it():
    assert {
        pair.score for pair in play_pairs(FORMAT, range(5), SearchSettings(None, 8), SearchSettings(None, 8))
    } == {0.5}
    pairs = play_pairs(FORMAT, range(60), SearchSettings(None, 30), SearchSettings(None, 6))
    played, skill = estimate([it.score for it in pairs]), estimate([it.skill for it in pairs])
    luck = estimate([it.score - it.skill for it in pairs])
    assert abs(luck.mean) < luck.margin
    assert skill.margin < played.margin
    assert skill.mean > 0.5


def test_a_run_carries_on_and_its_network_plays(cli, tmp_path):
    flags = *SMALL_RUN, "--resume", tmp_path, "--json"
    first = json.loads(cli(*flags, "--games", 4).out)
    played = {path: path.stat().st_mtime_ns for path in (tmp_path / "games").iterdir()}
    second = json.loads(cli(*flags, "--games", 8, "--jobs", 1).out)
    assert [it["games"] for it in second["rounds"]] == [4, 8]
    assert second["rounds"][0] == first["rounds"][0]
    assert played.items() < {path: path.stat().st_mtime_ns for path in (tmp_path / "games").iterdir()}.items()

    agent = f"forewarn:iterations=50,network={second['model']}"
    match = json.loads(cli("arena", agent, "random", "--format", FORMAT, "--games", 2, "--json").out)
    assert (match["games"], match["fallbacks"]) == (2, 0)

    refused = cli(*flags, "--seed", 2)
    assert (refused.status, "with seed 1" in refused.err) == (1, True)
    next(iter(played)).write_bytes(b"junk")
    assert "is damaged" in cli(*flags, "--games", 12).err


@pytest.mark.parametrize(
    ("args", "said"),
    [
        (("linear", "--jobs", 2), "only for `train forewarn`"),
        (("forewarn", "--team", "team.txt"), "takes no --team"),
        (("forewarn", "--start", "nowhere.npz"), "cannot read the network"),
    ],
)
def test_a_wrong_flag_is_named(cli, args, said):
    ran = cli("train", *args)
    assert (ran.status, said in ran.err) == (1, True)
