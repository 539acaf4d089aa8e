"""A Node child that answers JSON lines, for reaching Showdown's simulator without a server."""

import contextlib
import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any, Self

from bot.client.local.install import showdown_dir
from bot.client.local.node import apart_from_terminal, cause_of_failure, node_command
from bot.errors import ForewarnError


class BridgeError(ForewarnError):
    """The script threw or died. `details` holds all that Node said."""

    def __init__(self, script: str, details: str) -> None:
        super().__init__(script, details)
        self.details = details

    def __str__(self) -> str:
        return f"{self.args[0]} failed: {cause_of_failure(self.details)}"


class Bridge:
    """Runs `script` with the Showdown folder as `process.argv[2]`. It must exit when its stdin closes."""

    def __init__(self, script: Path | str, *args: Path | str) -> None:
        self._script = Path(script)
        self._args = args

    def __enter__(self) -> Self:
        command = node_command(self._script, showdown_dir(), *self._args)
        # A file, because a pipe that nobody reads would fill and block the child.
        self._errors = tempfile.TemporaryFile()
        self._process = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            **apart_from_terminal(),
        )
        assert self._process.stdin
        assert self._process.stdout
        self._input, self._output = self._process.stdin, self._process.stdout
        return self

    def call(self, message: object) -> Any:
        """Send one message and wait for its reply."""
        # If the child is dead, the read below finds out why.
        with contextlib.suppress(OSError):
            self._input.write(json.dumps(message).encode() + b"\n")
            self._input.flush()
        line = self._output.readline()
        if not line:
            self._process.wait()
            self._errors.seek(0)
            raise BridgeError(self._script.name, self._errors.read().decode(errors="replace"))
        reply = json.loads(line)
        if isinstance(reply, dict) and "thrown" in reply:
            raise BridgeError(self._script.name, reply["thrown"])
        return reply

    def __exit__(self, *_: object) -> None:
        with contextlib.suppress(OSError):
            self._input.close()
        try:
            self._process.wait(timeout=2)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
        self._output.close()
        self._errors.close()
