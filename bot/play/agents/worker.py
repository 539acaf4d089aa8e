"""A search process. It follows orders from its standard input, and ends when that closes."""

import contextlib
import ctypes
import faulthandler
import gc
import os
import signal
import sys
from typing import IO

from bot.play.agents.wire import Order, receive, send

_PR_SET_PDEATHSIG = 1
# Well past the point at which a living parent would have ended it.
_ORPHAN_SECONDS = 20.0


def main() -> None:
    _die_with_parent()
    # A service manager signals the whole group, and the parent then still has games to finish.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    # A stray print must not land among the replies.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    with contextlib.suppress(EOFError, OSError):
        _serve(sys.stdin.buffer, replies)
    # Skips freeing the trees, and flushing to a parent that has gone.
    os._exit(0)


def _die_with_parent() -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def _serve(orders: IO[bytes], replies: IO[bytes]) -> None:
    from bot.play.agents.sliced_search import SlicedSearch, warm_up

    warm_up()
    # Keeps the dex out of every later collection.
    gc.freeze()
    searches: dict[int, SlicedSearch] = {}
    send(replies, None)
    while True:
        order: Order = receive(orders)
        # Compiled code holds the GIL, and only this watchdog can end it when it hangs with no parent left.
        faulthandler.dump_traceback_later(order.seconds + _ORPHAN_SECONDS, exit=True)
        for job in order.forget:
            searches.pop(job).close()
        if order.task is not None:
            searches[order.job] = SlicedSearch(order.task)
        send(replies, searches[order.job].think(order.seconds))
        faulthandler.cancel_dump_traceback_later()


if __name__ == "__main__":
    main()
