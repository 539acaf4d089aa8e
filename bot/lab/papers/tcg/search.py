"""The paper's agent: UCT with chance nodes, on hidden cards that are dealt again for each iteration.

Section 2.2.1, with the proposals of sections 3.2 and 3.3.
"""

import math
import random
import time
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Final

from bot.lab.papers.agents.tree import Node
from bot.lab.papers.tcg.game import LAST_TURN, Game
from bot.lab.papers.tcg.greedy import greedy_action
from bot.lab.papers.tcg.heuristics import evaluate, opening_action
from bot.lab.papers.tcg.players import Player
from bot.lab.papers.tcg.state import ATTACH, ATTACK, BENCH, END, EVOLVE, PLAY, Action
from bot.lab.papers.tcg.view import View


@dataclass(frozen=True)
class Method:
    """The defaults are the paper's."""

    # Whether the actions of a turn are taken in the order of `in_order`.
    ordered: bool = False
    # The turns that an iteration plays, counting the present one, before the heuristic scores the position.
    horizon: int = LAST_TURN + 1
    exploration: float = math.sqrt(2)
    greedy_playouts: bool = False
    # Whether each action at the root meets the same series of deals and coins, so that luck cancels out.
    common_luck: bool = False
    # A node is searched from once it has so many visits. Its first tries are blind, and make it look poor.
    visits_to_expand: int = 1


# Each adds to the one before.
METHODS: Final = {
    "paper": Method(),
    "ordered": Method(ordered=True),
    "cutoff": Method(ordered=True, horizon=3, exploration=0.5),
    "uct": Method(
        ordered=True, horizon=3, exploration=0.5, greedy_playouts=True, common_luck=True, visits_to_expand=20
    ),
}


@dataclass(frozen=True)
class MoveBudget:
    """How long a move is searched: for so many iterations, or if that is 0, for so many milliseconds."""

    iterations: int = 0
    think_ms: int = 0

    def __str__(self) -> str:
        return f"{self.iterations:,} iterations" if self.iterations else f"{self.think_ms:,} ms"


def in_order(legal: list[Action]) -> list[Action]:
    """Bench, then evolve, then attach, then retreat and attack. Trainer cards fit in after the evolving."""
    verbs = [action[0] for action in legal]
    if BENCH in verbs:
        return [opening_action([action for action in legal if action[0] == BENCH])]
    if EVOLVE in verbs:
        return [action for action in legal if action[0] == EVOLVE]
    if ATTACH in verbs:
        return [action for action in legal if action[0] in (ATTACH, PLAY)]
    return [action for action in legal if action[0] != END] if ATTACK in verbs else legal


class UctPlayer(Player):
    """In its tree, the node of an action is a chance node, whose children go by what the player then saw."""

    def __init__(self, method: Method, limit: MoveBudget, rng: random.Random) -> None:
        self._method = method
        self._limit = limit
        self._rng = rng
        self._luck = random.Random(rng.getrandbits(64))
        self.root = Node()

    def observe(self, action: Action, outcome: Hashable) -> None:
        self.root = self.root.child(action).child(outcome)

    def choose(self, view: View) -> Action:
        if not view.table.turn:
            return opening_action(view.legal)
        actions = self._narrow(view.legal)
        if len(actions) == 1:
            return actions[0]
        deadline, done = time.monotonic() + self._limit.think_ms / 1000, 0
        seeds = [self._rng.getrandbits(30)] * len(actions)
        while not done or done < self._limit.iterations or time.monotonic() < deadline:
            index = self.root.select(actions, True, self._method.exploration, self._rng)
            if self._method.common_luck:
                seeds[index] += 1
                self._luck.seed(seeds[index])
            self._iterate(view, actions[index])
            done += 1
        self.iterations += done
        tried = {action: node for action in actions if (node := self.root.child(action)).visits}
        return max(tried, key=lambda action: (tried[action].mean, tried[action].visits))

    def _narrow(self, legal: list[Action]) -> list[Action]:
        return in_order(legal) if self._method.ordered else legal

    def _iterate(self, view: View, action: Action) -> None:
        method, player, game = self._method, view.player, view.sample(self._luck.random)
        last_turn = game.turn + method.horizon - 1
        path = [self.root]
        while True:
            game.step(action)
            chance = path[-1].child(action)
            node = chance.child(tuple(game.seen[player]))
            path += chance, node
            if node.visits < method.visits_to_expand or game.winner is not None or game.turn > last_turn:
                break
            actions = self._narrow(game.legal())
            action = actions[node.select(actions, game.mover == player, method.exploration, self._rng)]
        self._play_out(game, last_turn)
        reward = evaluate(game, player)
        for node in path:
            node.add(reward)

    def _play_out(self, game: Game, last_turn: int) -> None:
        greedy, luck = self._method.greedy_playouts, game.luck
        while game.winner is None and game.turn <= last_turn:
            actions = self._narrow(game.legal())
            if len(actions) == 1:
                game.step(actions[0])
            else:
                game.step(greedy_action(game, actions) if greedy else actions[int(luck() * len(actions))])
