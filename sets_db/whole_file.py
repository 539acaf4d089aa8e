"""Replacing a file in one step, so that a reader or a crash meets the old one or the new one."""

import contextlib
import os
import secrets
import time
from pathlib import Path
from typing import BinaryIO, Final

_DRAFT_PATTERN: Final = "[0-9a-f]" * 16 + ".part"
# A draft that nobody has written to for this long belongs to a process that was killed.
_ABANDONED_AFTER_S: Final = 600


def replace_whole(path: Path, data: bytes) -> None:
    _remove_abandoned_drafts(path.parent)
    # A draft of its own for each call, since threads and processes may write the same file at once.
    draft = path.with_name(f"{secrets.token_hex(8)}.part")
    try:
        if not _write_then_name(draft, data):
            with draft.open("wb") as stream:
                _write_to_disk(stream, data)
        draft.replace(path)
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _write_then_name(draft: Path, data: bytes) -> bool:
    """Linux can write a file that has no name yet, so that a kill leaves nothing. False where it cannot."""
    if not hasattr(os, "O_TMPFILE"):
        return False
    try:
        with open(os.open(draft.parent, os.O_TMPFILE | os.O_WRONLY, 0o666), "wb") as stream:
            _write_to_disk(stream, data)
            # Only with a descriptor does Python follow the link in /proc; an absolute path then ignores it.
            os.link(f"/proc/self/fd/{stream.fileno()}", draft, src_dir_fd=stream.fileno())
    except OSError:
        return False
    return True


def _write_to_disk(stream: BinaryIO, data: bytes) -> None:
    stream.write(data)
    stream.flush()
    # Otherwise a power cut can leave the new name on an empty file.
    os.fsync(stream.fileno())


def _remove_abandoned_drafts(folder: Path) -> None:
    for draft in folder.glob(_DRAFT_PATTERN):
        with contextlib.suppress(OSError):
            if time.time() - draft.stat().st_mtime > _ABANDONED_AFTER_S:
                draft.unlink()
