"""Progress for work that reports its own steps."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from sets_db.progress import Progress

_SECONDS_BETWEEN_LINES = 60


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """On a terminal, a bar that is gone when the work is done. In a pipe or a log, a line now and then."""
    import rich.console
    import rich.progress

    console = rich.console.Console(stderr=True)
    if not console.is_terminal:
        yield progress_lines()
        return
    with rich.progress.Progress(console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=None)
        yield lambda step, done, total: bar.update(task, description=step, completed=done, total=total)


def progress_lines(clock: Callable[[], float] = time.monotonic) -> Progress:
    last = clock()

    def report(step: str, done: int, total: int) -> None:
        nonlocal last
        if clock() - last >= _SECONDS_BETWEEN_LINES:
            last = clock()
            print(f"{step}: {done:,} of {total:,}", file=sys.stderr, flush=True)

    return report
