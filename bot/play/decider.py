"""Getting a legal choice out of an agent in time, whatever the agent or the tracker does."""

import asyncio
import traceback
from collections import deque
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

from bot.logs import get_logger
from bot.play.agents.base import Agent, Budget, Decision
from bot.play.agents.fallback import fallback_choice
from bot.play.belief.observer import Observation, Observer
from bot.play.belief.team import warm_up
from bot.play.counters import Counters
from bot.play.tracker.request import Choice, Request
from engine.formats import Format
from engine.sets import PokemonSet
from sets_db.priors import Prior, load_prior

log = get_logger(__name__)

# An agent that answers on its limit still has to be heard.
_LATE_AFTER = 0.25
_LEAST_SECONDS = 0.01
# Beliefs take real time to update, so that happens off the event loop; one thread keeps the updates in order.
_observing = ThreadPoolExecutor(max_workers=1, thread_name_prefix="observer")


async def get_ready(agent: Agent, formats: Iterable[Format]) -> None:
    """Start the agent and unpack the priors, so that no battle's clock pays for either."""

    def unpack() -> None:
        for battle_format in formats:
            warm_up(load_prior(battle_format))

    await asyncio.gather(agent.start(), asyncio.get_running_loop().run_in_executor(_observing, unpack))


@dataclass(frozen=True)
class Answer:
    """A decision with what it was made from. There is no observation when the tracker failed."""

    request: Request
    observation: Observation | None
    decision: Decision


class Decider:
    """The agent's side of one battle."""

    def __init__(self, agent: Agent, battle_format: Format, game_id: str, counters: Counters) -> None:
        self.own_team: tuple[PokemonSet, ...] | None = None
        # Stands in for the format's usual prior, if it is set before the first request.
        self.prior: Prior | None = None
        self._agent = agent
        self._format = battle_format
        self._game_id = game_id
        self._counters = counters
        self._observer: Observer | None = None
        # Held back until the next request, so that nothing changes under an agent that is thinking.
        self._unread: deque[str] = deque()
        self._cutoff: asyncio.Timeout | None = None
        # The first traceback since the last decision.
        self._error = ""
        self._logged_causes: set[str] = set()

    def hear(self, line: str) -> None:
        self._unread.append(line)

    def hurry(self, seconds: float) -> None:
        """Give the open decision at most this much longer."""
        if self._cutoff and not self._cutoff.expired():
            sooner = asyncio.get_running_loop().time() + seconds
            self._cutoff.reschedule(min(sooner, self._cutoff.when() or sooner))

    async def observe(self, request: Request) -> Observation | None:
        lines = [self._unread.popleft() for _ in range(len(self._unread))]
        # Shielded: were the job dropped from the queue, its lines would be lost to every later turn.
        job = asyncio.get_running_loop().run_in_executor(_observing, self._catch_up, lines, request)
        return await asyncio.shield(job)

    def _catch_up(self, lines: list[str], request: Request) -> Observation | None:
        try:
            self._observer = self._observer or Observer(
                self._format, self._game_id, self.own_team, self.prior
            )
            for line in lines:
                try:
                    self._observer.feed(line)
                except Exception:
                    self._counters.unreadable_lines += 1
                    self._note_error("line passed over", line=line[:200])
            return self._observer.observe(request)
        except Exception:
            self._note_error("cannot observe the battle")
            return None

    def _note_error(self, event: str, **details: str) -> None:
        """For the exception being handled. One that repeats at every turn has its traceback logged once."""
        text = traceback.format_exc()
        self._error = self._error or text
        log.error(event, game=self._game_id, **details, exc_info=text not in self._logged_causes)
        self._logged_causes.add(text)

    async def decide(self, request: Request, choices: Sequence[Choice], budget: Budget) -> Answer:
        answer = await self._decide(request, choices, budget)
        error, self._error = self._error or answer.decision.error, ""
        if not error:
            return answer
        self._counters.search_errors += 1
        return replace(answer, decision=replace(answer.decision, error=error))

    async def _decide(self, request: Request, choices: Sequence[Choice], budget: Budget) -> Answer:
        observation = None
        loop = asyncio.get_running_loop()
        began = loop.time()
        cutoff = self._cutoff = asyncio.timeout(budget.limit + _LATE_AFTER)
        try:
            async with cutoff:
                observation = await self.observe(request)
                if observation is None:
                    return self._fall_back(request, None, choices, "the battle could not be read")
                limit = max(_LEAST_SECONDS, budget.limit - (loop.time() - began))
                decision = await self._ask(observation, choices, Budget(min(budget.target, limit), limit))
                if decision.choice not in choices:
                    return self._fall_back(request, observation, choices, "the agent's choice is not legal")
                return Answer(request, observation, decision)
        except Exception as error:
            if cutoff.expired():
                self._counters.late_decisions += 1
                return self._fall_back(request, observation, choices, "the agent was late")
            self._note_error("the agent failed")
            return self._fall_back(request, observation, choices, f"the agent failed: {error!r}")
        finally:
            if self._cutoff is cutoff:
                self._cutoff = None

    async def _ask(self, observation: Observation, choices: Sequence[Choice], budget: Budget) -> Decision:
        thinking = asyncio.ensure_future(self._agent.decide(observation, choices, budget))
        try:
            # Waiting from outside means that an agent which ignores cancellation cannot hold the turn.
            await asyncio.wait([thinking])
        finally:
            thinking.cancel()
        if thinking.cancelled():
            raise RuntimeError("the search was cancelled")
        return thinking.result()

    @staticmethod
    def _fall_back(
        request: Request, observation: Observation | None, choices: Sequence[Choice], reason: str
    ) -> Answer:
        return Answer(request, observation, Decision(fallback_choice(observation, choices), fallback=reason))
