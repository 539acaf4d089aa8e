"""Writes on a thread of their own, so that a slow, locked or full disk never delays a move."""

import sqlite3
import threading
import time
from collections import deque
from collections.abc import Callable

from bot.app.store.records import DecisionRecord, GameKey, GameRecord
from bot.app.store.store import Store
from bot.logs import get_logger

log = get_logger(__name__)

RETRY_SECONDS = 5.0
_PRUNE_SECONDS = 3600.0
# What waits in memory while the disk refuses. Beyond these the oldest are dropped.
_MOST_GAMES = 5000
_MOST_DECISIONS = 2000
_DECISIONS_AT_ONCE = 200


class StoreWriter:
    """Takes `store` over, and closes it."""

    def __init__(self, store: Store, keep_games: float, keep_decisions: float) -> None:
        self.failing = False
        self.errors = 0
        self._store = store
        self._keep = (keep_games, keep_decisions)
        self._games: dict[GameKey, tuple[GameRecord, str | None]] = {}
        self._decisions: deque[tuple[GameKey, DecisionRecord]] = deque(maxlen=_MOST_DECISIONS)
        self._changed = threading.Condition()
        self._closing = False
        self._thread = threading.Thread(target=self._run, name="store", daemon=True)
        self._thread.start()

    @property
    def backlog(self) -> int:
        return len(self._games) + len(self._decisions)

    def save_game(self, game: GameRecord, text: str | None = None) -> None:
        with self._changed:
            _, earlier_text = self._games.get(game.key, (None, None))
            self._games[game.key] = (game, text or earlier_text)
            if len(self._games) > _MOST_GAMES:
                del self._games[next(iter(self._games))]
            self._changed.notify()

    def save_decision(self, game: GameKey, decision: DecisionRecord) -> None:
        with self._changed:
            self._decisions.append((game, decision))
            self._changed.notify()

    def close(self) -> None:
        """Write what is waiting, if the disk allows."""
        with self._changed:
            self._closing = True
            self._changed.notify()
        self._thread.join()
        for game, _ in self._games.values():
            log.error("game not saved", game=game.battle, opponent=game.opponent, result=game.result)

    def _run(self) -> None:
        next_prune = 0.0
        while True:
            if time.monotonic() >= next_prune:
                next_prune = time.monotonic() + _PRUNE_SECONDS
                self._attempt(lambda: self._store.prune(*self._keep))
            with self._changed:
                self._changed.wait_for(lambda: self.backlog or self._closing, _PRUNE_SECONDS)
                last_try = self._closing
                # Taken together, so that each of these decisions finds its game's row.
                games, decisions = dict(self._games), min(len(self._decisions), _DECISIONS_AT_ONCE)
            # Two transactions: on a nearly full disk a result may fit where the decisions do not.
            written = self._write_games(games) and self._write_decisions(decisions)
            if last_try and not (written and self.backlog):
                break
            if not written:
                with self._changed:
                    self._changed.wait_for(lambda: self._closing, RETRY_SECONDS)
        self._store.close()

    def _write_games(self, games: dict[GameKey, tuple[GameRecord, str | None]]) -> bool:
        def write() -> None:
            for game, text in games.values():
                self._store.save_game(game, text)

        if games and not self._attempt(write):
            return False
        with self._changed:
            for key, written in games.items():
                if self._games.get(key) is written:
                    del self._games[key]
        return True

    def _write_decisions(self, count: int) -> bool:
        with self._changed:
            decisions = [self._decisions.popleft() for _ in range(count)]

        def write() -> None:
            for game, decision in decisions:
                self._store.save_decision(game, decision)

        if decisions and not self._attempt(write):
            with self._changed:
                self._decisions = deque([*decisions, *self._decisions], maxlen=_MOST_DECISIONS)
            return False
        return True

    def _attempt(self, write: Callable[[], None]) -> bool:
        """False if the same write should be tried again."""
        try:
            with self._store.transaction():
                write()
        except (sqlite3.OperationalError, OSError) as error:
            self.errors += 1
            if not self.failing:
                log.error("cannot write to the store; records wait in memory", cause=str(error))
            self.failing = True
            return False
        except Exception:
            # Trying again would fail again, and hold up every later record.
            self.errors += 1
            log.exception("records could not be stored")
            return True
        if self.failing:
            log.info("the store can be written again")
        self.failing = False
        return True
