"""Writes on a thread of their own, so that a slow, locked or full disk never delays a move."""

import sqlite3
import threading
import time
from collections.abc import Callable
from itertools import islice
from typing import Any

from bot.app.store.opening import explain
from bot.app.store.records import DecisionRecord, GameKey, GameRecord
from bot.app.store.store import Store
from bot.errors import ForewarnError
from bot.logs import get_logger

log = get_logger(__name__)

# The arguments of the writes that wait, oldest first. A newer one replaces the one under its key.
_Queue = dict[object, tuple[Any, ...]]

RETRY_SECONDS = 5.0
_PRUNE_SECONDS = 3600.0
# While the disk refuses, decisions beyond these are dropped, oldest first. A result never is.
_MOST_DECISIONS = 5000
_AT_ONCE = 200
# After these the connection is as good as before.
_PASSING_ERRORS = (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_FULL)


class StoreWriter:
    """Takes `store` over, and closes it."""

    def __init__(self, store: Store, keep_games: float, keep_decisions: float) -> None:
        # Why nothing can be written; empty while all is well.
        self.blocked = ""
        self.errors = 0
        self.keep = (keep_games, keep_decisions)
        self._store = store
        self._must_reopen = False
        self._games: _Queue = {}
        self._state: _Queue = {}
        self._decisions: _Queue = {}
        self._changed = threading.Condition()
        self._closing = False
        self._thread = threading.Thread(target=self._run, name="store", daemon=True)
        self._thread.start()

    @property
    def failing(self) -> bool:
        return bool(self.blocked)

    @property
    def backlog(self) -> int:
        return len(self._games) + len(self._state) + len(self._decisions)

    @property
    def unsaved(self) -> int:
        """The games that wait to be written."""
        return len(self._games)

    def save_game(self, game: GameRecord, text: str | None = None) -> None:
        with self._changed:
            _, earlier_text = self._games.get(game.key, (None, None))
            self._games[game.key] = (game, text or earlier_text)
            self._changed.notify()

    def save_decision(self, game: GameKey, decision: DecisionRecord) -> None:
        with self._changed:
            self._decisions[game, decision.rqid] = (game, decision)
            if len(self._decisions) > _MOST_DECISIONS:
                del self._decisions[next(iter(self._decisions))]
            self._changed.notify()

    def save_state(self, server: str, account: str, name: str, value: object) -> None:
        with self._changed:
            self._state[server, account, name] = (server, account, name, value)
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
                self._attempt(self._store.prune, [self.keep])
            with self._changed:
                self._changed.wait_for(lambda: self.backlog or self._closing, _PRUNE_SECONDS)
                last_try = self._closing
            cause = self._write_waiting()
            self._report(cause)
            if last_try and (cause or not self.backlog):
                break
            if cause:
                with self._changed:
                    self._changed.wait_for(lambda: self._closing, RETRY_SECONDS)
        self._store.close()

    def _write_waiting(self) -> str:
        """Gives the reason, if something is left to try again."""
        with self._changed:
            # Taken together, so that each of these decisions finds its game's row.
            batches: list[tuple[Callable[..., None], _Queue, _Queue]] = [
                (self._store.save_game, self._games, dict(self._games)),
                (self._store.save_state, self._state, dict(self._state)),
                (self._store.save_decision, self._decisions, dict(islice(self._decisions.items(), _AT_ONCE))),
            ]
        # A transaction each: on a nearly full disk a result may fit where the decisions do not.
        for save, queue, batch in batches:
            if batch and (cause := self._attempt(save, list(batch.values()))):
                return cause
            with self._changed:
                for key, written in batch.items():
                    if queue.get(key) is written:
                        del queue[key]
        return ""

    def _attempt(self, save: Callable[..., None], batch: list[tuple[Any, ...]]) -> str:
        try:
            if self._must_reopen:
                self._store.reopen()
                self._must_reopen = False
            with self._store.transaction():
                for arguments in batch:
                    self._save_or_skip(save, arguments)
        except (sqlite3.Error, OSError, ForewarnError) as error:
            self.errors += 1
            self._must_reopen |= getattr(error, "sqlite_errorcode", None) not in _PASSING_ERRORS
            return explain(self._store.path, error)
        return ""

    def _save_or_skip(self, save: Callable[..., None], arguments: tuple[Any, ...]) -> None:
        try:
            save(*arguments)
        except Exception as error:
            if type(error) in (sqlite3.OperationalError, sqlite3.DatabaseError):
                raise
            # The fault is in this record. Trying it again would only hold up the others.
            self.errors += 1
            log.exception("a record could not be stored")

    def _report(self, cause: str) -> None:
        if cause and cause != self.blocked:
            path = str(self._store.path)
            log.error("cannot write to the store; records wait in memory", store=path, cause=cause)
        elif self.blocked and not cause:
            log.info("the store can be written again")
        self.blocked = cause
