"""Train a small policy with maskable PPO, then enter it in the arena. It needs `pip install sb3-contrib`.

python examples/train_ppo.py policy.zip
forewarn arena custom:examples/train_ppo.py:PolicyAgent,checkpoint=policy.zip random --games 200
"""

import argparse
from collections.abc import Sequence

import numpy as np
import torch
from sb3_contrib import MaskablePPO

from forewarn import BattleEnv, Choice, Observation, observation_vector

# The network is too small to gain from more, and the arena gives each game one core.
torch.set_num_threads(1)


class PolicyAgent:
    def __init__(self, checkpoint: str) -> None:
        self.model = MaskablePPO.load(checkpoint)

    def decide(self, observation: Observation, choices: Sequence[Choice]) -> Choice:
        by_code = {choice.code: choice for choice in choices}
        mask = np.isin(np.arange(self.model.action_space.n), list(by_code))
        action, _ = self.model.predict(observation_vector(observation), action_masks=mask, deterministic=True)
        return by_code[int(action)]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out")
    parser.add_argument("--steps", type=int, default=40_000)
    options = parser.parse_args()
    model = MaskablePPO("MlpPolicy", BattleEnv(foe="random"), batch_size=256, learning_rate=1e-3, seed=1)
    model.learn(options.steps).save(options.out)
