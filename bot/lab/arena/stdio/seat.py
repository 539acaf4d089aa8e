"""A bot's side of one game: what it is told, its clock, and the checks on its answers."""

import asyncio
import json
import re
import time
from typing import Any

from bot.client.stdio.protocol import ASSIGNED_TEAM, INVALID_CHOICE, REQUEST, clock_line, policy_keys
from bot.lab.arena.games import PlayerReport, Usage
from bot.lab.arena.stdio.process import BotProcess, RuleBrokenError
from bot.logs import get_logger

log = get_logger(__name__)

# Showdown's ladder timer: the bank, and what is added to it up to each turn, and for a switch within a turn.
BANK_SECONDS = 150.0
_INCREMENTS = ((100, 10.0), (200, 5.0), (float("inf"), 2.5))
_MID_TURN_INCREMENT = 5.0
_MOST_REFUSALS = 3
_SUM_TOLERANCE = 0.001
_CHAT = ("|c|", "|c:|", "|chat|", "|html|", "|raw|", "|uhtml|")
_CHOICE = re.compile(r"(?:/choose )?((?:move|switch|team) .+|pass|default|auto)")


class StdioSeat:
    def __init__(self, bot: BotProcess, assigned_team: str) -> None:
        self._usage = Usage(cpu_seconds=-bot.cpu_seconds)
        self._bot = bot
        self._bank = BANK_SECONDS
        self._request = ""
        self._turn = self._refusals = 0
        bot.send([*([ASSIGNED_TEAM + assigned_team] if assigned_team else []), "|init|battle"])

    async def answer(self, lines: list[str]) -> str:
        """Pass the lines on, and give the bot's choice if they ask for one."""
        told = [line for line in lines if not line.startswith((*_CHAT, REQUEST))]
        requests = [line for line in lines if line.startswith(REQUEST)]
        refusal = next((line for line in told if line.startswith(INVALID_CHOICE)), "")
        self._bot.send(told)
        if refusal:
            self._count_refusal(refusal)
        elif requests:
            self._refusals = 0
            self._add_time(lines)
        else:
            return ""
        self._request = requests[-1] if requests else self._request
        keys = policy_keys(json.loads(self._request.removeprefix(REQUEST)))
        if not keys:
            self._bot.send([self._request])
            return ""
        while True:
            policy, choice = await self._ask()
            if not (fault := policy_fault(policy, choice, keys)):
                return choice
            self._bot.send([f"{INVALID_CHOICE} {fault}"])
            self._count_refusal(fault)

    def report(self) -> PlayerReport:
        self._usage.cpu_seconds = max(0.0, self._usage.cpu_seconds + self._bot.cpu_seconds)
        return PlayerReport(self._usage)

    def _count_refusal(self, reason: str) -> None:
        log.warning("choice refused", player=self._bot.contestant.name, text=reason)
        self._usage.invalid_choices += 1
        self._refusals += 1
        if self._refusals >= _MOST_REFUSALS:
            raise RuleBrokenError(self._bot.seat, f"it made {_MOST_REFUSALS} invalid choices in a row")

    def _add_time(self, lines: list[str]) -> None:
        if any(line.startswith("|error|") for line in lines):
            return
        increment = _MID_TURN_INCREMENT
        if any(line.startswith("|turn|") for line in lines):
            self._turn += 1
            increment = next(seconds for last, seconds in _INCREMENTS if self._turn <= last)
        self._bank = min(BANK_SECONDS, self._bank + increment)

    async def _ask(self) -> tuple[str, str]:
        """Its policy line, or "" without one, and its choice."""
        self._bot.send([self._request, clock_line(self._bank)])
        self._bot.resume()
        began, policy = time.perf_counter(), ""
        try:
            async with asyncio.timeout(self._bank):
                while not (choice := _CHOICE.fullmatch(line := await self._bot.read_line())):
                    policy = line if line.startswith("{") else policy
        except TimeoutError:
            self._usage.timeouts += 1
            raise RuleBrokenError(self._bot.seat, "its time ran out", "timer") from None
        seconds = time.perf_counter() - began
        self._bot.stop()
        self._bank = max(0.0, self._bank - seconds)
        self._usage.add(Usage(1, seconds, seconds))
        return policy, choice[1]


def policy_fault(line: str, choice: str, keys: list[str]) -> str:
    """Why the answer is refused, or ""."""
    try:
        policy: dict[str, Any] = json.loads(line)
    except (ValueError, RecursionError):
        return "A JSON object of probabilities must come before the choice"
    if policy.keys() != set(keys):
        return f"The policy must name exactly these choices: {', '.join(keys)}"
    if not all(type(share) in (int, float) and 0 <= share <= 1 for share in policy.values()):
        return "Each probability must be a number from 0 to 1"
    if abs(sum(policy.values()) - 1) > _SUM_TOLERANCE:
        return "The probabilities must add up to 1"
    # A whole order, such as `team 312456`, is named by its lead or its picks.
    key = choice[: len(keys[0])] if choice.startswith("team ") else choice
    return "" if policy.get(key) else f"The choice must be one with a probability above 0, not {choice[:50]}"
