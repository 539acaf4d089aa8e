"""A search process. It follows orders from its standard input, and ends when that closes."""

import contextlib
import ctypes
import faulthandler
import gc
import os
import signal
import sys

from bot.play.agents.process import Order
from bot.play.agents.wire import Channel, connect_to_parent

_DIES_WITH_PARENT = sys.platform == "linux"
_PR_SET_PDEATHSIG = 1
# Well past the point at which a living parent would have ended it.
_ORPHAN_SECONDS = 20.0


def main() -> None:
    if _DIES_WITH_PARENT:
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    # A service manager signals the whole group, and the parent then still has games to finish.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    with contextlib.suppress(EOFError, OSError):
        _serve(connect_to_parent())
    # Skips freeing the trees, and flushing to a parent that has gone.
    os._exit(0)


def _serve(parent: Channel) -> None:
    from bot.play.agents.sliced_search import SlicedSearch, warm_up

    warm_up()
    # Keeps the dex out of every later collection.
    gc.freeze()
    searches: dict[int, SlicedSearch] = {}
    parent.send(None)
    while True:
        order: Order = parent.receive()
        # Compiled code holds the GIL, and only this watchdog can end it when it hangs with no parent left.
        # Linux needs none, and there a paused container would set it off.
        if not _DIES_WITH_PARENT:
            faulthandler.dump_traceback_later(order.seconds + _ORPHAN_SECONDS, exit=True)
        for job in order.forget:
            searches.pop(job).close()
        if order.task is not None:
            searches[order.job] = SlicedSearch(order.task)
        parent.send(searches[order.job].think(order.seconds))
        faulthandler.cancel_dump_traceback_later()


if __name__ == "__main__":
    main()
