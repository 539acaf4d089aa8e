"""What every player of the card game does, and the two that do not search."""

import random
from abc import ABC, abstractmethod
from collections.abc import Hashable

from bot.lab.papers.tcg.greedy import greedy_action
from bot.lab.papers.tcg.heuristics import opening_action
from bot.lab.papers.tcg.state import Action
from bot.lab.papers.tcg.view import View


class Player(ABC):
    """It plays one game."""

    # The iterations that it has searched so far.
    iterations = 0

    @abstractmethod
    def choose(self, view: View) -> Action: ...

    def observe(self, action: Action, outcome: Hashable) -> None:  # noqa: B027
        """Told of each action of either player after the set-up, with what chance then showed this one."""


class RandomPlayer(Player):
    def __init__(self, rng: random.Random) -> None:
        self._rng = rng

    def choose(self, view: View) -> Action:
        return self._rng.choice(view.legal)


class GreedyPlayer(Player):
    def choose(self, view: View) -> Action:
        if not view.table.turn:
            return opening_action(view.legal)
        # It reads the sizes of hidden piles, so any deal of their cards will do.
        return greedy_action(view.sample(lambda: 0.0), view.legal)
