"""Which challenges to take, in what order, and what to tell the rest."""

import time
from collections.abc import Mapping

from bot.app.service.settings import ChallengeSettings
from bot.app.service.tally import Tally
from bot.client.showdown.client import Challenge
from bot.client.showdown.lobby import Lobby
from bot.logs import get_logger

log = get_logger(__name__)

# One who keeps challenging is not told the same thing again for this long.
_QUIET_SECONDS = 60.0
_NOT_TAKING = "Sorry, I am not taking challenges now."


class ChallengeDesk:
    """`pending` is the client's table of open challenges, oldest first."""

    def __init__(
        self, settings: ChallengeSettings, tally: Tally, lobby: Lobby, pending: Mapping[str, Challenge]
    ) -> None:
        self._settings = settings
        self._tally = tally
        self._lobby = lobby
        self._pending = pending
        self._shut = False
        self._admitted: list[Challenge] = []
        self._told: dict[tuple[str, str], float] = {}

    @property
    def is_open(self) -> bool:
        rules = self._settings
        has_had_enough = rules.games and self._tally.begun["challenge"] >= rules.games
        return rules.enabled and bool(rules.formats) and not (self._shut or has_had_enough)

    @property
    def queue(self) -> list[Challenge]:
        return [each for each in self._admitted if self._pending.get(each.user_id) is each]

    @property
    def has_news(self) -> bool:
        return len(self._pending) > (len(self.queue) if self.is_open else 0)

    def shut(self) -> None:
        self._shut = True

    def next_challenge(self) -> Challenge | None:
        return next(filter(self._may_start, self.queue), None) if self.is_open else None

    def screen(self, free_seats: int) -> None:
        """Admit each new challenge to the queue, or refuse it."""
        self._admitted = self.queue if self.is_open else []
        for challenge in [each for each in self._pending.values() if each not in self._admitted]:
            starting = min(free_seats, sum(map(self._may_start, self._admitted)))
            must_wait = starting >= free_seats or not self._may_start(challenge)
            waiting = len(self._admitted) - starting
            objection = self._objection(challenge)
            if not objection and must_wait and waiting >= self._settings.queue:
                objection = "Sorry, I am busy and my queue is full. Please try again in a few minutes."
            if objection:
                log.info("challenge refused", user=challenge.name, format=challenge.format, why=objection)
                self._lobby.refuse(challenge)
                self._tell(challenge, objection)
                continue
            self._admitted.append(challenge)
            if must_wait:
                self._tell(challenge, f"You are number {waiting + 1} in my queue. Keep your challenge open.")

    def _may_start(self, challenge: Challenge) -> bool:
        cap = self._settings.per_user_at_once
        return not cap or self._tally.running_against(challenge.user_id) < cap

    def _objection(self, challenge: Challenge) -> str:
        rules, user = self._settings, challenge.user_id
        if not self.is_open or user in rules.block:
            return _NOT_TAKING
        if rules.allow and user not in rules.allow:
            return "Sorry, I only play the people on my list."
        if challenge.format not in rules.formats:
            return f"Sorry, I only play {', '.join(rules.formats)}, with no custom rules."
        if rules.per_user_per_hour and self._tally.challenges_in_last_hour(user) >= rules.per_user_per_hour:
            return f"Sorry, my limit for each person is {rules.per_user_per_hour} an hour. Come back later."
        return ""

    def _tell(self, challenge: Challenge, text: str) -> None:
        now = time.monotonic()
        self._told = {said: when for said, when in self._told.items() if when > now - _QUIET_SECONDS}
        if (challenge.user_id, text) not in self._told and challenge.user_id not in self._settings.block:
            self._told[challenge.user_id, text] = now
            self._lobby.tell(challenge.user_id, text)
