"""Named levels of play for people to choose from, such as `level:easy`.

A level searches a fixed number of iterations, so its rating holds on any machine. The weaker ones also make
careless choices: any move that would do something, as a new player might pick it.
"""

import random
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

from pydantic import field_validator

from bot.play.agents.base import Agent, Budget, Decision
from bot.play.agents.forewarn import ForewarnOptions
from bot.play.agents.options import Options
from bot.play.belief.observer import Observation
from bot.play.tracker.request import Choice
from engine.build import build_battle
from engine.chance import Chance
from engine.choices import GIMMICK
from engine.search.hand import HandEvaluator
from engine.search.priors import PolicyFeature


@dataclass(frozen=True)
class Level:
    name: str
    summary: str
    iterations: int
    worlds: int
    # The share of its choices that are careless.
    carelessness: float
    # From benchmarks/rate_levels.py, where max-damage-plan has 1000. The margin is half the 95% interval.
    elo: int
    elo_margin: int

    @property
    def spec(self) -> str:
        return f"level:{self.name}"


# Weakest first.
LEVELS = {
    level.name: level
    for level in (
        Level("beginner", "Picks any move that does something.", 16, 1, 1.0, 750, 58),
        Level("easy", "Sees the obvious, but is careless half of the time.", 16, 1, 0.5, 1158, 48),
        Level("medium", "Plays soundly, with a careless choice now and then.", 32, 2, 0.2, 1414, 61),
        Level("hard", "Makes no careless choice, but does not look far ahead.", 100, 4, 0.0, 1637, 81),
        Level("expert", "Plays with the full search, thinking briefly.", 4000, 8, 0.0, 1791, 110),
    )
}


class LevelOptions(Options):
    positional: ClassVar[str] = "name"

    name: str = "medium"

    @field_validator("name")
    @classmethod
    def _known(cls, name: str) -> str:
        if name.lower() not in LEVELS:
            raise ValueError(f"choose from {', '.join(LEVELS)}")
        return name.lower()

    def build(self, workers: int | None, seed: int | None) -> Agent:
        return LevelAgent(LEVELS[self.name], seed)


class LevelAgent(Agent):
    def __init__(self, level: Level, seed: int | None) -> None:
        self._level = level
        self._rng = random.Random(seed)
        # Without workers, since iterations that are split among several trees make another player.
        options = ForewarnOptions(iterations=level.iterations, worlds=level.worlds)
        self._search = options.build(0, self._rng.getrandbits(60))

    async def start(self) -> None:
        await self._search.start()

    async def close(self) -> None:
        await self._search.close()

    async def decide(self, observation: Observation, choices: Sequence[Choice], budget: Budget) -> Decision:
        if self._rng.random() >= self._level.carelessness:
            return await self._search.decide(observation, choices, budget)
        plausible = _plausible(observation, choices, self._rng)
        # The search still gives the win chance and the reasons that are shown beside a choice.
        decision = await self._search.decide(observation, choices, budget)
        if not plausible:
            return decision
        choice = self._rng.choice(plausible)
        values = (it.value for it in decision.candidates if it.label == choice.label)
        return replace(decision, choice=choice, win_chance=next(values, decision.win_chance))


def _plausible(observation: Observation, choices: Sequence[Choice], rng: random.Random) -> Sequence[Choice]:
    """The plain moves that would have an effect; or any choice, when a Pokémon has to be sent in."""
    moves = [choice for choice in choices if choice.code < GIMMICK]
    if not moves:
        return choices
    battle = build_battle(observation.sample_worlds(1, rng)[0], Chance(0))
    evaluator = HandEvaluator(battle)

    def has_effect(choice: Choice) -> bool:
        features = evaluator.policy_features(battle, 0, choice.code)
        heals_nothing = features[PolicyFeature.HEAL] and not features[PolicyFeature.HEAL_WOUNDS]
        return not (features[PolicyFeature.HARMLESS] or features[PolicyFeature.POINTLESS] or heals_nothing)

    return list(filter(has_effect, moves))
