import math
from itertools import islice

import numpy as np
import pytest

from benchmarks import ablation
from bot.play.network.network import choose_network, network_from
from bot.play.network.predictor import evaluators_for
from engine.formats import FORMATS


def judged(network, battle):
    (evaluator,) = evaluators_for([battle], network_from(network.to_bytes(), "ablated"))
    evaluator.write(battle, evaluator.queue.nodes)
    return evaluator.win_chance(battle), evaluator.queue.take_action_weights()


def test_taking_one_part_away_leaves_the_other(states):
    whole = choose_network("on", 9)
    battle = next(islice(states("gen9randombattle", 3), 12, None))
    chance, weights = judged(whole, battle)
    assert judged(ablation.without_priors(whole), battle) == (chance, [1.0] * len(weights))

    counted, kept = judged(ablation.without_value(whole), battle)
    own, foe = (
        sum(0.5 + it.hp / it.max_hp for it in side.team if it.hp) for side in (battle.first, battle.second)
    )
    assert abs(own - foe) > 0.1
    assert counted == pytest.approx(1 / (1 + math.exp(0.72 * (foe - own))), abs=0.01)
    np.testing.assert_allclose(kept, weights, rtol=1e-3)


async def test_a_seed_gives_the_same_block(tmp_path):
    first, again = [await ablation.play_block(FORMATS["gen1randombattle"], 1, 4, tmp_path) for _ in range(2)]
    assert first == again
    assert len(set(first.values())) == len(ablation.STAND_INS)
