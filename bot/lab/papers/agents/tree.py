"""The tree and the selection rule of UCT, for the searches of battles and of the card game."""

import math
import random
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field


@dataclass(slots=True)
class Tally:
    visits: int = 0
    wins: float = 0.0

    @property
    def mean(self) -> float:
        return self.wins / self.visits

    def add(self, reward: float) -> None:
        self.visits += 1
        self.wins += reward


@dataclass(slots=True)
class Node(Tally):
    """Its wins are the searching player's, whoever moves there, so one reward is backed up to every node.

    Its children go by the name of a choice, or at a chance node by what was seen.
    """

    children: dict[Hashable, "Node"] = field(default_factory=dict)

    def child(self, name: Hashable) -> "Node":
        return self.children.get(name) or self.children.setdefault(name, Node())

    def select(self, names: Sequence[Hashable], ours: bool, exploration: float, rng: random.Random) -> int:
        """The index of a choice that has not been tried, or else of the one with the highest upper bound.

        At the foe's nodes the mean changes sign and the bonus for exploring does not.
        """
        children = [self.children.get(name) for name in names]
        tried = [child for child in children if child and child.visits]
        if len(tried) < len(children):
            return rng.choice([index for index, it in enumerate(children) if not (it and it.visits)])
        sign, scale = 1 if ours else -1, exploration * math.sqrt(math.log(self.visits))
        bounds = [sign * (it.wins / it.visits) + scale / math.sqrt(it.visits) for it in tried]
        return bounds.index(max(bounds))
