"""`released/` is a training run of two games that version 0.1.0 wrote, with its network."""

import io
import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from bot.lab.training.examples import examples_from
from bot.play.network.network import choose_network
from bot.play.network.predictor import evaluators_for
from engine.build import new_battle
from engine.chance import Chance
from engine.sets import PokemonSet

RELEASED = Path(__file__).with_name("released")
NETWORK, GAMES = RELEASED / "round-1.npz", RELEASED / "games" / "0001-0000.npz"


def test_its_network_gives_the_win_chance_that_it_gave_then():
    ours = [PokemonSet("tauros", ("bodyslam", "blizzard")), PokemonSet("chansey", ("icebeam",))]
    battle = new_battle(
        "gen1randombattle", ours, [PokemonSet("golem", ("earthquake", "explosion"))], Chance(1)
    )
    (evaluator,) = evaluators_for([battle], choose_network(str(NETWORK), 1))
    assert evaluator.win_chance(battle) == pytest.approx(0.486572, abs=1e-4)


@pytest.mark.parametrize(
    ("path", "rewrite"),
    [
        (NETWORK, lambda: choose_network(str(NETWORK), 1).to_bytes()),
        (GAMES, lambda: examples_from(GAMES.read_bytes()).to_bytes()),
    ],
)
def test_its_files_are_read_whole_and_written_under_the_same_keys(path, rewrite):
    def numbers(source):
        with np.load(source) as file:
            # The names of the inputs, which may change, are in the others.
            return {key: file[key] for key in file if key != "about" and not key.endswith("_names")}

    np.testing.assert_equal(numbers(io.BytesIO(rewrite())), numbers(path))


def test_the_run_carries_on(cli, tmp_path):
    folder = shutil.copytree(RELEASED, tmp_path / "run")
    flags = "--format", "gen1randombattle", "--games", 4, "--test-games", 2, "--iterations", 4, "--jobs", 1
    ran = cli("train", "forewarn", *flags, "--resume", folder, "--json")
    assert ran.status == 0, ran.err
    first, second = json.loads(ran.out)["rounds"]
    assert [first] == json.loads((RELEASED / "run.json").read_bytes())["rounds"]
    assert second["games"] == 4
