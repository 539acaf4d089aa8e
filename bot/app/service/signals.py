"""The first Ctrl-C or SIGTERM asks for an orderly end, the second for an end now, and SIGHUP for a reload."""

import asyncio
import contextlib
import signal
import sys
import threading
from collections.abc import Callable, Iterator


@contextlib.contextmanager
def on_signals(
    first: Callable[[], object], second: Callable[[], object], hangup: Callable[[], object]
) -> Iterator[None]:
    """Later stop signals are ignored, so that cleaning up is never cut short."""
    loop = asyncio.get_running_loop()
    stops = iter((first, second))

    def stop() -> None:
        if action := next(stops, None):
            action()

    actions: dict[int, Callable[[], object]] = {signal.SIGINT: stop, signal.SIGTERM: stop}
    if sys.platform != "win32":
        actions[signal.SIGHUP] = hangup
    on_main_thread = threading.current_thread() is threading.main_thread()
    previous = {each: signal.getsignal(each) for each in actions if on_main_thread}
    for number in previous:
        if sys.platform == "win32":
            signal.signal(number, lambda *_: loop.call_soon_threadsafe(stop))
        else:
            loop.add_signal_handler(number, actions[number])
    try:
        yield
    finally:
        for number, handler in previous.items():
            if sys.platform != "win32":
                loop.remove_signal_handler(number)
            signal.signal(number, handler)
