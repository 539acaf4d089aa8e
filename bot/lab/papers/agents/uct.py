"""UCT with chance nodes, hidden state drawn again for each playout, and a tree that is kept between turns.

Uhlenkamp and Chenhall, "Monte Carlo Tree Search for the Pokemon Trading Card Game", section 2.2.1. Their
players take turns, so here the foe's min node follows our max node, and a chance node follows both.
"""

import math
import random
from collections.abc import Hashable
from dataclasses import dataclass, field

from pydantic import Field

from bot.lab.papers.agents.base import DecisionPoint, PaperAgent, PerGame, Selection, best_on_average
from bot.lab.papers.agents.monte_carlo import SearchOptions
from bot.lab.papers.agents.tree import Node
from bot.lab.papers.agents.worlds import Worlds, codes, sampled_worlds
from bot.play.agents.base import Agent
from engine.choices import PASS, SWITCH
from engine.state import Battle, Side

_HP_BANDS = 4


def choice_name(side: Side, code: int) -> Hashable:
    """The same in every world and on every turn, which a code is not."""
    if code < SWITCH:
        return side.active.move(code & 3).index, code >> 2
    return None if code == PASS else side.team[code - SWITCH].own_species.id


def select(node: Node, side: Side, allowed: int, exploration: float, rng: random.Random) -> tuple[int, Node]:
    """A side's choice, and its node."""
    options = codes(allowed)
    names = [choice_name(side, code) for code in options]
    index = node.select(names, not side.index, exploration, rng)
    return options[index], node.child(names[index])


def best_at_root(root: Node, worlds: Worlds[Battle], iterations: int) -> Selection:
    side = worlds.roots[0].first
    tallies = {code: root.children.get(choice_name(side, code), Node()) for code in codes(worlds.allowed)}
    best = best_on_average(tallies)
    return Selection(best.code, iterations, best.tallies)


def _seen(battle: Battle) -> Hashable:
    """What a player can tell of an outcome, roughly enough for outcomes to come up again."""
    return battle.turn, _seen_side(battle.first), _seen_side(battle.second)


def _seen_side(side: Side) -> Hashable:
    it = side.active
    band = -(-it.hp * _HP_BANDS // it.max_hp)
    return it.own_species.id, (band, it.status, it.last_move) if it.hp else None


class UctOptions(SearchOptions):
    exploration: float = Field(default=math.sqrt(2), ge=0)

    def build(self, workers: int | None, seed: int | None) -> Agent:
        return UctAgent(self, seed)


@dataclass
class _KeptTree:
    # The node of the choice that was last made.
    chosen: Node = field(default_factory=Node)


class UctAgent(PaperAgent):
    def __init__(self, options: UctOptions, seed: int | None) -> None:
        super().__init__(seed, options.iterations)
        self._options = options
        self._trees = PerGame(_KeptTree)

    def choose(self, point: DecisionPoint) -> Selection:
        worlds = sampled_worlds(point, self._options.worlds)
        kept, now = self._trees.of(point.observation), _seen(worlds.roots[0])
        matches = [chance.children[now] for chance in kept.chosen.children.values() if now in chance.children]
        root = max(matches, key=lambda node: node.visits, default=Node())
        done = 0
        while point.limit.allows(done):
            self._iterate(root, worlds, point.rng)
            done += 1
        selection = best_at_root(root, worlds, done)
        kept.chosen = root.children[choice_name(worlds.roots[0].first, selection.code)]
        return selection

    def _iterate(self, root: Node, worlds: Worlds[Battle], rng: random.Random) -> None:
        battle, exploration = worlds.fresh(rng.randrange(len(worlds.roots))), self._options.exploration
        path, allowed = [root], worlds.allowed
        while allowed:
            code, ours = select(path[-1], battle.first, allowed, exploration, rng)
            answer, chance = select(ours, battle.second, battle.legal(1), exploration, rng)
            battle.step(code, answer)
            outcome = chance.child(_seen(battle))
            path += ours, chance, outcome
            allowed = battle.legal(0) if outcome.visits else 0
        reward = worlds.play_out(battle)
        for node in path:
            node.add(reward)
