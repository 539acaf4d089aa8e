"""What a search has gone ahead without, and puts right once the network has answered a batch of it.

A leaf is backed up at once with a guess, which spreads the next iterations out, and the difference follows.
A node has quick priors until it is busy enough to be worth the network's.
"""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from engine.choices import CHOICE_COUNT, MEGA, SWITCH, Z_MOVE
from engine.search.batch import ACTIONS
from engine.search.evaluator import LEAVES_PER_BATCH, InferenceQueue
from engine.search.learned import choice_of
from engine.search.priors import favour_megas
from engine.search.tree import NONE, Tree
from engine.state import Battle


@final
class Backlog:
    def __init__(self, tree: Tree, longest_path: i64) -> None:
        self._tree = tree
        self._stride = longest_path
        # By waiting leaf.
        self._leaves = vec[i64]([0] * LEAVES_PER_BATCH)
        self._guesses = vec[float]([0.0] * LEAVES_PER_BATCH)
        self._lengths = vec[i64]([0] * LEAVES_PER_BATCH)
        self._paths = vec[i64]([0] * (LEAVES_PER_BATCH * longest_path))
        # By twice the waiting node plus the side: its run of arms, and `Side.order`.
        self._runs = vec[i64]([0] * (2 * LEAVES_PER_BATCH))
        self._orders = vec[i64]([0] * (2 * LEAVES_PER_BATCH))
        self._weights = vec[float]([1.0] * CHOICE_COUNT)

    def hold_leaf(self, index: i64, leaf: i64, guess: float, path: vec[i64], length: i64) -> None:
        self._leaves[index] = leaf
        self._guesses[index] = guess
        self._lengths[index] = length
        paths, start = self._paths, index * self._stride
        for place in range(length):
            paths[start + place] = path[place]

    def hold_node(self, index: i64, node: i64, battle: Battle) -> None:
        for side in range(i64(2)):
            self._runs[2 * index + side] = 2 * node + side
            self._orders[2 * index + side] = battle.side(side).order

    def settle_leaves(self, queue: InferenceQueue) -> float:
        """Returns what the sum of all values changed by."""
        count = queue.leaves.count
        if not count:
            return 0.0
        chances = queue.take_win_chances()
        paths, wins, arm_wins = self._paths, self._tree.wins, self._tree.arm_wins
        total = 0.0
        for index in range(count):
            change = chances[index] - self._guesses[index]
            total += change
            start = index * self._stride
            for place in range(start, start + self._lengths[index], 3):
                wins[paths[place]] += change
                arm_wins[paths[place + 1]] += change
                arm_wins[paths[place + 2]] -= change
            if self._leaves[index] != NONE:
                wins[self._leaves[index]] += change
        return total

    def settle_nodes(self, queue: InferenceQueue) -> None:
        count = queue.nodes.count
        if not count:
            return
        answers = queue.take_action_weights()
        for half in range(2 * count):
            for action in range(ACTIONS):
                self._weights[choice_of(action, self._orders[half])] = answers[half * ACTIONS + action]
            self._weigh_powers(self._runs[half])
            self._tree.set_priors(self._runs[half], self._weights)

    def _weigh_powers(self, run: i64) -> None:
        """The network knows neither Mega Evolution nor Z-Moves, which keep the share that they have."""
        tree, weights = self._tree, self._weights
        legal: i64 = 0
        total = 0.0
        for arm in range(tree.first_arm[run], tree.end_arm[run]):
            choice = tree.arm_choice[arm]
            legal |= i64(1) << choice
            total += 0.0 if MEGA <= choice < SWITCH else weights[choice]
        if legal >> MEGA & 255:
            favour_megas(legal, weights)
            for arm in range(tree.first_arm[run], tree.end_arm[run]):
                if Z_MOVE <= tree.arm_choice[arm] < SWITCH:
                    weights[tree.arm_choice[arm]] = total * tree.arm_prior[arm]
