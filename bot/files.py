"""The files that a run keeps: written whole or not at all, and by one run at a time."""

from collections.abc import Callable
from pathlib import Path

from filelock import BaseFileLock, Timeout

from bot.errors import ForewarnError
from sets_db.whole_file import replace_whole


def write_whole(path: Path, data: bytes) -> None:
    try:
        replace_whole(path, data)
    except OSError as error:
        raise ForewarnError(f"cannot write to {path}: {error.strerror}") from error


def claim(lock: BaseFileLock, path: Path, load: Callable[[], None]) -> None:
    """Take the lock on `path` and load it. The lock stays held only if both succeed."""
    try:
        lock.acquire(timeout=0)
        load()
    except Timeout:
        raise ForewarnError(f"another run is writing to {path}") from None
    except OSError as error:
        lock.release()
        raise ForewarnError(f"cannot use {path}: {error.strerror}") from error
    except BaseException:
        lock.release()
        raise
