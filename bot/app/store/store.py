"""Reading and writing the store. A `Store` belongs to one thread at a time; open one for each."""

import contextlib
import json
import sqlite3
import time
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, Self

from bot.app.store.records import DecisionRecord, GameKey, GameRecord
from bot.app.store.schema import migrate
from bot.errors import ForewarnError

_BUSY_SECONDS = 10.0
_GAME_COLUMNS = [each.name for each in fields(GameRecord) if each.name != "id"]
_DECISION_COLUMNS = [each.name for each in fields(DecisionRecord)]
_GAME_ID = "SELECT id FROM games WHERE account = ? AND battle = ? AND started_at = ?"
# A game may be told again from its start, after a rejoin. What is known of it is never unlearned.
_LEARNED = ("result", "ending", "ended_at", "rating_before", "rating_after", "opponent_rating")
_SAVE_GAME = f"""
    INSERT INTO games ({", ".join(_GAME_COLUMNS)}) VALUES ({", ".join(f":{name}" for name in _GAME_COLUMNS)})
    ON CONFLICT (account, battle, started_at) DO UPDATE SET
        room = excluded.room,
        turns = max(turns, excluded.turns),
        closed = max(closed, excluded.closed),
        notes = json_patch(notes, excluded.notes),
        {", ".join(f"{name} = coalesce(excluded.{name}, {name})" for name in _LEARNED)}
"""


@dataclass(frozen=True)
class GameFilter:
    """Each field that is not None must equal the column of that name."""

    server: str | None = None
    account: str | None = None
    format: str | None = None
    source: str | None = None
    team: str | None = None
    opponent_id: str | None = None
    result: str | None = None
    closed: bool | None = None

    def sql(self) -> tuple[str, list[object]]:
        wanted = {name: value for name, value in vars(self).items() if value is not None}
        return " AND ".join(f"{name} = ?" for name in wanted) or "1", list(wanted.values())


EVERY_GAME = GameFilter()


class Store:
    """Opening brings the schema up to date. Without `create`, a missing file reads as an empty store."""

    def __init__(self, path: Path, *, create: bool = False) -> None:
        self.path = path
        with contextlib.ExitStack() as undo:
            try:
                if create:
                    path.parent.mkdir(parents=True, exist_ok=True)
                self.database = sqlite3.connect(
                    path if create or path.exists() else ":memory:",
                    timeout=_BUSY_SECONDS,
                    isolation_level=None,
                    check_same_thread=False,
                )
                undo.callback(self.database.close)
                self._prepare(create)
            except (OSError, sqlite3.Error, ForewarnError) as error:
                cause = "it is a folder" if path.is_dir() else getattr(error, "strerror", None) or error
                raise ForewarnError(f"cannot open the store {path}: {cause}") from None
            undo.pop_all()

    def _prepare(self, writing: bool) -> None:
        migrate(self.database)
        if writing:
            self.database.execute("PRAGMA journal_mode = WAL")
        # A finished game must outlive a power cut too.
        self.database.execute("PRAGMA synchronous = FULL")
        self.database.execute("PRAGMA foreign_keys = ON")
        self.database.row_factory = sqlite3.Row

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        self.close()
        if isinstance(error, sqlite3.DatabaseError | zlib.error):
            raise ForewarnError(f"cannot use the store {self.path}: {error}") from None

    def close(self) -> None:
        self.database.close()

    @contextlib.contextmanager
    def transaction(self) -> Iterator[None]:
        with self.database:
            self.database.execute("BEGIN IMMEDIATE")
            yield

    def save_game(self, game: GameRecord, log: str | None = None) -> None:
        """Add a game, or add to what is known of it."""
        self.database.execute(_SAVE_GAME, {**vars(game), "notes": json.dumps(game.notes)})
        if log is not None:
            self.database.execute(
                f"INSERT OR REPLACE INTO logs SELECT id, ? FROM ({_GAME_ID})", (log, *game.key)
            )

    def save_decision(self, game: GameKey, decision: DecisionRecord) -> None:
        """A request that is answered again, after a rejoin or a refusal, keeps its last answer."""
        details = zlib.compress(json.dumps(decision.details, separators=(",", ":")).encode())
        self.database.execute(
            f"INSERT OR REPLACE INTO decisions (game_id, {', '.join(_DECISION_COLUMNS)})"
            f" SELECT id{', ?' * len(_DECISION_COLUMNS)} FROM ({_GAME_ID})",
            (*{**vars(decision), "details": details}.values(), *game),
        )

    def prune(self, keep_games: float, keep_decisions: float) -> None:
        """Delete the games, and the decisions, that are older than so many seconds."""
        now = time.time()
        self.database.execute("DELETE FROM games WHERE started_at < ?", (now - keep_games,))
        self.database.execute(
            "DELETE FROM decisions WHERE game_id IN (SELECT id FROM games WHERE started_at < ?)",
            (now - keep_decisions,),
        )

    def games(self, which: GameFilter = EVERY_GAME, limit: int = -1, offset: int = 0) -> list[GameRecord]:
        """Newest first."""
        where, values = which.sql()
        query = f"SELECT * FROM games WHERE {where} ORDER BY started_at DESC, id DESC LIMIT ? OFFSET ?"
        return [_game(row) for row in self.database.execute(query, (*values, limit, offset))]

    def game(self, game_id: int) -> GameRecord | None:
        row = self.database.execute("SELECT * FROM games WHERE id = ?", (game_id,)).fetchone()
        return _game(row) if row else None

    def id_of(self, game: GameKey) -> int:
        """Of a game that has been saved."""
        return int(self.database.execute(_GAME_ID, game).fetchone()["id"])

    def log(self, game_id: int) -> str:
        row = self.database.execute("SELECT text FROM logs WHERE game_id = ?", (game_id,)).fetchone()
        return str(row["text"]) if row else ""

    def decisions(self, game_id: int, *, details: bool = True) -> list[DecisionRecord]:
        columns = ", ".join(name for name in _DECISION_COLUMNS if details or name != "details")
        query = f"SELECT {columns} FROM decisions WHERE game_id = ? ORDER BY rqid"
        return [_decision(dict(row)) for row in self.database.execute(query, (game_id,))]


def _game(row: sqlite3.Row) -> GameRecord:
    columns: dict[str, Any] = {**row, "closed": bool(row["closed"]), "notes": json.loads(row["notes"])}
    return GameRecord(**columns)


def _decision(row: dict[str, Any]) -> DecisionRecord:
    if "details" in row:
        row["details"] = json.loads(zlib.decompress(row["details"]))
    return DecisionRecord(**row)
