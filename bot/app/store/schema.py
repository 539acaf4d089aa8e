"""The store's tables, as the steps that build them. A released step never changes: add another."""

import sqlite3
from collections.abc import Sequence

from bot.errors import ForewarnError

# "FWRN", in the file's header, so that another program's database is never written to.
APPLICATION_ID = 0x4657524E

MIGRATIONS: tuple[tuple[str, ...], ...] = (
    (
        """CREATE TABLE games (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            account TEXT NOT NULL,
            battle TEXT NOT NULL,
            started_at INTEGER NOT NULL,
            server TEXT NOT NULL,
            room TEXT NOT NULL,
            format TEXT NOT NULL,
            source TEXT NOT NULL,
            side TEXT NOT NULL,
            opponent TEXT NOT NULL,
            opponent_id TEXT NOT NULL,
            agent TEXT NOT NULL,
            team TEXT NOT NULL,
            packed_team TEXT NOT NULL,
            turns INTEGER NOT NULL,
            result TEXT,
            ending TEXT,
            ended_at REAL,
            rating_before INTEGER,
            rating_after INTEGER,
            opponent_rating INTEGER,
            closed INTEGER NOT NULL,
            notes TEXT NOT NULL,
            UNIQUE (account, battle, started_at)
        )""",
        "CREATE INDEX games_by_time ON games (started_at)",
        "CREATE INDEX games_by_format ON games (format, started_at)",
        "CREATE INDEX games_by_opponent ON games (opponent_id, started_at)",
        """CREATE TABLE logs (
            game_id INTEGER PRIMARY KEY REFERENCES games ON DELETE CASCADE,
            text TEXT NOT NULL
        )""",
        """CREATE TABLE decisions (
            game_id INTEGER NOT NULL REFERENCES games ON DELETE CASCADE,
            rqid INTEGER NOT NULL,
            turn INTEGER NOT NULL,
            step INTEGER NOT NULL,
            choice TEXT NOT NULL,
            command TEXT NOT NULL,
            seconds REAL NOT NULL,
            win_chance REAL,
            iterations INTEGER NOT NULL,
            fallback TEXT NOT NULL,
            details BLOB NOT NULL,
            PRIMARY KEY (game_id, rqid)
        )""",
    ),
    (
        """CREATE TABLE state (
            server TEXT NOT NULL,
            account TEXT NOT NULL,
            name TEXT NOT NULL,
            value TEXT NOT NULL,
            PRIMARY KEY (server, account, name)
        )""",
        # Each holds every column that one query of stats.py reads, in the order in which it groups them.
        """CREATE INDEX games_by_ladder ON games (
            account, format, server, team, result, source, opponent_id, started_at,
            rating_before, rating_after
        )""",
        """CREATE INDEX games_by_opponent_name ON games (
            opponent_id, result, account, format, team, source, started_at, rating_before, rating_after,
            opponent, opponent_rating
        )""",
        """CREATE INDEX games_by_rating ON games (
            server, account, format, ended_at, id, rating_after, started_at
        ) WHERE rating_after IS NOT NULL""",
    ),
)


def migrate(database: sqlite3.Connection, steps: Sequence[Sequence[str]] = MIGRATIONS) -> None:
    """Bring a database up to date, wholly or not at all."""
    if _version(database, len(steps)) == len(steps):
        return
    with database:
        database.execute("BEGIN IMMEDIATE")
        # Read again under the lock: another process may have got here first.
        for step in steps[_version(database, len(steps)) :]:
            for statement in step:
                database.execute(statement)
        database.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        database.execute(f"PRAGMA user_version = {len(steps)}")


def stand_in_for_missing_tables(database: sqlite3.Connection) -> None:
    """Lets an older store that cannot be migrated be read: the tables that it lacks read as empty."""
    for step in MIGRATIONS[_version(database, len(MIGRATIONS)) :]:
        for statement in step:
            if statement.startswith("CREATE TABLE"):
                database.execute(statement.replace("CREATE", "CREATE TEMP", 1))


def _version(database: sqlite3.Connection, newest: int) -> int:
    owner, version, tables = database.execute(
        "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master)"
        " FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    if owner != APPLICATION_ID and (owner or version or tables):
        raise ForewarnError("it is another program's database")
    if version > newest:
        raise ForewarnError(f"a newer Forewarn wrote it (schema {version}; this one knows {newest})")
    return int(version)
