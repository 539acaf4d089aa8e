"""A progress bar for work that reports its own steps."""

from collections.abc import Iterator
from contextlib import contextmanager

from sets_db.progress import Progress


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """Shown on a terminal only, and gone when the work is done."""
    import rich.console
    import rich.progress

    console = rich.console.Console(stderr=True)
    with rich.progress.Progress(
        console=console, transient=True, redirect_stdout=False, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task("", total=None)
        yield lambda step, done, total: bar.update(task, description=step, completed=done, total=total)
