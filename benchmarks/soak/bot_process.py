"""`forewarn run` as a child process, seen from outside as an operator would see it."""

import asyncio
import contextlib
import json
import os
import sys
from collections import Counter
from collections.abc import Awaitable
from pathlib import Path
from typing import Any, Self, TypeVar

import aiohttp
import psutil
from prometheus_client.parser import text_string_to_metric_families

_T = TypeVar("_T")

_ROOT = Path(__file__).resolve().parents[2]
_ORPHAN_SECONDS = 30


class BotProcess:
    """`settings` goes by dotted key. Its store and its log are kept in `folder`."""

    def __init__(self, folder: Path, settings: dict[str, Any]) -> None:
        self.name = settings.get("username", "Forewarn")
        self.store = folder / "games.db"
        self._config = folder / "forewarn.toml"
        self._log = folder / "bot.log"
        self._read_up_to = 0
        self._children: set[psutil.Process] = set()
        self._url = ""
        self._killed: asyncio.subprocess.Process | None = None
        # How often each message has been logged, over all starts.
        self.logged: Counter[str] = Counter()
        settings = {"store.path": self.store.name, "web.port": 0, "log.style": "json", **settings}
        self._config.write_text("".join(f"{key} = {json.dumps(value)}\n" for key, value in settings.items()))

    async def __aenter__(self) -> Self:
        try:
            await self.start()
        except BaseException:
            await self.__aexit__()
            raise
        return self

    async def __aexit__(self, *_: object) -> None:
        if self.process.returncode is None:
            await self.kill()
        for child in self._children:
            with contextlib.suppress(psutil.Error):
                child.kill()

    async def start(self) -> None:
        """Return once it has logged in."""
        logins = self.logged["serving the web page, /healthz and /metrics"]
        engine = {name: value for name, value in os.environ.items() if name.startswith("FOREWARN_ENGINE")}
        others = {name: value for name, value in os.environ.items() if not name.startswith("FOREWARN_")}
        with self._log.open("ab") as log:
            self.process = await asyncio.create_subprocess_exec(
                *(sys.executable, "-m", "forewarn", "run", "--config", str(self._config)),
                cwd=_ROOT,
                env=others | engine,
                stdout=log,
                stderr=log,
            )
        await self.until_logged("serving the web page, /healthz and /metrics", logins + 1)

    async def until_logged(self, message: str, times: int = 1) -> None:
        while True:
            has_ended = self.process.returncode is not None
            if self.read_log()[message] >= times:
                return
            if has_ended:
                raise RuntimeError(f"the bot ended with {self.process.returncode}: {self.log_tail()}")
            await asyncio.sleep(0.05)

    async def outlive(self, work: Awaitable[_T]) -> _T:
        """Wait for `work`, unless the bot exits by itself first: then its foe would wait for ever."""
        task = asyncio.ensure_future(work)
        try:
            while not (await asyncio.wait([task], timeout=1))[0]:
                if (status := self.process.returncode) is not None and self.process is not self._killed:
                    raise RuntimeError(f"the bot ended with {status}: {self.log_tail()}")
            return task.result()
        finally:
            task.cancel()

    def log_tail(self) -> str:
        return self._log.read_text(encoding="utf-8")[-2000:]

    def read_log(self) -> Counter[str]:
        with self._log.open("rb") as log:
            log.seek(self._read_up_to)
            for line in log:
                if line.endswith(b"\n"):
                    self._read_up_to += len(line)
                    with contextlib.suppress(ValueError):
                        entry = json.loads(line)
                        self.logged[entry["event"]] += 1
                        self._url = entry.get("url", self._url)
        return self.logged

    def workers(self) -> list[psutil.Process]:
        """Every live process under the bot."""
        found: list[psutil.Process] = []
        with contextlib.suppress(psutil.Error):
            found = [
                each for each in psutil.Process(self.process.pid).children(recursive=True) if _lives(each)
            ]
        self._children.update(found)
        return found

    def memory(self) -> dict[str, float]:
        """Resident megabytes."""
        own = psutil.Process(self.process.pid).memory_info().rss
        workers = sum(each.memory_info().rss for each in self.workers())
        sizes = {"bot": own, "workers": workers, "total": own + workers}
        return {name: round(size / 2**20, 1) for name, size in sizes.items()}

    async def metrics(self) -> dict[str, float]:
        async with aiohttp.ClientSession() as session, session.get(f"{self._url}/metrics") as response:
            families = text_string_to_metric_families(await response.text())
        return {each.name: each.value for family in families for each in family.samples if not each.labels}

    async def kill(self) -> None:
        self.workers()
        self._killed = self.process
        self.process.kill()
        await self.process.wait()

    async def stop(self) -> int:
        """One SIGTERM. Returns the exit status."""
        self.workers()
        self.process.terminate()
        return await self.process.wait()

    async def orphans(self) -> int:
        """The children of any start that are still alive, a while after the last has ended."""
        for _ in range(_ORPHAN_SECONDS * 10):
            if not any(map(_lives, self._children)):
                break
            await asyncio.sleep(0.1)
        return sum(map(_lives, self._children))


def _lives(process: psutil.Process) -> bool:
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.Error:
        return False
