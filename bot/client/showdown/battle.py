"""One battle room: lines in, choices out. The poke-env player and the service both play through this."""

from __future__ import annotations

import asyncio
import math
import re
import time
from collections.abc import Callable
from dataclasses import dataclass

from bot.client.showdown.bookings import Booking, Source
from bot.client.showdown.clock import TICK, Clock
from bot.client.showdown.outbox import Outbox, Priority
from bot.client.showdown.protocol import battle_format, chat_line, split_line
from bot.client.showdown.transcript import Transcript
from bot.logs import get_logger
from bot.play.agents.base import Agent, Budget, Decision
from bot.play.counters import Counters
from bot.play.decider import Answer, Decider
from bot.play.tracker.request import legal_choices, parse_request
from engine.formats import get_format

log = get_logger(__name__)

# After this many refusals of one request, the server is asked to choose for us, once.
MOST_REFUSALS = 3
# These say that no choice is wanted, so another would be refused as well.
_NOTHING_TO_RETRY = re.compile(
    r"\[Invalid choice\] (Sorry, too late|There's nothing|Can't undo|Can't do any)"
)


@dataclass(frozen=True)
class Asked:
    """Where in the game a request came, and how long its answer took. The battle may have moved on since."""

    request_text: str
    turn: int
    step: int
    seconds: float


@dataclass
class Seat:
    """What all the battles of one account share."""

    own_id: str
    agent: Agent
    think_seconds: float
    outbox: Outbox
    counters: Counters
    queue_delay: Callable[[], float]
    on_answer: Callable[[Battle, Answer, Asked], None]
    start_timer: bool = False
    # Otherwise a tournament game is a person's, who uses the same account, and help there would be cheating.
    plays_tournaments: bool = False


