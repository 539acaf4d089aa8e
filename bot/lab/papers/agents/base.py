"""What the papers' agents share: thinking on a thread, a limit on a search, and state for each game."""

import asyncio
import math
import random
import time
from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar
from weakref import WeakKeyDictionary

from bot.lab.papers.agents.preview import choose_picks
from bot.lab.papers.agents.tree import Tally
from bot.play.agents.base import Agent, Budget, Candidate, Decision
from bot.play.belief.observer import Observation
from bot.play.tracker.request import Choice
from bot.play.tracker.state import BattleState
from engine.build import build_battle
from engine.chance import Chance

_Kept = TypeVar("_Kept")
_SHARE_OF_LIMIT = 0.9


@dataclass
class SearchLimit:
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
class Selection:
    """A choice code, with the playouts behind each code if there were any."""

    code: int
    iterations: int = 0
    tallies: Mapping[int, Tally] = field(default_factory=dict)


def best_on_average(tallies: Mapping[int, Tally]) -> Selection:
    tried = {code: tally for code, tally in tallies.items() if tally.visits}
    best = max(tried, key=lambda code: (tried[code].mean, tried[code].visits))
    return Selection(best, sum(tally.visits for tally in tried.values()), tried)


@dataclass(frozen=True)
class DecisionPoint:
    """One decision to make."""

    observation: Observation
    # The mask of the choices that the request allows.
    allowed: int
    limit: SearchLimit
    rng: random.Random


class PaperAgent(Agent):
    """It thinks on a thread, which gives way to the event loop every few milliseconds."""

    def __init__(self, seed: int | None, iterations: int = 0) -> None:
        self._rng = random.Random(seed)
        self._iterations = iterations

    @abstractmethod
    def choose(self, point: DecisionPoint) -> Selection: ...

    async def decide(self, observation: Observation, choices: Sequence[Choice], budget: Budget) -> Decision:
        if len(choices) == 1:
            return Decision(choices[0])
        if choices[0].picks:
            # No paper has a preview that picks, and a search from here would play on with both whole teams.
            preview = build_battle(observation.likeliest_world(self._rng), Chance(0))
            return Decision(choose_picks(preview.first, choices))
        latest = _SHARE_OF_LIMIT * budget.limit
        seconds = latest if self._iterations else min(budget.target, latest)
        limit = SearchLimit(self._iterations, time.monotonic() + seconds)
        allowed = sum(1 << choice.code for choice in choices)
        point = DecisionPoint(observation, allowed, limit, random.Random(self._rng.getrandbits(64)))
        try:
            return await asyncio.to_thread(self._think, point, {choice.code: choice for choice in choices})
        finally:
            # Ends the thread's search when the request has been withdrawn.
            limit.deadline = 0.0

    def _think(self, point: DecisionPoint, choices: Mapping[int, Choice]) -> Decision:
        began = time.thread_time()
        selection = self.choose(point)
        visits = sum(tally.visits for tally in selection.tallies.values())
        ranked = sorted(selection.tallies.items(), key=lambda pair: -pair[1].mean)
        return Decision(
            choices[selection.code],
            win_chance=selection.tallies[selection.code].mean if selection.tallies else None,
            candidates=tuple(
                Candidate(choices[code].label, it.visits / visits, it.mean) for code, it in ranked
            ),
            iterations=selection.iterations,
            cpu_seconds=time.thread_time() - began,
        )


class PerGame(Generic[_Kept]):
    """What an agent keeps from turn to turn of each game. It goes when the game's tracker does."""

    def __init__(self, blank: Callable[[], _Kept]) -> None:
        self._blank = blank
        self._games: WeakKeyDictionary[BattleState, _Kept] = WeakKeyDictionary()

    def of(self, observation: Observation) -> _Kept:
        return self._games.setdefault(observation.state, self._blank())
