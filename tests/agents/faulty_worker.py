"""The real worker, with a fault in its first search: `faulty_worker.py FAULT MARKER_FILE`.

It misbehaves only if it can create the marker, so its replacement is sound. With "-" it always does.
"""

import os
import sys
from pathlib import Path

from bot.play.agents import sliced_search, worker


def hang():
    # Holds the GIL throughout, as compiled code does.
    sum(range(10**15))


FAULTS = {"exit": lambda: os._exit(3), "hang": hang, "chatter": lambda: print("noise", flush=True)}
fault, marker = sys.argv[1:]
think = sliced_search.SlicedSearch.think


def faulty_think(self, seconds):
    try:
        if marker != "-":
            Path(marker).touch(exist_ok=False)
    except FileExistsError:
        pass
    else:
        FAULTS[fault]()
    return think(self, seconds)


sliced_search.SlicedSearch.think = faulty_think
worker.main()
