"""The battle timer as the server reports it, and the time that one decision may take."""

import math
import re
from dataclasses import dataclass

from bot.client.showdown.protocol import user_id
from bot.play.agents.base import Budget

DEFAULT_THINK_MS = 3000
# The server charges whole ticks, counted from the request, so an answer inside one tick is free.
TICK = 5.0
_NETWORK_MARGIN = 0.75
_LEAST_LIMIT = 0.25
# Kept in the bank to live through a lost connection.
_RESERVE = 75.0
_DECISIONS_TO_SPREAD_OVER = 15
_TARGET_SHARE_OF_LIMIT = 0.85
# The foe may start the timer at any moment, and this fits in the shortest bank that it would start with.
_MOST_WITHOUT_TIMER = 120.0

# With less in the bank, as in Blitz, a dead link has to be noticed sooner than usual.
_SHORT_BANK = 30.0

_NUMBER = r"(\d{1,6}(?:\.\d{1,9})?)"
_OWN_CLOCK = re.compile(
    rf"Time left: {_NUMBER} sec this turn \| {_NUMBER} sec total(?: \| {_NUMBER} sec grace)?"
)
_WARNING = re.compile(r"(.+?)(?: reconnected and)? has (\d{1,6}) seconds left(?: this turn)?\.")


@dataclass
class Clock:
    running: bool = False
    # Seconds; None until the server says, which it does not do on a rejoin.
    bank: float | None = None
    grace: float = 0.0
    # False for a timer that gives one turn less than the bank. VGC's is one, and it adds nothing for a turn.
    refills: bool = True

    @property
    def is_short(self) -> bool:
        return self.running and self.bank is not None and self.bank < _SHORT_BANK

    def read(self, text: str, own_id: str) -> float | None:
        """Take in an `|inactive|` line. Returns the seconds left for the open request, if it tells ours."""
        self.running = True
        if clock := _OWN_CLOCK.fullmatch(text):
            self.bank, self.grace = float(clock[2]), float(clock[3] or 0)
            self.refills = float(clock[1]) >= self.bank
            return float(clock[1])
        if (warning := _WARNING.fullmatch(text)) and user_id(warning[1]) == own_id:
            self.bank, self.grace = float(warning[2]), 0.0
            return self.bank
        return None

    def charge(self, seconds: float) -> None:
        """Count what a decision cost: the next request comes before the clock line that would tell."""
        if self.bank is not None:
            self.bank -= max(0.0, seconds // TICK * TICK - self.grace)
            self.grace = 0.0

    def budget(
        self, think: float, turn: int, rated: bool, queue_delay: float, left: float = math.inf
    ) -> Budget:
        """The time for a decision whose owner would like `think` seconds, and that is due in `left`."""
        overhead = queue_delay + _NETWORK_MARGIN
        if not self.running:
            allowance = min(think + 2 * TICK, _MOST_WITHOUT_TIMER)
        elif think < TICK:
            allowance = TICK
        else:
            wanted = think / _TARGET_SHARE_OF_LIMIT + overhead
            allowance = TICK + min(wanted, self._spare(turn, rated)) // TICK * TICK
        limit = max(_LEAST_LIMIT, min(allowance, left) - overhead)
        return Budget(target=min(think, limit * _TARGET_SHARE_OF_LIMIT), limit=limit)

    def _spare(self, turn: int, rated: bool) -> float:
        """The seconds of the bank that this decision may use."""
        if self.bank is None or self.bank <= _RESERVE:
            return 0.0
        increment = 10.0 if not rated or turn <= 100 else 5.0 if turn <= 200 else 2.5
        surplus = self.bank - _RESERVE
        return min(surplus, increment * self.refills + surplus / _DECISIONS_TO_SPREAD_OVER + self.grace)
