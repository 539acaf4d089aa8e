"""The agent that takes any legal choice."""

import random
from collections.abc import Sequence

from bot.play.agents.base import Agent, Budget, Decision
from bot.play.agents.options import Options
from bot.play.belief.observer import Observation
from bot.play.tracker.request import Choice


class RandomAgent(Agent):
    def __init__(self, seed: int | None = None) -> None:
        self._rng = random.Random(seed)

    async def decide(self, observation: Observation, choices: Sequence[Choice], budget: Budget) -> Decision:
        return Decision(self._rng.choice(choices))


class RandomOptions(Options):
    def build(self, workers: int | None, seed: int | None) -> Agent:
        return RandomAgent(seed)
