"""A local server that can be killed and started again on its port."""

import contextlib
from pathlib import Path
from typing import Self

import psutil

from bot.client.local.server import LocalServer

_PLUGIN = Path(__file__).with_name("restart.js")


class RestartableServer:
    async def __aenter__(self) -> Self:
        self._running = contextlib.AsyncExitStack()
        await self._start(0)
        self.url = self._server.url
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._running.aclose()

    async def freeze(self) -> None:
        """Save the battles as `/savebattles` does. Nothing moves afterwards."""
        self._saved = await self._server.call("freeze")

    async def restart(self, *, restore: bool) -> None:
        """After `freeze`. Without `restore`, the battles are lost, as in a crash."""
        psutil.Process(self._server.pid).kill()
        await self._running.aclose()
        await self._start(self._server.port)
        await self._server.call("restore", self._saved if restore else self._saved | {"battles": ""})

    async def _start(self, port: int) -> None:
        self._server = await self._running.enter_async_context(LocalServer(port, plugins=[_PLUGIN]))
