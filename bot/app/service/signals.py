"""The first Ctrl-C or SIGTERM asks for an orderly end, and the second for an end now."""

import asyncio
import contextlib
import signal
import sys
import threading
from collections.abc import Callable, Iterator


@contextlib.contextmanager
def on_stop_signals(first: Callable[[], object], second: Callable[[], object]) -> Iterator[None]:
    """Later signals are ignored, so that cleaning up is never cut short."""
    loop = asyncio.get_running_loop()
    actions = iter((first, second))

    def act() -> None:
        if action := next(actions, None):
            action()

    on_main_thread = threading.current_thread() is threading.main_thread()
    previous = {each: signal.getsignal(each) for each in (signal.SIGINT, signal.SIGTERM) if on_main_thread}
    for number in previous:
        if sys.platform == "win32":
            signal.signal(number, lambda *_: loop.call_soon_threadsafe(act))
        else:
            loop.add_signal_handler(number, act)
    try:
        yield
    finally:
        for number, handler in previous.items():
            if sys.platform != "win32":
                loop.remove_signal_handler(number)
            signal.signal(number, handler)
