"""The compiled engine plays the very battles that the interpreted one does."""

import json
import os
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import engine
from tests.formats import MAIN_FORMATS, OTHER_GENERATIONS

PLAYOUTS = Path(__file__).with_name("playouts.py")
# One seed is wider than 64 bits, where compiled integers would differ first.
SEEDS = (0, 1, 2**31, 2**70 + 5)


def play(battles, mode):
    settings = {"FOREWARN_ENGINE": mode, "PYTHONPATH": str(Path(engine.__file__).parents[1])}
    done = subprocess.run(
        [sys.executable, PLAYOUTS],
        input=pickle.dumps(battles),
        capture_output=True,
        env=os.environ | settings,
    )
    assert done.returncode == 0, done.stderr.decode()
    return json.loads(done.stdout)


@pytest.mark.skipif(not engine.COMPILED, reason=f"the engine is interpreted: {engine.SLOW_REASON}")
def test_the_same_seed_gives_the_same_battle(showdown):
    battles = [
        (format_id, showdown.scripted(format_id, index, None, [[], []], max_steps=0).teams, seed)
        for format_id in MAIN_FORMATS | OTHER_GENERATIONS
        for index, seed in enumerate(SEEDS)
    ]
    compiled, interpreted = play(battles, "compiled"), play(battles, "interpreted")
    assert (compiled["compiled"], interpreted["compiled"]) == (True, False)
    assert compiled["battles"] == interpreted["battles"]
