"""Connecting to the store's file, and saying in plain words why that or a write failed."""

import contextlib
import os
import shutil
import sqlite3
from pathlib import Path

from bot.app.store.schema import migrate, stand_in_for_missing_tables
from bot.errors import ForewarnError

_BUSY_SECONDS = 10.0
# SQLite reports some writes to a full disk as I/O errors.
_NEARLY_FULL_BYTES = 2**20


def open_to_write(path: Path) -> sqlite3.Connection:
    path.parent.mkdir(parents=True, exist_ok=True)
    # SQLite would open it all the same, and fail at the first result.
    if cause := why_read_only(path):
        raise ForewarnError(cause)
    return _connect(path, wal=True)


def open_to_read(path: Path) -> sqlite3.Connection:
    """A missing file reads as an empty store, and one that cannot be written is read as it stands."""
    if not path.exists():
        return _connect(":memory:")
    if not why_read_only(path):
        try:
            return _connect(path)
        except sqlite3.OperationalError:
            if not _is_disk_full(path):
                raise
    return _connect_read_only(path)


def why_read_only(path: Path) -> str:
    """Empty if the store's file, SQLite's two files beside it and their folder can all be written."""
    path = path.resolve()
    files = [path, _beside(path, "wal"), _beside(path, "shm")]
    if names := [str(file) for file in files if file.exists() and not _is_writable(file)]:
        return f"{' and '.join(names)} {'is' if len(names) == 1 else 'are'} read-only"
    if not (_is_writable(path.parent) or all(file.exists() for file in files)):
        return f"the folder {path.parent} is read-only"
    return ""


def explain(path: Path, error: Exception) -> str:
    if os.path.isdir(path):
        return "it is a folder"
    if isinstance(error, sqlite3.OperationalError):
        with contextlib.suppress(OSError):
            if getattr(error, "sqlite_errorcode", 0) == sqlite3.SQLITE_FULL or _is_disk_full(path):
                return "the disk is full"
            return why_read_only(path) or str(error)
    return str(getattr(error, "strerror", None) or error)


def _connect(target: Path | str, *, wal: bool = False) -> sqlite3.Connection:
    with contextlib.ExitStack() as undo:
        database = undo.enter_context(contextlib.closing(_connection(target)))
        migrate(database)
        if wal:
            database.execute("PRAGMA journal_mode = WAL")
        # A finished game must outlive a power cut too.
        database.execute("PRAGMA synchronous = FULL")
        database.execute("PRAGMA foreign_keys = ON")
        undo.pop_all()
    return database


def _connect_read_only(path: Path) -> sqlite3.Connection:
    """Makes no file. Left to itself, SQLite adds read-only ones that would block the next writer."""
    path = path.resolve()
    has_log, has_index = (_beside(path, suffix).exists() for suffix in ("wal", "shm"))
    no_locks = "win32-none" if os.name == "nt" else "unix-none"
    # With both files there, a bot may be running. With the log alone, its index is built in memory.
    how = "immutable=1" if not has_log else "readonly_shm=1" if has_index else f"vfs={no_locks}"
    with contextlib.ExitStack() as undo:
        uri = f"{path.as_uri()}?mode=ro&{how}"
        database = undo.enter_context(contextlib.closing(_connection(uri, uri=True)))
        if has_log and not has_index:
            database.execute("PRAGMA locking_mode = EXCLUSIVE")
        database.execute("PRAGMA temp_store = MEMORY")
        stand_in_for_missing_tables(database)
        database.execute("PRAGMA query_only = ON")
        undo.pop_all()
    return database


def _connection(target: Path | str, *, uri: bool = False) -> sqlite3.Connection:
    database = sqlite3.connect(target, _BUSY_SECONDS, isolation_level=None, check_same_thread=False, uri=uri)
    database.row_factory = sqlite3.Row
    return database


def _beside(path: Path, suffix: str) -> Path:
    return path.with_name(f"{path.name}-{suffix}")


def _is_writable(path: Path) -> bool:
    # Never by opening it: closing any handle of a file drops this process's locks on it.
    return os.access(path, os.W_OK, effective_ids=os.access in os.supports_effective_ids)


def _is_disk_full(path: Path) -> bool:
    return shutil.disk_usage(path.parent).free < _NEARLY_FULL_BYTES
