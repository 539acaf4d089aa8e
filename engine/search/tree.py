"""The search tree, as flat arrays that later searches use again.

A node is one state of one world. Once expanded it has a run of arms for each side, one for each legal choice.
An edge joins an arm of each side, and lists the nodes that chance has led to from that pair.
"""

from typing import Final, final

from librt.vecs import extend, vec
from mypy_extensions import i64

from engine.choices import CHOICE_COUNT

NONE: Final = -1
# In place of a node's arms, when the battle is over.
TERMINAL: Final = -2

_FIRST_NODES: Final = 1 << 12
# Nodes take 96 bytes, edges 40 and arms 40, so a full tree takes 148 MiB.
MOST_NODES: Final = 1 << 19
_ARMS_PER_NODE: Final = 4
# One iteration expands at most one node and adds at most one edge and one node.
_ARMS_PER_ITERATION: Final[i64] = 2 * CHOICE_COUNT


def _more_ints(values: vec[i64], size: i64) -> vec[i64]:
    return extend(values, vec[i64]([0] * (size - len(values))))


def _more_floats(values: vec[float], size: i64) -> vec[float]:
    return extend(values, vec[float]([0.0] * (size - len(values))))


@final
class Tree:
    def __init__(self, most_nodes: i64 = MOST_NODES) -> None:
        self.most_nodes: i64 = most_nodes
        self.nodes: i64 = 0
        self.edges: i64 = 0
        self.arms: i64 = 0

        # By node. Its state is its parent's after `choices`, with chance seeded by `seed`.
        self.parent = vec[i64]()
        self.choices = vec[i64]()
        self.seed = vec[i64]()
        # What sets it apart from its edge's other outcomes, the next of those, and how often it was drawn.
        self.signature = vec[i64]()
        self.next_outcome = vec[i64]()
        self.draws = vec[float]()
        self.visits = vec[float]()
        # The sum of side 0's win chance over its visits.
        self.wins = vec[float]()
        # By twice the node plus the side: where its run of arms begins, and ends.
        self.first_arm = vec[i64]()
        self.end_arm = vec[i64]()

        # By edge. Edges are listed from side 1's arm, because the roots share side 0's.
        self.edge_own_arm = vec[i64]()
        self.next_edge = vec[i64]()
        self.first_outcome = vec[i64]()
        self.edge_visits = vec[float]()
        self.edge_draws = vec[float]()

        # By arm. Its wins are those of the side that it belongs to.
        self.arm_choice = vec[i64]()
        self.arm_prior = vec[float]()
        self.arm_visits = vec[float]()
        self.arm_wins = vec[float]()
        self.first_edge = vec[i64]()

    def clear(self) -> None:
        self.nodes = 0
        self.edges = 0
        self.arms = 0

    def make_room(self) -> bool:
        """Make sure that one more iteration fits. False when the tree is full."""
        size = len(self.parent)
        if (
            self.nodes < size
            and self.edges < size
            and self.arms + _ARMS_PER_ITERATION <= len(self.arm_choice)
        ):
            return True
        if size >= self.most_nodes:
            return False
        self._grow(min(max(2 * size, _FIRST_NODES), self.most_nodes))
        return True

    def add_node(self, parent: i64, choices: i64, seed: i64, signature: i64) -> i64:
        node = self.nodes
        self.nodes = node + 1
        self.parent[node] = parent
        self.choices[node] = choices
        self.seed[node] = seed
        self.signature[node] = signature
        self.next_outcome[node] = NONE
        self.draws[node] = 1.0
        self.visits[node] = 0.0
        self.wins[node] = 0.0
        self.first_arm[2 * node] = NONE
        return node

    def add_arms(self, run: i64, mask: i64, weights: vec[float]) -> None:
        """Give one side of a node an arm for each choice in `mask`, with priors that follow `weights`."""
        first = arm = self.arms
        choice: i64 = 0
        while mask:
            if mask & 1:
                self.arm_choice[arm] = choice
                self.arm_visits[arm] = 0.0
                self.arm_wins[arm] = 0.0
                self.first_edge[arm] = NONE
                arm += 1
            skip: i64 = 1 if mask & 255 else 8
            choice += skip
            mask >>= skip
        self.arms = arm
        self.first_arm[run] = first
        self.end_arm[run] = arm
        self.set_priors(run, weights)

    def set_priors(self, run: i64, weights: vec[float]) -> None:
        first, end, choices = self.first_arm[run], self.end_arm[run], self.arm_choice
        total = 0.0
        for arm in range(first, end):
            total += weights[choices[arm]]
        scale = 1.0 / total
        for arm in range(first, end):
            self.arm_prior[arm] = weights[choices[arm]] * scale

    def find_edge(self, own_arm: i64, foe_arm: i64) -> i64:
        edge = self.first_edge[foe_arm]
        while edge != NONE and self.edge_own_arm[edge] != own_arm:
            edge = self.next_edge[edge]
        return edge

    def add_edge(self, own_arm: i64, foe_arm: i64) -> i64:
        edge = self.edges
        self.edges = edge + 1
        self.edge_own_arm[edge] = own_arm
        self.next_edge[edge] = NONE
        # At the end of the list, because the earliest edges are the busiest.
        last = self.first_edge[foe_arm]
        if last == NONE:
            self.first_edge[foe_arm] = edge
        else:
            while self.next_edge[last] != NONE:
                last = self.next_edge[last]
            self.next_edge[last] = edge
        self.first_outcome[edge] = NONE
        self.edge_visits[edge] = 1.0
        self.edge_draws[edge] = 0.0
        return edge

    def find_outcome(self, edge: i64, signature: i64) -> i64:
        node = self.first_outcome[edge]
        while node != NONE and self.signature[node] != signature:
            node = self.next_outcome[node]
        return node

    def add_outcome(self, edge: i64, node: i64) -> None:
        self.edge_draws[edge] += 1.0
        self.next_outcome[node] = self.first_outcome[edge]
        self.first_outcome[edge] = node

    def most_due_outcome(self, edge: i64) -> i64:
        """The outcome whose visits lag furthest behind its share of the draws."""
        best = self.first_outcome[edge]
        node = self.next_outcome[best]
        while node != NONE:
            lag = self.draws[node] * (self.visits[best] + 0.5)
            if lag > self.draws[best] * (self.visits[node] + 0.5):
                best = node
            node = self.next_outcome[node]
        return best

    def mean(self, node: i64) -> float:
        return self.wins[node] / self.visits[node]

    def _grow(self, nodes: i64) -> None:
        self.parent = _more_ints(self.parent, nodes)
        self.choices = _more_ints(self.choices, nodes)
        self.seed = _more_ints(self.seed, nodes)
        self.signature = _more_ints(self.signature, nodes)
        self.next_outcome = _more_ints(self.next_outcome, nodes)
        self.draws = _more_floats(self.draws, nodes)
        self.visits = _more_floats(self.visits, nodes)
        self.wins = _more_floats(self.wins, nodes)
        self.first_arm = _more_ints(self.first_arm, 2 * nodes)
        self.end_arm = _more_ints(self.end_arm, 2 * nodes)

        self.edge_own_arm = _more_ints(self.edge_own_arm, nodes)
        self.next_edge = _more_ints(self.next_edge, nodes)
        self.first_outcome = _more_ints(self.first_outcome, nodes)
        self.edge_visits = _more_floats(self.edge_visits, nodes)
        self.edge_draws = _more_floats(self.edge_draws, nodes)

        arms = _ARMS_PER_NODE * nodes
        self.arm_choice = _more_ints(self.arm_choice, arms)
        self.arm_prior = _more_floats(self.arm_prior, arms)
        self.arm_visits = _more_floats(self.arm_visits, arms)
        self.arm_wins = _more_floats(self.arm_wins, arms)
        self.first_edge = _more_ints(self.first_edge, arms)
