"""The Forewarn agent."""

from collections.abc import Sequence

from bot.agents.base import Agent, Budget, Decision
from bot.agents.fallback import fallback_choice
from bot.agents.options import Options
from bot.belief.observer import Observation
from bot.tracker.request import Choice


class ForewarnAgent(Agent):
    async def decide(self, observation: Observation, choices: Sequence[Choice], budget: Budget) -> Decision:
        return Decision(fallback_choice(observation, choices), fallback="there is no search yet")


class ForewarnOptions(Options):
    def build(self, workers: int | None, seed: int | None) -> Agent:
        return ForewarnAgent()
