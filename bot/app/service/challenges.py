"""Which challenges to take, in what order, and what to tell the rest."""

import re

from bot.app.service.settings import ChallengeSettings
from bot.app.service.tally import Tally
from bot.client.showdown.client import Challenge, Client
from bot.logs import get_logger
from engine.custom_rules import unplayable_rule
from engine.formats import FORMATS

log = get_logger(__name__)

_MOST_FORMATS_NAMED = 8
_LONGEST_QUOTE = 60


def _plain(text: str) -> str:
    """Someone else's text, without what chat would take for a link or for markup."""
    return re.sub(r"[^A-Za-z0-9 =+!-]", "", text)[:_LONGEST_QUOTE]


class ChallengeDesk:
    def __init__(self, settings: ChallengeSettings, tally: Tally, client: Client) -> None:
        self.settings = settings
        # Why no game of a format can be played.
        self.stopped: dict[str, str] = {}
        self._tally = tally
        self._client = client
        self._pending = client.challenges_in
        self._shut = False
        self._admitted: list[Challenge] = []

    @property
    def formats(self) -> list[str]:
        return [name for name in self.settings.formats if name not in self.stopped]

    @property
    def is_open(self) -> bool:
        rules = self.settings
        has_had_enough = rules.games and self._tally.begun["challenge"] >= rules.games
        return rules.enabled and bool(self.formats) and not (self._shut or has_had_enough)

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
            if not objection and must_wait and waiting >= self.settings.queue:
                objection = "Sorry, I am busy and my queue is full. Please try again in a few minutes."
            if objection:
                self.refuse(challenge, objection)
                continue
            self._admitted.append(challenge)
            if must_wait:
                place = f"You are number {waiting + 1} in my queue. Keep your challenge open."
                self._client.tell(challenge.user_id, place)

    def screen_again(self) -> None:
        """After a change of the rules, refuse those in the queue whom they no longer admit."""
        for challenge in self.queue:
            if objection := self._objection(challenge):
                self.refuse(challenge, objection)

    def refuse(self, challenge: Challenge, reason: str) -> None:
        if self._pending.get(challenge.user_id) is challenge:
            log.info("challenge refused", user=challenge.name, format=challenge.format[:200], why=reason)
            self._client.refuse(challenge.user_id, reason)

    def objection_to(self, format_id: str, rules: str) -> str:
        if format_id in self.stopped:
            return f"Sorry, I cannot play {format_id} just now: I have no team or sets for it."
        if format_id not in self.formats:
            if len(self.formats) <= _MOST_FORMATS_NAMED:
                return f"Sorry, I only play {', '.join(self.formats)}."
            return f"Sorry, I do not play {_plain(format_id)}. I play {len(self.formats)} singles formats."
        if rule := unplayable_rule(FORMATS[format_id], rules):
            return f'Sorry, I cannot simulate the rule "{_plain(rule)}". Bans, timers and best-of are fine.'
        return ""

    def _may_start(self, challenge: Challenge) -> bool:
        cap = self.settings.per_user_at_once
        return not cap or self._tally.running_against(challenge.user_id) < cap

    def _objection(self, challenge: Challenge) -> str:
        rules, user = self.settings, challenge.user_id
        if not self.is_open:
            return "Sorry, I am not taking challenges now."
        if user in rules.block:
            return "Sorry, I am not taking challenges from you."
        if rules.allow and user not in rules.allow:
            return "Sorry, I only play the people on my list."
        if rules.per_user_per_hour and self._tally.challenges_in_last_hour(user) >= rules.per_user_per_hour:
            return f"Sorry, my limit for each person is {rules.per_user_per_hour} an hour. Come back later."
        return self.objection_to(challenge.format_id, challenge.rules)
