"""Our own Python child processes, and the pickles that travel over their standard input and output.

The search's workers and the arena's both use it. A child ends when its input closes.
"""

import contextlib
import os
import pickle
import subprocess
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

_HEADER_BYTES = 8
_PACKAGES = str(Path(__file__).parents[3])


def module_command(module: str) -> tuple[str, ...]:
    """A fresh interpreter rather than `multiprocessing`, which would run the user's main script again."""
    # -P keeps a `bot` or `engine` in the working directory from standing in for ours.
    return sys.executable, "-P", "-m", module


@dataclass(frozen=True)
class Channel:
    """One end of the link between a parent and its child."""

    incoming: IO[bytes]
    outgoing: IO[bytes]

    def send(self, message: object) -> None:
        body = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
        self.outgoing.write(len(body).to_bytes(_HEADER_BYTES) + body)
        self.outgoing.flush()

    def receive(self) -> Any:
        """Raises EOFError when the other end has gone."""
        header = self.incoming.read(_HEADER_BYTES)
        size = int.from_bytes(header)
        body = self.incoming.read(size)
        if len(header) < _HEADER_BYTES or len(body) < size:
            raise EOFError
        return pickle.loads(body)

    def close(self) -> None:
        for stream in (self.outgoing, self.incoming):
            with contextlib.suppress(OSError):
                stream.close()


def start_child(
    command: Sequence[str], environment: Mapping[str, str] | None = None
) -> tuple[subprocess.Popen[bytes], Channel]:
    paths = os.pathsep.join(filter(None, (_PACKAGES, os.environ.get("PYTHONPATH"))))
    process = subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, **(environment or {}), "PYTHONPATH": paths},
        # Keeps Ctrl-C from it, so that its parent can stop it in good order: on POSIX, and on Windows.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )
    assert process.stdin
    assert process.stdout
    return process, Channel(process.stdout, process.stdin)


def connect_to_parent() -> Channel:
    """Take the standard streams over, so that whatever else reads or prints stays out of the pickles."""
    channel = Channel(os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb"))
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return channel
