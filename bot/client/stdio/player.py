"""One agent's games, read from one stream and answered on another."""

import asyncio
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from bot.client.stdio import protocol
from bot.client.stdio.lines import LineReader
from bot.client.stdio.statistics import prior_from
from bot.errors import ForewarnError
from bot.logs import get_logger
from bot.play.agents.base import Agent, Budget
from bot.play.belief.team import warm_up
from bot.play.counters import Counters
from bot.play.decider import Decider
from bot.play.tracker.request import legal_choices, parse_request
from engine.formats import Format, get_format
from sets_db.errors import SetsError
from sets_db.priors import Prior
from sets_db.teams import parse_teams

log = get_logger(__name__)

# The clock follows a request at once, and so does the request that follows a refusal, if they come at all.
_FOLLOWER_SECONDS = 0.5
_LOGGED_COUNTS = ("decisions", "fallbacks", "late_decisions", "invalid_choices", "search_errors")
_USUAL_BANK = 150.0
# Of the time left, the most that a decision aims for, and the most that it may take.
_TARGET_SHARE = 0.1
_LIMIT_SHARE = 0.5
_OVERRUN_SECONDS = 10.0


@dataclass(frozen=True)
class Setup:
    think_seconds: float
    # Prepared before the bot says that it is ready. Any other is prepared on its first game's clock.
    formats: Sequence[Format] = ()
    statistics: Path | None = None
    # Packed, for a tournament where the bot brings its own.
    own_team: str = ""


def budget_for(think_seconds: float, seconds_left: float) -> Budget:
    target = min(think_seconds, _TARGET_SHARE * seconds_left)
    return Budget(target, min(target + _OVERRUN_SECONDS, _LIMIT_SHARE * seconds_left))


class StdioPlayer:
    """It never times anything across two decisions, since the Arena stops it in between."""

    def __init__(self, agent: Agent, setup: Setup, lines: LineReader, write: Callable[[str], None]) -> None:
        self._agent = agent
        self._setup = setup
        self._lines = lines
        self._write = write
        self._priors: dict[Format, Prior] = {}
        # The latest of each holds for the rest of a series.
        self._packed_team = setup.own_team
        self._tier = setup.formats[0].id if len(setup.formats) == 1 else ""
        self._games = 0
        self._begin_game()

    async def run(self) -> None:
        """Until the input ends."""
        preparing = asyncio.to_thread(lambda: [self._prior(format) for format in self._setup.formats])
        await asyncio.gather(self._agent.start(), preparing)
        self._write(protocol.OWN_TEAM + self._packed_team if self._packed_team else protocol.READY)
        while (line := await self._lines.read()) is not None:
            if self._hear(line) or await self._is_last_refusal(line):
                await self._answer()

    def _begin_game(self) -> None:
        self._counters = Counters()
        self._seat: tuple[Format, Decider] | None = None
        self._unheard: list[str] = []
        self._request = self._sent = ""
        self._refused: list[str] = []

    def _prior(self, format: Format) -> Prior:
        if format not in self._priors:
            prior = self._priors[format] = prior_from(self._setup.statistics, format)
            warm_up(prior)
            log.info("prepared", format=format.id, sets=prior.source)
        return self._priors[format]

    def _hear(self, line: str) -> bool:
        """Says whether it is a request."""
        kind, _, rest = line[1:].partition("|") if line.startswith("|") else ("", "", "")
        if kind in ("win", "tie", "init"):
            if self._request:
                log.info("game over", **{name: getattr(self._counters, name) for name in _LOGGED_COUNTS})
            self._begin_game()
        elif kind == "utm":
            self._packed_team = rest
        else:
            self._unheard.append(line)
        if kind == "tier":
            self._tier = rest
        elif kind == "request":
            self._request = rest
        return kind == "request"

    async def _is_last_refusal(self, line: str) -> bool:
        """Whether it refuses our choice, and no repeat of the request follows."""
        if not line.startswith(protocol.INVALID_CHOICE) or not self._sent:
            return False
        log.warning("choice refused", choice=self._sent, text=line[:200])
        self._counters.invalid_choices += 1
        self._refused.append(self._sent)
        self._sent = ""
        return not (await self._lines.peek(_FOLLOWER_SECONDS)).startswith(protocol.REQUEST)

    async def _answer(self) -> None:
        if self._sent:
            # It was not refused.
            self._sent, self._refused = "", []
        try:
            keys = protocol.policy_keys(json.loads(self._request or "null") or {"wait": True})
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
            raise ForewarnError(f"cannot read a request of a singles battle: {error!r:.200}") from None
        if not keys:
            return
        clock = protocol.read_clock(await self._lines.peek(_FOLLOWER_SECONDS))
        budget = budget_for(self._setup.think_seconds, _USUAL_BANK if clock is None else clock)
        allowed = [key for key in keys if key not in self._refused] or keys
        self._sent = await self._choose(allowed, budget)
        self._counters.decisions += 1
        # The search's choice is not drawn at random, so it has all the probability.
        policy = json.dumps({key: int(key == self._sent) for key in keys})
        self._write(f"{policy}\n{self._sent}")

    async def _choose(self, allowed: list[str], budget: Budget) -> str:
        format, decider = self._seat = self._seat or self._take_seat()
        for line in self._unheard:
            decider.hear(line)
        self._unheard.clear()
        try:
            request = parse_request(self._request)
        except ValueError as error:
            return self._fall_back(allowed[0], str(error))
        choices = (
            [each for each in legal_choices(request, format) if each.command in allowed] if request else []
        )
        if not request or not choices:
            return self._fall_back(allowed[0], "the request offers no choice that we know")
        if len(choices) == 1:
            await decider.observe(request)
            return choices[0].command
        decision = (await decider.decide(request, choices, budget)).decision
        command = decision.choice.command
        return self._fall_back(command, decision.fallback) if decision.fallback else command

    def _take_seat(self) -> tuple[Format, Decider]:
        if not self._tier:
            raise ForewarnError("the battle has no |tier| line, so name its one format with --format")
        format = get_format(self._tier)
        self._games += 1
        decider = Decider(self._agent, format, f"game-{self._games}", self._counters)
        decider.prior = self._prior(format)
        if self._packed_team and not format.random_teams:
            try:
                decider.own_team = parse_teams(self._packed_team, format)[0].sets
            except SetsError as error:
                log.warning("our sets will be worked out from the request", cause=str(error))
        return format, decider

    def _fall_back(self, command: str, reason: str) -> str:
        self._counters.fallbacks += 1
        log.warning("fallback", reason=reason)
        return command
