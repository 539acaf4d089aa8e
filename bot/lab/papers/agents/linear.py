"""Action values that are linear in a few features.

Norström, "Comparison of Artificial Intelligence Algorithms for Pokémon Battles", 2019, sections 2.5.3
and 3.3.3.
"""

import random
from collections.abc import Callable, Sequence
from operator import mul
from typing import Annotated, Generic

from pydantic import Field, TypeAdapter, field_validator

from bot.lab.papers.agents.models import load_table
from bot.lab.papers.agents.monte_carlo import softmax_draw
from bot.lab.papers.agents.worlds import GIMMICKS, AnyGame, PolicyAgent, codes
from bot.play.agents.base import Agent
from bot.play.agents.options import Options
from engine.choices import SWITCH
from engine.gen1.names import Vol as Gen1Vol
from engine.pokemon import Pokemon
from engine.rules.names import Vol
from engine.state import Battle
from engine.terms import Stat, Status

KIND = "linear"
# The name of a set of weights, and the features that it multiplies. The first is always 1, for the bias.
Action = tuple[str, Sequence[float]]
Weights = dict[str, list[float]]
_FEATURES = 16
_SHAPE = TypeAdapter(dict[str, Annotated[list[float], Field(min_length=_FEATURES, max_length=_FEATURES)]])


class LinearPolicy(Generic[AnyGame]):
    """An action that has no weights yet is worth 0."""

    def __init__(
        self, describe: Callable[[AnyGame, int, Sequence[int]], list[Action]], weights: Weights
    ) -> None:
        self.describe = describe
        self.weights = weights

    def __call__(self, game: AnyGame, side: int, allowed: int, rng: random.Random) -> int:
        return self.draw(game, side, allowed, 0.0, rng)[0]

    def draw(
        self, game: AnyGame, side: int, allowed: int, temperature: float, rng: random.Random
    ) -> tuple[int, Action]:
        options = codes(allowed & ~GIMMICKS or allowed)
        actions = self.describe(game, side, options)
        index = softmax_draw([self.value(action) for action in actions], temperature, rng)
        return options[index], actions[index]

    def value(self, action: Action) -> float:
        total: float = sum(map(mul, self.weights.get(action[0], ()), action[1]))
        return total

    def learn(self, rewards: Sequence[tuple[Action, float]], rate: float) -> None:
        """Equation 2.6 for the actions of one game. Each error is that of the weights which played it."""
        changes = [(action, rate * (reward - self.value(action))) for action, reward in rewards]
        for (name, features), change in changes:
            weights = self.weights.get(name) or [0.0] * len(features)
            self.weights[name] = [old + change * value for old, value in zip(weights, features, strict=True)]


def battle_actions(battle: Battle, side: int, options: Sequence[int]) -> list[Action]:
    """A move has weights for each pair in play. A switch has them for each foe, and sees the newcomer."""
    ours = battle.side(side)
    active, foe = ours.active, ours.foe.active
    bits = Gen1Vol if battle.rules.mechanics.rule_set == "gen1" else Vol
    shared = (1.0, foe.volatiles & bits.RECHARGE != 0, *_features(foe, bits.SUBSTITUTE))
    staying = shared + _features(active, bits.SUBSTITUTE)
    against = f" v {foe.own_species.id}"
    actions: list[Action] = []
    for code in options:
        if code < SWITCH:
            actions.append((f"{active.own_species.id} {active.move(code & 3).id}{against}", staying))
        else:
            newcomer = ours.team[code - SWITCH]
            actions.append((newcomer.own_species.id + against, shared + _features(newcomer, bits.SUBSTITUTE)))
    return actions


def _features(pokemon: Pokemon, substitute: int) -> tuple[float, ...]:
    status, max_hp = pokemon.status, int(pokemon.max_hp)
    return (
        int(pokemon.count(substitute)) / (max_hp // 4 + 1) if pokemon.volatiles & substitute else 0.0,
        -pokemon.stage(Stat.SPA) / 6,
        pokemon.stage(Stat.SPE) / 6,
        status == Status.FREEZE,
        status == Status.PARALYSIS,
        status == Status.SLEEP,
        int(pokemon.hp) / max_hp,
    )


def trained_policy(model: str = "") -> LinearPolicy[Battle]:
    return LinearPolicy(battle_actions, load_table(KIND, model, _SHAPE))


class LinearOptions(Options):
    # A file from `forewarn train linear`; empty for the shipped model.
    model: str = ""

    @field_validator("model")
    @classmethod
    def _check(cls, model: str) -> str:
        trained_policy(model)
        return model

    def build(self, workers: int | None, seed: int | None) -> Agent:
        return PolicyAgent(trained_policy(self.model), seed)
