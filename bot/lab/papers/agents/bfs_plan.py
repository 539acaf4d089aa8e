"""The "Monte Carlo" agent, which plans by breadth-first search, and the hybrids that end a game with it.

"Combining Reinforcement Learning and Monte Carlo Search Algorithms for Pokémon Battling", 2023.
"""

import itertools
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

from pydantic import Field

from bot.lab.papers.agents.base import DecisionPoint, PaperAgent, PerGame, SearchLimit, Selection
from bot.lab.papers.agents.preview import choose_lead
from bot.lab.papers.agents.q_learning import STATE_ENCODERS, QLearningOptions, action_name
from bot.lab.papers.agents.worlds import GIMMICKS, Worlds, apply_policy, codes, playable_worlds
from bot.play.agents.base import Agent
from bot.play.agents.options import Options
from bot.play.belief.observer import Observation
from engine.choices import PASS
from engine.state import Battle
from engine.terms import Winner

# Each state that is expected, with the name of the action to take there.
Plan = deque[tuple[str, str]]
_HALF_THE_TURNS = 10


@dataclass(slots=True, eq=False)
class _Node:
    """In place of its state, it keeps the choices and the luck that lead there from its parent."""

    parent: "_Node | None" = None
    choices: tuple[int, int] = (0, 0)
    luck: int = 0
    # Wins less losses among the end states below it.
    balance: int = 0
    children: list["_Node"] | None = None

    def enter(self, battle: Battle) -> None:
        battle.chance.state = self.luck
        battle.step(*self.choices)

    def lineage(self) -> list["_Node"]:
        """From a child of the root down to itself."""
        return [*self.parent.lineage(), self] if self.parent else []


class BfsPlanOptions(Options):
    # The search stops at so many simulated turns, or so many end states.
    nodes: int = Field(default=5000, ge=1, le=5_000_000)
    endings: int = Field(default=50, ge=1)

    def build(self, workers: int | None, seed: int | None) -> Agent:
        return BfsPlanAgent(self, seed)


def _breadth_first(root: _Node, worlds: Worlds[Battle], limit: SearchLimit) -> Iterator[tuple[_Node, int]]:
    """Each new node, with its battle's winner."""
    child = worlds.roots[0].clone()
    queue = deque([root])
    while queue:
        node, battle, luck = queue.popleft(), worlds.fresh(0), child.chance.state
        for step in node.lineage():
            step.enter(battle)
        child.chance.state = luck
        ours = battle.legal(0) if node.parent else worlds.allowed
        node.children = []
        for choices in itertools.product(codes(ours & ~GIMMICKS or ours), codes(battle.legal(1) & ~GIMMICKS)):
            node.children.append(_Node(node, choices, child.chance.state))
            child.copy_from(battle)
            child.step(*choices)
            if child.winner == Winner.UNDECIDED:
                queue.append(node.children[-1])
            yield node.children[-1], child.winner
        if limit.expired:
            return


def _plan_from(node: _Node, battle: Battle) -> Plan:
    """Of children with the same balance it takes the first, which is the first move."""
    plan = Plan()
    while node.children:
        node = max(node.children, key=lambda child: child.balance)
        if node.choices[0] != PASS:
            plan.append(
                (STATE_ENCODERS["full"](battle.first).state, action_name(battle.first, node.choices[0]))
            )
        node.enter(battle)
    return plan


class BfsPlanAgent(PaperAgent):
    def __init__(self, options: BfsPlanOptions, seed: int | None) -> None:
        super().__init__(seed)
        self._options = options
        self._plans = PerGame(Plan)

    def choose(self, point: DecisionPoint) -> Selection:
        worlds, _ = playable_worlds(point, [point.observation.likeliest_world(point.rng)])
        battle = worlds.roots[0]
        if not battle.turn:
            return Selection(choose_lead(battle, 0, worlds.allowed))
        by_name = {action_name(battle.first, code): code for code in reversed(codes(worlds.allowed))}
        plan, simulated = self._plans.of(point.observation), 0
        if not plan or plan[0][0] != STATE_ENCODERS["full"](battle.first).state or plan[0][1] not in by_name:
            root = _Node()
            simulated = self._search(root, worlds, point.limit)
            plan.clear()
            plan.extend(_plan_from(root, worlds.fresh(0)))
        return Selection(by_name[plan.popleft()[1]], simulated)

    def _search(self, root: _Node, worlds: Worlds[Battle], limit: SearchLimit) -> int:
        simulated = endings = 0
        for node, winner in _breadth_first(root, worlds, limit):
            simulated += 1
            if winner >= 0:
                endings += 1
                for step in node.lineage():
                    step.balance += 1 if winner == 0 else -1
            if simulated >= self._options.nodes or endings >= self._options.endings:
                break
        return simulated


def _enough_damage(observation: Observation) -> bool:
    size = observation.state.sides[1 - observation.side].team_size
    return sum(1 - foe.hp for foe in observation.beliefs.pokemon) >= size / 2


def _all_have_appeared(observation: Observation) -> bool:
    foes = observation.state.sides[1 - observation.side]
    return sum(foe.appeared for foe in foes.team) >= foes.team_size


_HALFWAY: dict[str, Callable[[Observation], bool]] = {
    "turn": lambda observation: observation.turn > _HALF_THE_TURNS,
    "damage": _enough_damage,
    "information": _all_have_appeared,
}


class HybridOptions(BfsPlanOptions, QLearningOptions):
    # What ends its Q-learning: ten turns, taking half of the foe's HP, or having met the whole team.
    switch: Literal["turn", "damage", "information"] = "turn"

    def build(self, workers: int | None, seed: int | None) -> Agent:
        return HybridAgent(self, seed)


@dataclass
class _Phase:
    planning: bool = False


class HybridAgent(BfsPlanAgent):
    def __init__(self, options: HybridOptions, seed: int | None) -> None:
        super().__init__(options, seed)
        self._policy = options.policy()
        self._is_halfway = _HALFWAY[options.switch]
        self._phases = PerGame(_Phase)

    def choose(self, point: DecisionPoint) -> Selection:
        phase = self._phases.of(point.observation)
        phase.planning = phase.planning or self._is_halfway(point.observation)
        return super().choose(point) if phase.planning else apply_policy(self._policy, point)