class Battle:
    """Made anew from the whole log at every `|init|`, so that a rejoin counts nothing twice."""

    def __init__(self, room: str, key: str, seat: Seat) -> None:
        self.room = room
        self.key = key
        self.format = get_format(battle_format(room))
        self.transcript = Transcript(seat.own_id)
        self.clock = Clock()
        self.decider = Decider(seat.agent, self.format, key, seat.counters)
        # None for a game that this process did not ask for, and for the later games of a series.
        self.booking: Booking | None = None
        # The JSON of the latest request.
        self.request_text = ""
        self._seat = seat
        self._refused: list[str] = []
        # The choice that we sent for the open request; empty while thinking, or when none is open.
        self._sent = ""
        self._thinking: asyncio.Task[None] | None = None
        # By `time.monotonic()`: when the agent means to answer, and when the server's timer may run out.
        self._aimed_at = 0.0
        self._expires_at = math.inf

    @property
    def source(self) -> Source:
        if self.booking:
            return self.booking.source
        facts = self.transcript
        return "tournament" if facts.tournament else "ladder" if facts.rated else "challenge"

    def receive(self, lines: list[str]) -> None:
        for line in lines:
            kind, rest = split_line(line)
            try:
                self.decider.hear(line)
                self.transcript.read(line)
                if handler := _HANDLERS.get(kind):
                    handler(self, rest)
            except Exception:
                self._seat.counters.unreadable_lines += 1
                log.exception("line passed over", game=self.key, line=line[:200])
        if self.transcript.result:
            self.stop()

    def stop(self) -> None:
        """Drop the open request."""
        self._sent, self._aimed_at = "", 0.0
        if self._thinking:
            self._thinking.cancel()
            self._thinking = None

    def say(self, text: str) -> None:
        # Not a courtesy, which would be sent after the room has been left.
        self._seat.outbox.put(chat_line(text), self.room)

    def resend(self) -> None:
        """Repeat a choice that may have been dropped. The rqid makes a needless repeat harmless."""
        if self._sent:
            self._send(self._sent)

    def _request(self, rest: str) -> None:
        self.request_text = rest
        self._refused = []
        self._think()

    def _already_answered(self, rest: str) -> None:
        self.stop()
        # The server may yet take it back, as it does when the simulator fails in the turn.
        self._sent = rest

    def _error(self, rest: str) -> None:
        if rest.startswith("[Unavailable choice]"):
            # A hidden trap or disable came to light, and a corrected request follows.
            self._sent = ""
        elif not rest.startswith("[Invalid choice]") or _NOTHING_TO_RETRY.match(rest) or not self._sent:
            log.info("server error", game=self.key, text=rest)
        else:
            self._seat.counters.invalid_choices += 1
            log.warning("choice refused", game=self.key, choice=self._sent, text=rest)
            self._refused.append(self._sent)
            self.stop()
            if "default" not in self._refused:
                self._think()

    def _timer(self, rest: str) -> None:
        if (seconds := self.clock.read(rest, self._seat.own_id)) is None:
            return
        # A warning or a rejoin comes at any moment of a tick, and the time may end with that tick.
        fresh = rest.startswith("Time left") or rest.endswith("this turn.")
        left = seconds if fresh else seconds - TICK
        now = time.monotonic()
        self._expires_at = now + left
        most = left - 1 - self._seat.queue_delay()
        if self._aimed_at > now + (self._budget().limit if rest.startswith("Time left") else most):
            # The time was planned before this line told how little there is.
            self._think()
        else:
            self.decider.hurry(most)
        if not fresh:
            # The server counts down only for a player whose choice it lacks.
            self.resend()

    def _timer_off(self, rest: str) -> None:
        self.clock.running, self._expires_at = False, math.inf

    def _next_step(self, rest: str) -> None:
        self._expires_at = math.inf
        if not self.request_text:
            # This is a replayed log, in which only the last step's figures still hold.
            self.clock.bank = None

    def _budget(self) -> Budget:
        seat, left = self._seat, self._expires_at - time.monotonic()
        on_ladder = self.source == "ladder"
        return self.clock.budget(
            seat.think_seconds, self.transcript.turn, on_ladder, seat.queue_delay(), left
        )

    def _think(self) -> None:
        self.stop()
        if not self.transcript.result:
            self._thinking = asyncio.create_task(self._answer())

    async def _answer(self) -> None:
        began = time.monotonic()
        moment = (self.request_text, self.transcript.turn, self.transcript.step)
        try:
            answer = await self._choose()
        except Exception:
            log.exception("cannot read the request", game=self.key)
            self._leave_to_server("the request could not be read")
            return
        if answer is None:
            return
        seconds = time.monotonic() - began
        self.clock.charge(seconds + self._seat.queue_delay())
        self._seat.counters.decisions += 1
        self._seat.counters.decision_seconds += seconds
        if answer.decision.fallback:
            self._count_fallback(answer.decision.fallback)
        self._seat.on_answer(self, answer, Asked(*moment, seconds))

    async def _choose(self) -> Answer | None:
        request = parse_request(self.request_text)
        if request is None or request.wait:
            return None
        choices = [each for each in legal_choices(request, self.format) if each.command not in self._refused]
        if not choices or len(self._refused) >= MOST_REFUSALS:
            self._leave_to_server("the server refused our choices")
            return None
        if len(choices) == 1:
            self._send(choices[0].command)
            # Sent already, so the next request must not cancel the record of it.
            self._thinking = None
            return Answer(request, await self.decider.observe(request), Decision(choices[0]))
        budget = self._budget()
        self._aimed_at = time.monotonic() + budget.target
        answer = await self.decider.decide(request, choices, budget)
        self._send(answer.decision.command or answer.decision.choice.command)
        return answer

    def _leave_to_server(self, reason: str) -> None:
        self._count_fallback(reason)
        self._send("default")

    def _count_fallback(self, reason: str) -> None:
        self._seat.counters.fallbacks += 1
        log.warning("fallback", game=self.key, turn=self.transcript.turn, reason=reason)

    def _send(self, command: str) -> None:
        self._sent, self._aimed_at = command, 0.0
        # Read from the text, so that even a request that cannot be parsed is answered by its number.
        rqid = re.search(r'[,{]\s*"rqid":\s*(\d+)', self.request_text)
        self._seat.outbox.put(f"/choose {command}|{rqid[1] if rqid else ''}", self.room, Priority.CHOICE)


_HANDLERS = {
    "request": Battle._request,
    "sentchoice": Battle._already_answered,
    "error": Battle._error,
    "t:": Battle._next_step,
    "inactive": Battle._timer,
    "inactiveoff": Battle._timer_off,
}
