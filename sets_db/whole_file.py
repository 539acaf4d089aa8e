"""Replacing a file in one step, so that a reader or a crash meets the old one or the new one."""

import contextlib
import os
import secrets
from pathlib import Path


def replace_whole(path: Path, data: bytes) -> None:
    # A draft of its own for each call, since threads and processes may write the same file at once.
    draft = path.with_name(f"{secrets.token_hex(8)}.part")
    try:
        with draft.open("wb") as stream:
            stream.write(data)
            stream.flush()
            # Otherwise a power cut can leave the new name on an empty file.
            os.fsync(stream.fileno())
        draft.replace(path)
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
