"""The simple game and the starter battle, with the features that the linear player sees in each.

Norström, "Comparison of Artificial Intelligence Algorithms for Pokémon Battles", 2019, sections 2.2, 2.3,
3.1.1 and 3.2.2.
"""

import random
from collections.abc import Sequence
from typing import Self

from bot.lab.papers.agents.linear import Action
from bot.lab.papers.agents.worlds import health
from engine.build import new_battle
from engine.chance import Chance
from engine.pokemon import Pokemon
from engine.sets import PokemonSet
from engine.state import Battle
from engine.terms import Stat, Winner

# In both scenarios, choice 0 scores or attacks, and choice 1 prepares.
ATTACK, PREPARE = 0, 1
GOAL = 25
BEST_SEQUENCE = (PREPARE,) * 4 + (ATTACK,) * 5
_LOW_PP = 4
_CHARMANDER = PokemonSet("charmander", ("scratch", "growl"), level=5, ivs=(0,) * 6)
_SQUIRTLE = PokemonSet("squirtle", ("tackle", "tailwhip"), level=5, ivs=(0,) * 6)


class SimpleGame:
    """Each turn a player scores its gain, or raises its gain by one. The first to 25 points wins."""

    def __init__(self, rng: random.Random) -> None:
        self._rng = rng
        self.points = [0, 0]
        self.gains = [1, 1]
        self.turn = 1
        self.winner: int = Winner.UNDECIDED

    def legal(self, index: int) -> int:
        return 1 << ATTACK | 1 << PREPARE if self.winner == Winner.UNDECIDED else 0

    def step(self, first: int, second: int) -> None:
        points, gains = self.points, self.gains
        points[0] += 0 if first else gains[0]
        points[1] += 0 if second else gains[1]
        gains[0] += first
        gains[1] += second
        self.turn += 1
        if points[0] >= GOAL:
            self.winner = self._rng.getrandbits(1) if points[1] >= GOAL else 0
        elif points[1] >= GOAL:
            self.winner = 1

    def finish(self) -> None:
        toss = self._rng.getrandbits
        while self.winner == Winner.UNDECIDED:
            self.step(toss(1), toss(1))

    def clone(self) -> Self:
        twin = type(self)(self._rng)
        twin.copy_from(self)
        return twin

    def copy_from(self, other: Self) -> None:
        self.points[:], self.gains[:] = other.points, other.gains
        self.turn, self.winner = other.turn, other.winner


def simple_actions(game: SimpleGame, side: int, options: Sequence[int]) -> list[Action]:
    features = (1.0, 1 - game.points[side] / GOAL, min((game.gains[side] - 1) / (GOAL - 1), 1.0))
    return [(str(code), features) for code in options]


def starter_battle(rng: random.Random) -> Battle:
    return new_battle("gen1ou", [_CHARMANDER], [_SQUIRTLE], Chance(rng.getrandbits(62)))


def starter_actions(battle: Battle, side: int, options: Sequence[int]) -> list[Action]:
    features = (1.0, *_starter_features(battle.first.active), *_starter_features(battle.second.active))
    return [(f"{side} {code}", features) for code in options]


def _starter_features(it: Pokemon) -> tuple[float, ...]:
    low_pp = [max(1 - it.pp_in(slot) / _LOW_PP, 0.0) for slot in (ATTACK, PREPARE)]
    return (health(it), -it.stage(Stat.ATK) / 6, -it.stage(Stat.DEF) / 6, *low_pp)
