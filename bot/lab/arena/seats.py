"""Two players with no server between them. Each hears only the lines that a server would send it."""

import contextlib
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Protocol

from bot.client.showdown.clock import Clock
from bot.errors import ForewarnError
from bot.lab.arena.calibration import by_tenth
from bot.lab.arena.games import Game, Outcome, PlayerReport, Result, Usage
from bot.lab.arena.processes import cpu_seconds
from bot.logs import get_logger
from bot.play.agents.base import Agent
from bot.play.agents.registry import make_agent
from bot.play.counters import Counters
from bot.play.decider import Decider, get_ready
from bot.play.tracker.request import Request, legal_choices, parse_request

log = get_logger(__name__)


@dataclass(frozen=True)
class Update:
    """A referee's new lines for p1 and for p2, and the outcome once there is one."""

    lines: list[list[str]]
    outcome: Outcome | None


class Seat(Protocol):
    async def answer(self, lines: list[str]) -> str:
        """Hear the lines, and give a choice if they ask for one."""

    def report(self) -> PlayerReport: ...


class _AgentSeat:
    def __init__(self, agent: Agent, game: Game, seat: int) -> None:
        self._agent = agent
        self._format = game.conditions.format
        self._name = f"arena-{game.index + 1}-{'ab'[seat]}"
        self._counters = Counters()
        self._decider = Decider(agent, self._format, self._name, self._counters)
        self._decider.own_team = game.teams[seat].sets if game.teams else None
        self._budget = Clock().budget(game.conditions.think_ms / 1000, 0, False, 0.0)
        self._usage = Usage(cpu_seconds=-self._workers_cpu())
        self._request: Request | None = None
        self._sent = ""
        self._refused: list[str] = []
        self._chances: list[float | None] = []
        self._traceback = ""

    async def answer(self, lines: list[str]) -> str:
        asked = False
        for line in lines:
            self._decider.hear(line)
            if line.startswith("|request|"):
                self._request, self._refused, asked = parse_request(line), [], True
            elif line.startswith("|error|[Invalid choice]"):
                if self._sent == "default":
                    raise ForewarnError(f"the referee takes no choice at all in {self._name}: {line}")
                log.warning("choice refused", game=self._name, choice=self._sent, text=line)
                self._usage.invalid_choices += 1
                self._refused.append(self._sent)
                asked = True
        if not asked or self._request is None or self._request.wait:
            return ""
        began, cpu = time.perf_counter(), time.process_time()
        self._sent = await self._choose(self._request)
        seconds = time.perf_counter() - began
        self._usage.add(Usage(1, seconds, seconds, time.process_time() - cpu))
        return self._sent

    async def _choose(self, request: Request) -> str:
        choices = [each for each in legal_choices(request, self._format) if each.command not in self._refused]
        if not choices:
            self._count_fallback("the referee refused every choice")
            return "default"
        if len(choices) == 1:
            await self._decider.observe(request)
            return choices[0].command
        decision = (await self._decider.decide(request, choices, self._budget)).decision
        self._chances.append(decision.win_chance)
        self._traceback = self._traceback or decision.error
        if decision.fallback:
            self._count_fallback(decision.fallback)
        return decision.choice.command

    def _count_fallback(self, reason: str) -> None:
        self._usage.fallbacks += 1
        log.warning("fallback", game=self._name, reason=reason)

    def _workers_cpu(self) -> float:
        return sum(map(cpu_seconds, self._agent.worker_pids))

    def report(self) -> PlayerReport:
        late, errors = self._counters.late_decisions, self._counters.search_errors
        self._usage.add(Usage(cpu_seconds=self._workers_cpu(), timeouts=late, search_errors=errors))
        return PlayerReport(self._usage, by_tenth(self._chances), self._traceback)


async def play_seated(
    game: Game, update: Update, referee: Callable[[list[str]], Update], outsiders: Mapping[int, Seat] = {}
) -> Result:
    """From the referee's first update on. It takes both sides' commands, with "" for one that has none.

    Our agents take the seats that `outsiders` leaves. The two players think in turn, so each has the core.
    """
    async with contextlib.AsyncExitStack() as stack:
        seats = dict(outsiders)
        for seat in {0, 1} - seats.keys():
            # New for each game, so that a game does not depend on which worker played what before it.
            agent = make_agent(game.players[seat].target, workers=game.workers, seed=game.agent_seed(seat))
            stack.push_async_callback(agent.close)
            await get_ready(agent, [game.conditions.format])
            seats[seat] = _AgentSeat(agent, game, seat)
        sides = [seats[seat] for seat in game.seats]
        while True:
            commands = [await side.answer(lines) for side, lines in zip(sides, update.lines, strict=True)]
            if update.outcome:
                return update.outcome.result(game, seats[0].report(), seats[1].report())
            if not any(commands):
                raise ForewarnError(f"the referee asks nothing of either player in game {game.index + 1}")
            update = referee(commands)
