"""What the papers' agents share: thinking on a thread, an allowance, and a memory for each game."""

import asyncio
import math
import random
import time
from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar
from weakref import WeakKeyDictionary

from bot.lab.papers.agents.tree import Tally
from bot.play.agents.base import Agent, Budget, Candidate, Decision
from bot.play.belief.observer import Observation
from bot.play.tracker.request import Choice
from bot.play.tracker.state import BattleState

_Kept = TypeVar("_Kept")
_SHARE_OF_LIMIT = 0.9


@dataclass
class Allowance:
    """How far a search may go: so many iterations (0 for any number), and until a monotonic time."""

    iterations: int = 0
    deadline: float = math.inf

    @property
    def expired(self) -> bool:
        return time.monotonic() >= self.deadline

    def allows(self, done: int) -> bool:
        """The first iteration is always allowed."""
        return not done or not (done == self.iterations or self.expired)


@dataclass(frozen=True)
class Pick:
    """A choice code, with the playouts behind each code if there were any."""

    code: int
    iterations: int = 0
    tallies: Mapping[int, Tally] = field(default_factory=dict)


def best_on_average(tallies: Mapping[int, Tally]) -> Pick:
    tried = {code: tally for code, tally in tallies.items() if tally.visits}
    best = max(tried, key=lambda code: (tried[code].mean, tried[code].visits))
    return Pick(best, sum(tally.visits for tally in tried.values()), tried)


@dataclass(frozen=True)
class Turn:
    """One decision to make."""

    observation: Observation
    # The mask of the choices that the request allows.
    allowed: int
    allowance: Allowance
    rng: random.Random


class PaperAgent(Agent):
    """It thinks on a thread, which gives way to the event loop every few milliseconds."""

    def __init__(self, seed: int | None, iterations: int = 0) -> None:
        self._rng = random.Random(seed)
        self._iterations = iterations

    @abstractmethod
    def pick(self, turn: Turn) -> Pick: ...

    async def decide(self, observation: Observation, choices: Sequence[Choice], budget: Budget) -> Decision:
        if len(choices) == 1:
            return Decision(choices[0])
        latest = _SHARE_OF_LIMIT * budget.limit
        seconds = latest if self._iterations else min(budget.target, latest)
        allowance = Allowance(self._iterations, time.monotonic() + seconds)
        allowed = sum(1 << choice.code for choice in choices)
        turn = Turn(observation, allowed, allowance, random.Random(self._rng.getrandbits(64)))
        try:
            return await asyncio.to_thread(self._think, turn, {choice.code: choice for choice in choices})
        finally:
            # Ends the thread's search when the request has been withdrawn.
            allowance.deadline = 0.0

    def _think(self, turn: Turn, choices: Mapping[int, Choice]) -> Decision:
        began = time.thread_time()
        pick = self.pick(turn)
        visits = sum(tally.visits for tally in pick.tallies.values())
        ranked = sorted(pick.tallies.items(), key=lambda pair: -pair[1].mean)
        return Decision(
            choices[pick.code],
            win_chance=pick.tallies[pick.code].mean if pick.tallies else None,
            candidates=tuple(
                Candidate(choices[code].label, it.visits / visits, it.mean) for code, it in ranked
            ),
            iterations=pick.iterations,
            cpu_seconds=time.thread_time() - began,
        )


class Memories(Generic[_Kept]):
    """What an agent keeps from turn to turn of each game. It goes when the game's tracker does."""

    def __init__(self, blank: Callable[[], _Kept]) -> None:
        self._blank = blank
        self._games: WeakKeyDictionary[BattleState, _Kept] = WeakKeyDictionary()

    def of(self, observation: Observation) -> _Kept:
        return self._games.setdefault(observation.state, self._blank())
