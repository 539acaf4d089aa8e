"""Running a table or a player in a process of its own, so that it has a core and a CPU clock to itself.

Pickles travel over the child's standard input and output. The child ends when its input closes, so it cannot
outlive its parent.
"""

import asyncio
import contextlib
import json
import os
import pickle
import sys
import threading
import time
import traceback
from typing import Any, BinaryIO, Generic, Protocol, Self, TypeVar

from bot.client.local.node import apart_from_terminal
from bot.errors import ForewarnError
from bot.lab.arena.processes import kill_family
from bot.logs import configure_logging
from bot.play.agents.speed import slow_notice

_Task_contra = TypeVar("_Task_contra", contravariant=True)
_Answer_co = TypeVar("_Answer_co", covariant=True)
_Task = TypeVar("_Task")
_Answer = TypeVar("_Answer")

_STOP_SECONDS = 5
_SIZE_BYTES = 8
# The parent's path is passed on, or a bot.py in the user's folder would take the place of our package.
_BOOT = f"import json, sys; sys.path[:] = json.loads(sys.argv[1]); from {__name__} import main; main()"


class Plays(Protocol[_Task_contra, _Answer_co]):
    async def __aenter__(self) -> Self: ...

    async def __aexit__(self, *_: object) -> None: ...

    async def play(self, task: _Task_contra, /) -> _Answer_co: ...


class StoppedError(ForewarnError):
    """A process ended while it was needed."""


def _frame(message: object) -> bytes:
    body = pickle.dumps(message)
    return len(body).to_bytes(_SIZE_BYTES) + body


class Child(Generic[_Task, _Answer]):
    """Stands for `inner`, which is entered and played in another process."""

    def __init__(self, inner: Plays[_Task, _Answer], name: str) -> None:
        self._inner = inner
        self._name = name

    async def __aenter__(self) -> Self:
        self._process = await asyncio.create_subprocess_exec(
            *(sys.executable, "-P", "-c", _BOOT, json.dumps(sys.path)),
            stdin=asyncio.subprocess.PIPE,
            stdout=asyncio.subprocess.PIPE,
            **apart_from_terminal(),
        )
        try:
            await self._ask(self._inner)
        except BaseException:
            await self.__aexit__()
            raise
        return self

    async def play(self, task: _Task) -> _Answer:
        answer: _Answer = await self._ask(task)
        return answer

    async def __aexit__(self, *_: object) -> None:
        assert self._process.stdin
        self._process.stdin.close()
        try:
            with contextlib.suppress(TimeoutError):
                # An answer that nobody reads would keep its pipe, and so the wait, from ending.
                await asyncio.wait_for(self._process.communicate(), _STOP_SECONDS)
        finally:
            if self._process.returncode is None:
                kill_family(self._process.pid)
                await self._process.communicate()

    async def _ask(self, message: object) -> Any:
        assert self._process.stdin
        assert self._process.stdout
        self._process.stdin.write(_frame(message))
        try:
            size = int.from_bytes(await self._process.stdout.readexactly(_SIZE_BYTES))
            answer = pickle.loads(await self._process.stdout.readexactly(size))
        except asyncio.IncompleteReadError:
            raise StoppedError(f"{self._name} stopped with status {await self._process.wait()}") from None
        if isinstance(answer, ForewarnError):
            raise answer
        return answer


async def _serve(source: BinaryIO, sink: BinaryIO) -> None:
    loop, serving = asyncio.get_running_loop(), asyncio.current_task()
    assert serving
    messages: asyncio.Queue[bytes] = asyncio.Queue()

    def listen() -> None:
        with contextlib.suppress(RuntimeError):
            while size := source.read(_SIZE_BYTES):
                loop.call_soon_threadsafe(messages.put_nowait, source.read(int.from_bytes(size)))
            loop.call_soon_threadsafe(serving.cancel)
        # A player that never yields would not see the cancellation.
        time.sleep(2 * _STOP_SECONDS)
        kill_family(os.getpid())

    def answer(message: object) -> None:
        with contextlib.suppress(BrokenPipeError):
            sink.write(_frame(message))
            sink.flush()

    threading.Thread(target=listen, daemon=True).start()
    try:
        async with pickle.loads(await messages.get()) as inner:
            answer(None)
            while True:
                answer(await inner.play(pickle.loads(await messages.get())))
    except asyncio.CancelledError:
        pass
    except ForewarnError as error:
        answer(ForewarnError(str(error)))


def main() -> None:
    source, sink = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # Whatever a player reads or prints must stay out of the pickles.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    configure_logging("warning", "text")
    # The parent gives this warning.
    slow_notice()
    status = 0
    try:
        asyncio.run(_serve(source, sink))
    except BaseException:
        traceback.print_exc()
        status = 1
    sys.stdout.flush()
    # poke-env's exit hook waits for ever for a player that is stuck.
    os._exit(status)
