"""The files that a run keeps: written whole or not at all, and by one run at a time."""

import contextlib
import os
from collections.abc import Callable
from pathlib import Path

from filelock import BaseFileLock, Timeout

from bot.errors import ForewarnError


def write_whole(path: Path, data: bytes) -> None:
    draft = path.with_name(f"{path.name}.{os.getpid()}.part")
    try:
        with draft.open("wb") as stream:
            stream.write(data)
            stream.flush()
            # Otherwise a power cut can leave the new name on an empty file.
            os.fsync(stream.fileno())
        draft.replace(path)
    except OSError as error:
        with contextlib.suppress(OSError):
            draft.unlink()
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
