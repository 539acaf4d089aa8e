"""The two players of a game. Each hears only the lines that a server would send it."""

import asyncio
import time
from dataclasses import replace
from typing import Final

from bot.app.service.recorder import decision_record
from bot.app.store.records import DecisionRecord
from bot.app.web.display.follower import Follower
from bot.app.web.display.games import BOT_NAME
from bot.app.web.play.menu import NO_MENU, describe_menu
from bot.app.web.play.setup import Plan
from bot.app.web.site import Json
from bot.client.showdown.battle import Asked
from bot.client.showdown.clock import Clock
from bot.client.showdown.protocol import split_line, user_id
from bot.client.showdown.transcript import Transcript
from bot.play.agents.base import Agent
from bot.play.counters import Counters
from bot.play.decider import Decider
from bot.play.tracker.request import Choice, Request, legal_choices, parse_request
from engine.formats import get_format
from sets_db.teams import parse_teams

PERSON: Final = 0
BOT: Final = 1


class Seat:
    def __init__(self, plan: Plan, side: int, name: str, agent: Agent) -> None:
        self.format = get_format(plan.format)
        self.transcript = Transcript(user_id(name))
        self.request: Request | None = None
        self.answered = False
        # As the simulator sent them: the first, and the latest.
        self.first_request = self.request_text = ""
        self.refusal = ""
        self._refused: list[str] = []
        self._sent = ""
        self._decider = Decider(agent, self.format, f"play-{plan.started_at}", Counters())
        if packed := plan.packed_teams[side]:
            self._decider.own_team = parse_teams(packed, self.format)[0].sets

    def hear(self, lines: list[str]) -> None:
        for line in lines:
            kind, rest = split_line(line)
            self.transcript.read(line)
            self._decider.hear(line)
            if kind == "request" and (request := parse_request(rest)):
                # A simulator does not number its requests.
                self.request = replace(request, rqid=(self.request.rqid or 0) + 1 if self.request else 1)
                self.first_request, self.request_text = self.first_request or rest, rest
                self.answered, self._refused = False, []
            elif kind == "error":
                self.refusal, self.answered = rest.partition("] ")[2] or rest, False
                self._refused.append(self._sent)

    def choices(self) -> list[Choice]:
        if self.request is None or self.answered or self.transcript.result:
            return []
        return [it for it in legal_choices(self.request, self.format) if it.command not in self._refused]

    def answer(self, command: str) -> None:
        self.answered, self._sent, self.refusal = True, command, ""

    async def catch_up(self) -> None:
        """For a request that was answered before a restart: the beliefs learn from each one."""
        if self.request:
            await self._decider.observe(self.request)


class BotSeat(Seat):
    async def decide(self, think_ms: int) -> DecisionRecord:
        assert self.request
        moment, began = (self.request_text, self.transcript.turn, self.transcript.step), time.monotonic()
        budget = Clock().budget(think_ms / 1000, self.transcript.turn, False, 0.0)
        answer = await self._decider.decide(self.request, self.choices(), budget)
        return decision_record(answer, Asked(*moment, time.monotonic() - began), None)


class PersonSeat(Seat):
    """All that the page shows of a running game comes from here. Its agent is never asked."""

    def __init__(self, plan: Plan, name: str, agent: Agent) -> None:
        super().__init__(plan, PERSON, name, agent)
        self._follower = Follower(self.format, PERSON, plan.name, BOT_NAME)
        self._log: list[Json] = []

    def hear(self, lines: list[str]) -> None:
        super().hear(lines)
        self._follower.hear(lines)
        self._log += self._follower.take_entries()
        if any(line.startswith("|request|") for line in lines):
            self._follower.tell_request(self.request)

    async def view(self) -> Json:
        assert self.request
        menu = NO_MENU
        if choices := self.choices():
            observation = await self._decider.observe(self.request)
            menu = await asyncio.to_thread(describe_menu, self.format, self.request, choices, observation)
        facts = {"rqid": self.request.rqid, "notice": self.refusal, "result": self.transcript.result or None}
        return {"board": self._follower.board(), "log": self._log[:], **menu, **facts}
