"""Ctrl-C and SIGTERM as an orderly stop."""

import asyncio
import signal
import threading
from collections.abc import Coroutine
from typing import Any


async def stop_on_signal(work: Coroutine[Any, Any, None]) -> bool:
    """Run `work`, cancelling it at the first signal, and say whether there was one."""
    task = asyncio.ensure_future(work)
    loop = asyncio.get_running_loop()
    signalled = False

    def stop(*_: object) -> None:
        nonlocal signalled
        if signalled:
            raise KeyboardInterrupt
        signalled = True
        loop.call_soon_threadsafe(task.cancel)

    # Windows has no loop.add_signal_handler, and only the main thread may set handlers.
    on_main_thread = threading.current_thread() is threading.main_thread()
    numbers = (signal.SIGINT, signal.SIGTERM) if on_main_thread else ()
    previous = {number: signal.signal(number, stop) for number in numbers}
    try:
        await task
    except asyncio.CancelledError:
        if not signalled:
            raise
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
    return signalled
