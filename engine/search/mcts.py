"""Monte Carlo tree search for simultaneous moves, over several guesses at what is hidden.

Each side picks its arm without seeing the other's (decoupled selection), by the PUCT rule. Every world has
its own tree, except that side 0's arms at the root are shared: it must make one choice for all worlds, while
the foe knows which world it is in. Forced switches, team preview, Tera and Dynamax need no special case, as
they are only different masks of legal choices.
"""

import math
import traceback
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from engine.choices import CHOICE_BITS, CHOICE_COUNT
from engine.search.backlog import Backlog
from engine.search.evaluator import LEAVES_PER_BATCH, Evaluator, InferenceQueue
from engine.search.states import States, signature
from engine.search.tree import MOST_NODES, NONE, TERMINAL, Tree
from engine.state import Battle
from engine.terms import Winner

ANY_CHOICE: Final[i64] = (1 << CHOICE_COUNT) - 1
_DEEPEST: Final = 48
# Iterations in one world before the next, which keeps its states in the processor's cache.
_STAY: Final = 4
# What is left of exploration when the game is as good as decided.
_LEAST_DOUBT: Final = 0.08
# An even share is added to the priors: this much at first, and half its full weight after this many visits.
_FIRST_EVENNESS: Final = 0.1
_EVENNESS_VISITS: Final = 500.0
# A batch of leaves grows with the search, so that guesses are never more than a small share of the values.
_LEAST_BATCH: Final = 8
_ITERATIONS_PER_GUESS: Final = 8
# Busy nodes are fewer, and their priors can wait for this many batches of leaves.
_BATCHES_PER_PRIORS: Final = 4


