"""A private Showdown server that makes no outbound call and never outlives its owner."""

import asyncio
import contextlib
import json
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Self

from bot.client.local.bridge import BridgeError
from bot.client.local.install import showdown_dir
from bot.client.local.node import apart_from_terminal, cause_of_failure, node_command
from bot.client.showdown.protocol import user_id
from bot.errors import ForewarnError

LOOPBACK = "127.0.0.1"
_SCRIPT = Path(__file__).with_name("server.js")
_START_SECONDS = 120
_STOP_SECONDS = 5
_LONGEST_REPLY = 1 << 26
_CONFIG = {
    "repl": False,
    "noNetRequests": True,
    "subprocesses": 0,
    "backdoor": False,
    "watchconfig": False,
    # Any name can be taken without a password, so no login server is needed.
    "noguestsecurity": True,
    # By default an administrator on this machine, or behind a proxy on it, may run any code.
    "consoleips": [],
}
_REFUSALS = {
    "EADDRINUSE": "the port is in use",
    "EACCES": "permission denied",
    "EADDRNOTAVAIL": "this machine has no such address",
}


class LocalServer:
    """Use as `async with LocalServer() as server`, and connect to `server.url`.

    Port 0 takes a free one. `throttle` keeps the public server's limits on messages and on battles from
    one address; two players on this machine can then meet only by challenge. `config` overrides keys of
    Showdown's config.js. `plugins` are Node modules that run inside the server and answer `call`.

    `admins` and `bots` get those ranks, and only the registered account of such a name can log in under it.
    `drop_silent_after` is the seconds after which a connection that answers no ping is closed.
    """

    def __init__(
        self,
        port: int = 0,
        *,
        host: str = LOOPBACK,
        throttle: bool = False,
        config: Mapping[str, object] | None = None,
        plugins: Sequence[Path] = (),
        admins: Sequence[str] = (),
        bots: Sequence[str] = (),
        drop_silent_after: float | None = None,
    ) -> None:
        self.host = host
        self.port = port
        self._config = {
            **_CONFIG,
            "nothrottle": not throttle,
            "noipchecks": not throttle,
            "ranks": dict.fromkeys(map(user_id, bots), "*") | dict.fromkeys(map(user_id, admins), "~"),
            "dropsilentafter": drop_silent_after,
            **(config or {}),
        }
        self._plugins = plugins
        self._one_call = asyncio.Lock()

    @property
    def url(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"ws://{host}:{self.port}/showdown/websocket"

    @property
    def pid(self) -> int:
        return self._process.pid

    @property
    def output(self) -> str:
        """All that the running server has printed."""
        self._output.seek(0)
        return self._output.read().decode(errors="replace")

    async def __aenter__(self) -> Self:
        showdown = await asyncio.to_thread(showdown_dir)
        config = json.dumps({**self._config, "port": self.port, "bindaddress": self.host})
        self.folder = Path(tempfile.mkdtemp(prefix="forewarn-server-"))
        self._output = tempfile.TemporaryFile("a+b")  # noqa: SIM115
        self._process = await asyncio.create_subprocess_exec(
            *node_command("--preserve-symlinks", _SCRIPT, showdown, self.folder, config, *self._plugins),
            stdin=asyncio.subprocess.PIPE,
            stdout=asyncio.subprocess.PIPE,
            stderr=self._output,
            limit=_LONGEST_REPLY,
            **apart_from_terminal(),
        )
        try:
            self.port = await self._wait_for_port()
        except BaseException:
            await self.__aexit__()
            raise
        return self

    async def __aexit__(self, *_: object) -> None:
        assert self._process.stdin
        self._process.stdin.close()
        try:
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(self._process.wait(), _STOP_SECONDS)
        finally:
            if self._process.returncode is None:
                with contextlib.suppress(ProcessLookupError):
                    self._process.kill()
                await self._process.wait()
            self._output.close()
            shutil.rmtree(self.folder, ignore_errors=True)

    async def wait(self) -> None:
        """Return when the server stops by itself, which is a fault."""
        await self._process.wait()

    async def call(self, name: str, *args: object) -> Any:
        """Run a function that one of the plugins exports."""
        # Shielded, so that a cancelled caller does not leave its reply for the next one.
        reply = await asyncio.shield(self._exchange({"name": name, "args": args}))
        if isinstance(reply, dict) and "thrown" in reply:
            raise BridgeError("the local server", reply["thrown"])
        return reply

    async def _exchange(self, message: object) -> Any:
        assert self._process.stdin
        async with self._one_call:
            self._process.stdin.write(json.dumps(message).encode() + b"\n")
            return await self._read()

    async def _read(self) -> Any:
        assert self._process.stdout
        line = await self._process.stdout.readline()
        return json.loads(line) if line else {"thrown": "it has stopped"}

    async def _wait_for_port(self) -> int:
        try:
            started = await asyncio.wait_for(self._read(), _START_SECONDS)
        except TimeoutError:
            raise ForewarnError(f"the local server did not start within {_START_SECONDS} seconds") from None
        if "refused" in started:
            reason = _REFUSALS.get(started["refused"], started["refused"])
            raise ForewarnError(f"the local server cannot listen on {self.host}:{self.port}: {reason}")
        if "port" not in started:
            raise ForewarnError(f"the local server failed to start: {cause_of_failure(self.output)}")
        return int(started["port"])
