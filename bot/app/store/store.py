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

from bot.app.store.opening import explain, open_to_read, open_to_write
from bot.app.store.records import DecisionRecord, GameKey, GameRecord
from bot.errors import ForewarnError

_GAME_COLUMNS = [each.name for each in fields(GameRecord) if each.name != "id"]
_DECISION_COLUMNS = [each.name for each in fields(DecisionRecord)]
_GAME_ID = "SELECT id FROM games WHERE account = ? AND battle = ? AND started_at = ?"
# A game may be told again from its start, after a rejoin. What is known of it is never unlearned,
# except that it vanished: a restarted server may bring it back.
_OUTCOME = ("result", "ending", "ended_at")
_LEARNED = {
    **{name: f"coalesce(excluded.{name}, iif(ending = 'vanished', NULL, {name}))" for name in _OUTCOME},
    **{
        name: f"coalesce(excluded.{name}, {name})"
        for name in ("rating_before", "rating_after", "opponent_rating")
    },
}
_SAVE_GAME = f"""
    INSERT INTO games ({", ".join(_GAME_COLUMNS)}) VALUES ({", ".join(f":{name}" for name in _GAME_COLUMNS)})
    ON CONFLICT (account, battle, started_at) DO UPDATE SET
        room = excluded.room,
        turns = max(turns, excluded.turns),
        closed = max(excluded.closed, closed AND ending IS NOT 'vanished'),
        notes = json_patch(notes, excluded.notes),
        {", ".join(f"{name} = {value}" for name, value in _LEARNED.items())}
"""
# Two of our accounts that meet each store the game. This leaves out the row of the one that matters less.
_TOLD_ONCE = """(opponent_id NOT IN (
    WITH RECURSIVE ours (name) AS (
        SELECT min(account) FROM games
        UNION ALL
        SELECT (SELECT min(account) FROM games WHERE account > name) FROM ours WHERE name IS NOT NULL
    ) SELECT name FROM ours WHERE name IS NOT NULL
) OR NOT EXISTS (
    SELECT 1 FROM games AS twin
    WHERE (twin.account, twin.battle, twin.started_at) = (games.opponent_id, games.battle, games.started_at)
    AND (twin.account = :viewpoint, twin.agent LIKE 'forewarn%', games.account)
        > (games.account = :viewpoint, games.agent LIKE 'forewarn%', twin.account)
))"""
_CONDITIONS = {"since": "started_at >= :since", "until": "started_at < :until", "viewpoint": _TOLD_ONCE}


@dataclass(frozen=True)
class GameFilter:
    """A field that is None lets every game through. Most must equal the column of their name."""

    server: str | None = None
    account: str | None = None
    format: str | None = None
    source: str | None = None
    team: str | None = None
    opponent_id: str | None = None
    result: str | None = None
    closed: bool | None = None
    battle: str | None = None
    # When the game began, in Unix seconds: from `since`, and before `until`.
    since: float | None = None
    until: float | None = None
    # Counts a game between two accounts of the store once: from this account's side, if it played.
    viewpoint: str | None = None

    def sql(self) -> tuple[str, dict[str, object]]:
        wanted = {name: value for name, value in vars(self).items() if value is not None}
        return " AND ".join(_CONDITIONS.get(name, f"{name} = :{name}") for name in wanted) or "1", wanted


EVERY_GAME = GameFilter()


class Store:
    """Opening brings the schema up to date. `create` is for writing, and refuses a read-only store."""

    def __init__(self, path: Path, *, create: bool = False) -> None:
        self.path = path
        try:
            self.database = open_to_write(path) if create else open_to_read(path)
        except (OSError, sqlite3.Error, ForewarnError) as error:
            raise ForewarnError(f"cannot open the store {path}: {explain(path, error)}") from None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        self.close()
        if isinstance(error, sqlite3.DatabaseError | zlib.error):
            raise ForewarnError(f"cannot use the store {self.path}: {explain(self.path, error)}") from None

    def close(self) -> None:
        self.database.close()

    def reopen(self) -> None:
        """A connection goes on seeing its files as it found them, whatever has been mended since."""
        self.close()
        self.database = open_to_write(self.path)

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

    def save_state(self, server: str, account: str, name: str, value: object) -> None:
        """Keep any JSON value from one run to the next. None forgets it."""
        key = (server, account, name)
        if value is None:
            self.database.execute("DELETE FROM state WHERE (server, account, name) = (?, ?, ?)", key)
        else:
            self.database.execute(
                "INSERT OR REPLACE INTO state VALUES (?, ?, ?, ?)", (*key, json.dumps(value))
            )

    def state(self, server: str, account: str) -> dict[str, Any]:
        query = "SELECT name, value FROM state WHERE server = ? AND account = ?"
        return {name: json.loads(value) for name, value in self.database.execute(query, (server, account))}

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
        query = f"SELECT * FROM games WHERE {where} ORDER BY started_at DESC, id DESC"
        query += " LIMIT :limit OFFSET :offset"
        return [
            _game(row) for row in self.database.execute(query, values | {"limit": limit, "offset": offset})
        ]

    def count(self, which: GameFilter = EVERY_GAME) -> int:
        where, values = which.sql()
        return int(self.database.execute(f"SELECT count(*) FROM games WHERE {where}", values).fetchone()[0])

    def accounts_and_teams(self) -> tuple[list[str], list[str]]:
        """Every one that has played, in alphabetical order."""
        rows = self.database.execute("SELECT DISTINCT account, format, server, team FROM games").fetchall()
        return sorted({row["account"] for row in rows}), sorted({row["team"] for row in rows} - {""})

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