@final
class Search:
    """Call `begin`, then `run` as often as time allows. The same seed and iterations give the same result."""

    def __init__(self, most_nodes: i64 = MOST_NODES) -> None:
        self.exploration = 0.5
        self.evenness = 0.8
        # An edge with n visits has had chance drawn about sqrt(redraws * n) times.
        self.redraws = 6.0
        # A node gets the network's priors at this many visits. Roots always do, unless it is negative.
        self.prior_visits = 48.0
        self.tree = Tree(most_nodes)
        self.iterations: i64 = 0
        # The traceback of the first error in the rules or the evaluator. Such a visit counts as neutral.
        self.fault = ""
        self.faults: i64 = 0
        self._states = States(self.tree)
        self._evaluators = vec[Evaluator]()
        self._queue: InferenceQueue | None = None
        self._backlog = Backlog(self.tree, 3 * _DEEPEST)
        self._batches: i64 = 0
        self._root_wins = 0.0
        self._root_visits = 0.0
        self._own_weights = vec[float]([0.0] * CHOICE_COUNT)
        self._foe_weights = vec[float]([0.0] * CHOICE_COUNT)
        # The way down: each node, and the arm that each side took there.
        self._path = vec[i64]([0] * (3 * _DEEPEST))
        self._depth: i64 = 0
        self._leaf: i64 = NONE

    def begin(
        self, worlds: list[Battle], evaluators: list[Evaluator], seed: int, allowed: i64 = ANY_CHOICE
    ) -> None:
        """Each world has its evaluator. Side 0 weighs the `allowed` choices that are legal in all of them."""
        for world in worlds:
            allowed &= world.legal(0)
        if not worlds or not allowed:
            raise ValueError("there is no legal choice to search")
        self.iterations = self.faults = self._batches = 0
        self.fault = ""
        self._evaluators = vec[Evaluator](evaluators)
        queue = self._queue = evaluators[0].queue
        if queue is not None:
            queue.leaves.count = queue.nodes.count = 0
        self._states.begin(worlds, seed)
        self.tree.clear()
        self._plant_roots(worlds, allowed)

    def run(self, iterations: i64) -> None:
        worlds, queue = len(self._evaluators), self._queue
        for _ in range(iterations):
            world = self.iterations // _STAY % worlds
            self.iterations += 1
            try:
                value = self._descend(world)
            except Exception:
                value = self._note_fault(world)
            self._back_up(world, value)
            if queue is not None and queue.leaves.count >= self._batch_size():
                self._root_wins += self._backlog.settle_leaves(queue)
                self._batches += 1
                if self._batches % _BATCHES_PER_PRIORS == 0:
                    self._backlog.settle_nodes(queue)

    def finish(self) -> None:
        """Have the last leaves valued. Until then the wins hold up to a batch of guesses."""
        if self._queue is not None:
            self._root_wins += self._backlog.settle_leaves(self._queue)

    def visits(self, side: i64, world: i64 = 0) -> list[int]:
        """By choice code, at the root. Side 0's are the same for every world."""
        return [round(count) for count in self._by_choice(self.tree.arm_visits, side, world)]

    def wins(self, side: i64, world: i64 = 0) -> list[float]:
        """By choice code: the sum of that side's win chance over the visits."""
        return self._by_choice(self.tree.arm_wins, side, world)

    def _batch_size(self) -> i64:
        return min(_LEAST_BATCH + self.iterations // _ITERATIONS_PER_GUESS, i64(LEAVES_PER_BATCH))

    def _descend(self, world: i64) -> float:
        """Walk from a root to a state that is new, final or past the tree's limits, and return its value."""
        tree = self.tree
        has_room = tree.make_room()
        node = world
        self._depth = 0
        self._leaf = NONE
        while True:
            # Step 1. Expand a node on its second visit, since most never get one.
            if tree.first_arm[2 * node] == NONE and has_room and self._depth < _DEEPEST:
                self._expand(world, node)
            if tree.first_arm[2 * node] < 0:
                self._leaf = node
                return tree.mean(node)

            # Step 2. Each side selects an arm, blind to the other's.
            mean = tree.mean(node)
            if node == world:
                own_arm = self._select(2 * node, self._root_visits, self._root_wins / self._root_visits)
            else:
                if tree.visits[node] == self.prior_visits:
                    self._ask_for_priors(world, node)
                own_arm = self._select(2 * node, tree.visits[node], mean)
            foe_arm = self._select(2 * node + 1, tree.visits[node], 1.0 - mean)
            self._remember(node, own_arm, foe_arm)

            # Step 3. Once chance has been drawn often enough for this pair, follow a known outcome.
            edge = tree.find_edge(own_arm, foe_arm)
            if edge != NONE:
                tree.edge_visits[edge] += 1.0
                draws = tree.edge_draws[edge]
                if draws * draws >= self.redraws * tree.edge_visits[edge]:
                    node = tree.most_due_outcome(edge)
                    continue

            # Step 4. Otherwise play the pair with fresh luck. An outcome like a known one counts as that one.
            choices = tree.arm_choice[own_arm] << CHOICE_BITS | tree.arm_choice[foe_arm]
            parent = self._states.of(world, node)
            seed = self._states.chance.state
            battle = self._states.draw(world, parent, choices)
            key = signature(battle)
            known = i64(NONE) if edge == NONE else tree.find_outcome(edge, key)
            if known != NONE:
                tree.edge_draws[edge] += 1.0
                tree.draws[known] += 1.0
                node = known
                continue

            # Step 5. Evaluate the new state, and keep it if there is room.
            queue = self._queue if battle.winner == Winner.UNDECIDED else None
            if queue is None:
                value = self._value(world, battle)
            else:
                self._evaluators[world].write(battle, queue.leaves)
                value = mean
            if has_room:
                if edge == NONE:
                    edge = tree.add_edge(own_arm, foe_arm)
                self._leaf = tree.add_node(node, choices, seed, key)
                tree.add_outcome(edge, self._leaf)
                if battle.winner != Winner.UNDECIDED:
                    tree.first_arm[2 * self._leaf] = TERMINAL
            if queue is not None:
                index = queue.leaves.count - 1
                self._backlog.hold_leaf(index, self._leaf, value, self._path, 3 * self._depth)
            return value

    def _select(self, run: i64, visits: float, mean: float) -> i64:
        """PUCT, with the node's own mean as each arm's first visit."""
        tree = self.tree
        first, end = tree.first_arm[run], tree.end_arm[run]
        if end - first == 1:
            return first
        # Win chances crowd together near 0 and 1, so exploration shrinks with them.
        doubt = _LEAST_DOUBT + (1.0 - _LEAST_DOUBT) * 4.0 * abs(mean * (1.0 - mean))
        reach = self.exploration * doubt * math.sqrt(visits)
        # A node with visits to spare looks harder at what the priors overlook, such as a defensive Tera.
        evenness = _FIRST_EVENNESS + self.evenness * visits / (visits + _EVENNESS_VISITS)
        start = mean + reach * evenness / float(end - first)
        priors, arm_visits, arm_wins = tree.arm_prior, tree.arm_visits, tree.arm_wins
        best = first
        best_score = -1.0
        for arm in range(first, end):
            score = (arm_wins[arm] + start + reach * priors[arm]) / (arm_visits[arm] + 1.0)
            if score > best_score:
                best = arm
                best_score = score
        return best

    def _remember(self, node: i64, own_arm: i64, foe_arm: i64) -> None:
        place = 3 * self._depth
        self._path[place] = node
        self._path[place + 1] = own_arm
        self._path[place + 2] = foe_arm
        self._depth += 1

    def _back_up(self, world: i64, value: float) -> None:
        tree, path = self.tree, self._path
        visits, wins, arm_visits, arm_wins = tree.visits, tree.wins, tree.arm_visits, tree.arm_wins
        # A shared arm must not gain or lose by which worlds it happened to be tried in.
        arm_wins[path[1]] += self._root_wins / self._root_visits - tree.mean(world)
        self._root_wins += value
        self._root_visits += 1.0
        for place in range(0, 3 * self._depth, 3):
            node, own_arm, foe_arm = path[place], path[place + 1], path[place + 2]
            visits[node] += 1.0
            wins[node] += value
            arm_visits[own_arm] += 1.0
            arm_wins[own_arm] += value
            arm_visits[foe_arm] += 1.0
            arm_wins[foe_arm] += 1.0 - value
        if self._leaf != NONE:
            visits[self._leaf] += 1.0
            wins[self._leaf] += value

    def _value(self, world: i64, battle: Battle) -> float:
        if battle.winner == Winner.UNDECIDED:
            return self._evaluators[world].win_chance(battle)
        return 0.5 if battle.winner == Winner.TIE else 1.0 if battle.winner == 0 else 0.0

    def _expand(self, world: i64, node: i64) -> None:
        battle = self._states.of(world, node)
        self._evaluators[world].weigh_choices(battle, self._own_weights, self._foe_weights)
        # Side 0 goes last: a node counts as expanded once that side has arms.
        self.tree.add_arms(2 * node + 1, battle.legal(1), self._foe_weights)
        self.tree.add_arms(2 * node, battle.legal(0), self._own_weights)

    def _ask_for_priors(self, world: i64, node: i64) -> None:
        queue = self._queue
        if queue is None or self.prior_visits < 0.0:
            return
        if queue.nodes.count == queue.nodes.room:
            self._backlog.settle_nodes(queue)
        battle = self._states.of(world, node)
        self._evaluators[world].write(battle, queue.nodes)
        self._backlog.hold_node(queue.nodes.count - 1, node, battle)

    def _plant_roots(self, worlds: list[Battle], allowed: i64) -> None:
        tree = self.tree
        shared = vec[float]([0.0] * CHOICE_COUNT)
        self._root_wins = 0.0
        self._root_visits = float(len(worlds))
        for battle in worlds:
            tree.make_room()
            root = tree.add_node(NONE, 0, 0, 0)
            tree.visits[root] = 1.0
            tree.wins[root] = self._value(root, battle)
            self._root_wins += tree.wins[root]
            self._expand(root, root)
            self._ask_for_priors(root, root)
        if self._queue is not None:
            self._backlog.settle_nodes(self._queue)
        for root in range(tree.nodes):
            for arm in range(tree.first_arm[2 * root], tree.end_arm[2 * root]):
                shared[tree.arm_choice[arm]] += tree.arm_prior[arm]
        tree.make_room()
        tree.add_arms(0, allowed, shared)
        for root in range(tree.nodes):
            tree.first_arm[2 * root] = tree.first_arm[0]
            tree.end_arm[2 * root] = tree.end_arm[0]

    def _note_fault(self, world: i64) -> float:
        self.faults += 1
        self.fault = self.fault or traceback.format_exc()
        return self.tree.mean(world)

    def _by_choice(self, values: vec[float], side: i64, world: i64) -> list[float]:
        tree = self.tree
        found = [0.0] * CHOICE_COUNT
        for arm in range(tree.first_arm[2 * world + side], tree.end_arm[2 * world + side]):
            found[tree.arm_choice[arm]] = values[arm]
        return found
