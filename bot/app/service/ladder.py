"""When to search the ladder, and in which format."""

import time
from collections.abc import Set

from bot.app.service.settings import LadderSettings
from bot.app.service.tally import Tally

# A search that has found nobody by then makes way for another format. Its rating range is wide by then.
SEARCH_PATIENCE = 180.0


class LadderRules:
    def __init__(self, settings: LadderSettings, tally: Tally) -> None:
        self.settings = settings
        # Why the server will not have us on a format's ladder.
        self.stopped: dict[str, str] = {}
        self._tally = tally
        self._searched_at: dict[str, float] = {}

    @property
    def is_stopped(self) -> bool:
        return bool(self.stopped) and self.stopped.keys() >= set(self.settings.formats)

    def stop_reason(self) -> str:
        """Why there will be no more ladder games; empty while there may be."""
        rules = self.settings
        if not rules.enabled or not rules.formats:
            return "it is turned off"
        if rules.games and self._tally.begun["ladder"] >= rules.games:
            return f"ladder.games is {rules.games}"
        if rules.stop_after_losses and self._tally.longest_losing_streak >= rules.stop_after_losses:
            return f"{rules.stop_after_losses} games in a row were lost"
        if self.is_stopped:
            return "no format is left"
        if not self._below_target():
            return f"the rating has reached {rules.stop_at_rating}"
        return ""

    def next_format(self, searching: Set[str]) -> str | None:
        """The format to search in now, if any: the one that has waited longest."""
        rules = self.settings
        resting = time.monotonic() < self._tally.last_ladder_end + rules.pause
        if resting or (rules.games and self._tally.begun["ladder"] + len(searching) >= rules.games):
            return None
        return min(self._waiting(searching), key=lambda name: self._searched_at.get(name, 0.0), default=None)

    def searched(self, format_id: str) -> None:
        self._searched_at[format_id] = time.monotonic()

    def own_searches(self, searching: Set[str]) -> list[str]:
        """Oldest first. Any other search is that of a person who uses the same account."""
        return sorted(searching & self._searched_at.keys(), key=self._searched_at.__getitem__)

    def unwanted_search(self, searching: Set[str]) -> str | None:
        for name in self.own_searches(searching):
            if self.stop_reason() or name not in self._below_target():
                return name
            if self._waiting(searching) and time.monotonic() > self._searched_at[name] + SEARCH_PATIENCE:
                return name
        return None

    def _waiting(self, searching: Set[str]) -> list[str]:
        return [] if self.stop_reason() else [name for name in self._below_target() if name not in searching]

    def _below_target(self) -> list[str]:
        target, peaks = self.settings.stop_at_rating, self._tally.peak_ratings
        formats = (name for name in self.settings.formats if name not in self.stopped)
        return [name for name in formats if not target or peaks.get(name, 0) < target]
