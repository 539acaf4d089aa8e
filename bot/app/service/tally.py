"""The games of this run, as far as the ladder and challenge rules need to know them."""

import math
import time
from collections import Counter, deque
from dataclasses import replace

from bot.app.store.records import GameRecord
from bot.client.showdown.rooms import MOST_LOST

HOUR = 3600.0
_MOST_SERIES = 256


class Tally:
    """A series is begun once, and each of its games has a result."""

    def __init__(self) -> None:
        # By battle id. Games that an earlier process left unfinished are here too.
        self.running: dict[str, GameRecord] = {}
        # By source.
        self.begun: Counter[str] = Counter()
        # By format and result.
        self.results: Counter[tuple[str, str]] = Counter()
        # By format: the latest, and the highest since the start of this run.
        self.ratings: dict[str, int] = {}
        self.peak_ratings: dict[str, int] = {}
        self.longest_losing_streak = 0
        self.last_ladder_end = -math.inf
        self._losing_streak = 0
        self._recent_challengers: deque[tuple[float, str]] = deque()
        self._series_games: deque[GameRecord] = deque(maxlen=_MOST_SERIES)
        self._vanished: deque[GameRecord] = deque(maxlen=MOST_LOST)

    def began(self, game: GameRecord) -> None:
        self.begun[game.source] += _opens_a_match(game)
        self.recall(game, time.time())

    def recall(self, game: GameRecord, began_at: float) -> None:
        """Take in a game, perhaps of an earlier run. Give the oldest first."""
        if "series" in game.notes:
            self._series_games.append(game)
        if game.source == "challenge" and _opens_a_match(game):
            self._forget_old_challengers()
            self._recent_challengers.append((began_at, game.opponent_id))

    def closed(self, game: GameRecord) -> None:
        self.results[game.format, game.result or "unknown"] += 1
        if game.ending == "vanished":
            self._vanished.append(game)
        if game.rating_after is not None:
            self.rated(game.format, game.rating_after)
        if game.source == "ladder":
            self.last_ladder_end = time.monotonic()
            if game.result != "unknown":
                self._losing_streak = self._losing_streak + 1 if game.result == "loss" else 0
                self.longest_losing_streak = max(self.longest_losing_streak, self._losing_streak)

    def reopen(self, battle: str) -> GameRecord | None:
        """Take back the end of a game that had vanished."""
        game = next((each for each in reversed(self._vanished) if each.battle == battle), None)
        if game is None:
            return None
        self._vanished.remove(game)
        self.results -= Counter([(game.format, "unknown")])
        return replace(game, result=None, ending=None, ended_at=None, closed=False)

    def earlier_game_of(self, series: str) -> GameRecord | None:
        return next((game for game in reversed(self._series_games) if game.notes["series"] == series), None)

    def rated(self, format_id: str, rating: int) -> None:
        self.ratings[format_id] = rating
        self.peak_ratings[format_id] = max(rating, self.peak_ratings.get(format_id, 0))

    def count(self, result: str) -> int:
        return sum(count for (_, each), count in self.results.items() if each == result)

    def running_against(self, user: str) -> int:
        return sum(game.opponent_id == user for game in self.running.values())

    def challenges_in_last_hour(self, user: str) -> int:
        self._forget_old_challengers()
        return sum(challenger == user for _, challenger in self._recent_challengers)

    def _forget_old_challengers(self) -> None:
        while self._recent_challengers and self._recent_challengers[0][0] < time.time() - HOUR:
            self._recent_challengers.popleft()


def _opens_a_match(game: GameRecord) -> bool:
    return bool(game.notes.get("series_game", 1) == 1)
