"""Expectiminimax, two turns deep, on an evaluation of HP, status, boosts and hazards.

Schubert, "Design, Implementation and evaluation of different strategies for playing Pokémon battles", 2022,
section 3.3. It gives no weights, so they are the hybrid
report's utilities, with a bonus for each Pokémon still standing.
"""

import contextlib
import math

from pydantic import Field

from bot.lab.papers.agents.base import DecisionPoint, PaperAgent, SearchLimit, Selection
from bot.lab.papers.agents.q_learning import BOOST, STATUS, hazard_cost, stages_of
from bot.lab.papers.agents.worlds import GIMMICKS, codes, health, playable_worlds
from bot.play.agents.base import Agent
from bot.play.agents.options import Options
from engine.chance import Chance
from engine.state import Battle, Side

_STANDING = 0.5


def _worth(side: Side) -> float:
    total = 0.0
    for member in side.team:
        if member.hp:
            total += _STANDING + health(member) - (STATUS if member.status else 0.0)
    if side.active.boosts:
        total += BOOST * sum(stages_of(side.active).values())
    return total - hazard_cost(side) if side.hazards and side.bench() else total


class _OutOfTimeError(Exception):
    pass


class _Search:
    """We choose, the foe answers knowing our choice, and chance follows. Only the root has gimmicks."""

    def __init__(self, root: Battle, seeds: list[int], limit: SearchLimit) -> None:
        self.steps = 0
        self._root = root
        self._seeds = seeds
        self._limit = limit
        self._copies: list[Battle] = []
        # At each ply, the last answer that was the worst for us. Trying it first prunes most.
        self._refutations: dict[int, int] = {}

    def worst_case(self, battle: Battle, code: int, turns: int, floor: float, ply: int = 0) -> float:
        """The value of a choice against the foe's best answer, or any value down from `floor`."""
        if self._limit.expired and self.steps:
            raise _OutOfTimeError
        worst, refutation = math.inf, self._refutations.get(ply)
        for answer in sorted(codes(battle.legal(1) & ~GIMMICKS), key=lambda it: it != refutation):
            value = self._expected(battle, code, answer, turns, worst, ply)
            if value < worst:
                worst, self._refutations[ply] = value, answer
                if worst <= floor:
                    break
        return worst

    def _expected(
        self, battle: Battle, code: int, answer: int, turns: int, ceiling: float, ply: int
    ) -> float:
        """A chance node. Every pair of choices meets the same few draws, or one draw deeper in."""
        if ply == len(self._copies):
            self._copies.append(self._root.clone())
        after, total = self._copies[ply], 0.0
        seeds = [battle.chance.state] if ply else self._seeds
        replacing = ply and (battle.first.must_switch or battle.second.must_switch)
        for seed in seeds:
            after.copy_from(battle)
            after.chance.state = seed
            after.step(code, answer)
            self.steps += 1
            bound = ceiling if len(seeds) == 1 else math.inf
            total += self._best_case(after, turns if replacing else turns - 1, bound, ply + 1)
        after.chance.state = seeds[0]
        return total / len(seeds)

    def _best_case(self, battle: Battle, turns: int, ceiling: float, ply: int) -> float:
        if not turns or not battle.legal(0):
            return _worth(battle.first) - _worth(battle.second)
        best = -math.inf
        for code in codes(battle.legal(0) & ~GIMMICKS):
            best = max(best, self.worst_case(battle, code, turns, best, ply))
            if best >= ceiling:
                break
        return best


class ExpectiminimaxOptions(Options):
    depth: int = Field(default=2, ge=1, le=6)
    # Draws of luck for the first turn's chance nodes. With 1 it is plain minimax.
    samples: int = Field(default=3, ge=1, le=100)

    def build(self, workers: int | None, seed: int | None) -> Agent:
        return ExpectiminimaxAgent(self, seed)


class ExpectiminimaxAgent(PaperAgent):
    def __init__(self, options: ExpectiminimaxOptions, seed: int | None) -> None:
        super().__init__(seed)
        self._options = options

    def choose(self, point: DecisionPoint) -> Selection:
        """It deepens a turn at a time, best choices first, so that it has an answer when time runs out."""
        worlds, _ = playable_worlds(point, [point.observation.likeliest_world(point.rng)])
        (root,) = worlds.roots
        seeds = [Chance(point.rng.getrandbits(62)).state for _ in range(self._options.samples)]
        search = _Search(root, seeds, point.limit)
        order = list(codes(worlds.allowed))
        best = order[0]
        with contextlib.suppress(_OutOfTimeError):
            for turns in range(1, self._options.depth + 1):
                values: dict[int, float] = {}
                floor = -math.inf
                for code in order:
                    values[code] = search.worst_case(root, code, turns, floor)
                    if values[code] > floor:
                        best, floor = code, values[code]
                order.sort(key=values.__getitem__, reverse=True)
        return Selection(best, search.steps)
