"""Running a referee or a player in a process of its own, so that it has a core and a CPU clock to itself."""

import asyncio
import contextlib
import os
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Generic, Protocol, Self, TypeVar

from bot.errors import ForewarnError
from bot.lab.arena.processes import kill_family
from bot.logs import configure_logging
from bot.play.agents.speed import slow_notice
from bot.play.agents.wire import Channel, connect_to_parent, module_command, start_child

_Task_contra = TypeVar("_Task_contra", contravariant=True)
_Answer_co = TypeVar("_Answer_co", covariant=True)
_Task = TypeVar("_Task")
_Answer = TypeVar("_Answer")

_STOP_SECONDS = 5


class Plays(Protocol[_Task_contra, _Answer_co]):
    async def __aenter__(self) -> Self: ...

    async def __aexit__(self, *_: object) -> None: ...

    async def play(self, task: _Task_contra, /) -> _Answer_co: ...


class StoppedError(ForewarnError):
    """A process ended while it was needed."""


class Child(Generic[_Task, _Answer]):
    """Stands for `inner`, which is entered and played in another process."""

    def __init__(self, inner: Plays[_Task, _Answer], name: str) -> None:
        self._inner = inner
        self._name = name

    async def __aenter__(self) -> Self:
        self._process, self._channel = start_child(module_command(__name__))
        # One thread waits for an answer, and the other can stop the child meanwhile.
        self._threads = ThreadPoolExecutor(2, "child")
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
        try:
            await self._in_thread(self._ask_to_stop)
        finally:
            if self._process.poll() is None:
                kill_family(self._process.pid)
            self._process.wait()
            # Behind any read that is still open.
            self._threads.submit(self._channel.close)
            self._threads.shutdown(wait=False)

    def _ask_to_stop(self) -> None:
        with contextlib.suppress(OSError):
            self._channel.outgoing.close()
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(_STOP_SECONDS)

    async def _ask(self, message: object) -> Any:
        def exchange() -> Any:
            try:
                self._channel.send(message)
                return self._channel.receive()
            except (EOFError, OSError):
                return StoppedError(f"{self._name} stopped with status {self._process.wait()}")

        answer = await self._in_thread(exchange)
        if isinstance(answer, ForewarnError):
            raise answer
        return answer

    async def _in_thread(self, work: Callable[[], Any]) -> Any:
        return await asyncio.wrap_future(self._threads.submit(work))


async def _serve(parent: Channel) -> None:
    loop, serving = asyncio.get_running_loop(), asyncio.current_task()
    assert serving
    messages: asyncio.Queue[Any] = asyncio.Queue()

    def listen() -> None:
        try:
            while True:
                loop.call_soon_threadsafe(messages.put_nowait, parent.receive())
        except (EOFError, RuntimeError):
            pass
        except Exception:
            traceback.print_exc()
        with contextlib.suppress(RuntimeError):
            loop.call_soon_threadsafe(serving.cancel)
        # A player that never yields would not see the cancellation.
        time.sleep(2 * _STOP_SECONDS)
        kill_family(os.getpid())

    def answer(message: object) -> None:
        with contextlib.suppress(BrokenPipeError):
            parent.send(message)

    threading.Thread(target=listen, daemon=True).start()
    try:
        async with await messages.get() as inner:
            answer(None)
            while True:
                answer(await inner.play(await messages.get()))
    except asyncio.CancelledError:
        pass
    except ForewarnError as error:
        answer(ForewarnError(str(error)))


def main() -> None:
    parent = connect_to_parent()
    configure_logging("warning", "text")
    # The parent gives this warning.
    slow_notice()
    status = 0
    try:
        asyncio.run(_serve(parent))
    except BaseException:
        traceback.print_exc()
        status = 1
    sys.stdout.flush()
    # poke-env's exit hook waits for ever for a player that is stuck.
    os._exit(status)


if __name__ == "__main__":
    main()
