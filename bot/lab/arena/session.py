"""One run of the arena from start to end: its matches, its progress and its files."""

import asyncio
import contextlib
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn

from bot.client.local.interrupts import stop_on_signal
from bot.errors import ForewarnError
from bot.lab.arena import reports
from bot.lab.arena.games import Result
from bot.lab.arena.journal import Journal
from bot.lab.arena.match import Match
from bot.lab.arena.runner import play_matches

_PLAIN_PROGRESS_LINES = 10


@dataclass(frozen=True)
class Files:
    resume: Path | None = None
    csv: Path | None = None
    html: Path | None = None
    replays: Path | None = None

    @property
    def needs(self) -> tuple[bool, bool]:
        """Whether they hold logs, and whether board ratings."""
        return bool(self.replays), bool(self.resume or self.csv or self.html)

    def check(self) -> None:
        chosen = [path for path in vars(self).values() if path]
        if len({path.resolve() for path in chosen}) < len(chosen):
            raise ForewarnError("--resume, --csv, --html and --replays must name different files")
        for path in filter(
            None, (self.resume, self.csv, self.html, self.replays and self.replays / "replay")
        ):
            reports.check_writable(path)


def run_matches(
    matches: Sequence[Match], files: Files, jobs: int | None = None, scheduler: str | None = None
) -> bool:
    """Play what is left of the matches. Returns False if a signal cut that short."""
    files.check()
    conditions = matches[0].first_game.conditions
    by_names = {match.names: match for match in matches}
    with contextlib.ExitStack() as stack:
        journal = files.resume and stack.enter_context(Journal(files.resume, conditions))
        for earlier in journal.earlier if journal else ():
            if earlier.players in by_names:
                by_names[earlier.players].add(earlier)
        # Whatever ends the run, the games that were finished are reported.
        stack.callback(_write_reports, files, matches)
        show_progress = stack.enter_context(_progress(matches))

        def record(result: Result) -> None:
            if journal:
                journal.add(result)
            if files.replays and result.log:
                reports.write_replay(files.replays, conditions, result)
                result.log.clear()
            by_names[result.players].add(result)
            show_progress()

        return not asyncio.run(stop_on_signal(play_matches(matches, record, jobs, scheduler)))


def _write_reports(files: Files, matches: Sequence[Match]) -> None:
    for path, write in (files.csv, reports.write_csv), (files.html, reports.write_html):
        # A run that could not begin must not wipe out an earlier one's report.
        if path and any(match.results for match in matches):
            write(path, matches)


@contextlib.contextmanager
def _progress(matches: Sequence[Match]) -> Iterator[Callable[[], None]]:
    """A bar on a terminal, and a few plain lines elsewhere."""
    total = sum(match.games for match in matches)
    console = Console(stderr=True)
    columns = BarColumn(), MofNCompleteColumn(), TimeRemainingColumn(), TextColumn("{task.description}")
    bar = Progress(*columns, console=console, transient=True, refresh_per_second=2)

    def played() -> int:
        return sum(len(match.results) for match in matches)

    task = bar.add_task("", total=total, completed=played())

    def show() -> None:
        done, first = played(), matches[0]
        score = (
            f"score {first.points / len(first.counted):.1%}" if len(matches) == 1 and first.counted else ""
        )
        bar.update(task, completed=done, description=score)
        if not console.is_terminal and done % -(-total // _PLAIN_PROGRESS_LINES) == 0:
            print(f"{done} of {total} games{score and ', '}{score}", file=sys.stderr, flush=True)

    with bar if console.is_terminal else contextlib.nullcontext():
        yield show
