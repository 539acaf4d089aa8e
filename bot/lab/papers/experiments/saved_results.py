"""The results of games played outside the arena, from which an interrupted run carries on.

One JSON object a line: a version, then a row's name with the results of some more of its games.
"""

import contextlib
import random
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, Generic, TypeVar

from bot.errors import ForewarnError
from bot.lab.arena.append_log import AppendLog

Result = TypeVar("Result")
_HEADER = {"forewarn_papers": 1}
_SAVE_SECONDS = 2.0


class SavedResults(AppendLog, Generic[Result]):
    def __init__(self, path: Path, parse: Callable[[Any], Result]) -> None:
        """`parse` makes a game's result from its JSON, and raises if that is damaged."""
        super().__init__(path, _HEADER)
        self._parse = parse
        self._rows: dict[str, list[Result]] = {}

    def results(
        self, row: str, games: int, play: Callable[[random.Random], Result], progress: Callable[[int], None]
    ) -> list[Result]:
        """A game's luck follows from its row and number, so a run gives the same however it is cut up."""
        results = self._rows.setdefault(row, [])
        saved, due = len(results), time.monotonic() + _SAVE_SECONDS
        try:
            while len(results) < games:
                results.append(play(random.Random(f"{row} {len(results)}")))
                progress(len(results))
                if time.monotonic() > due:
                    self._append({"row": row, "from": saved, "results": results[saved:]})
                    saved, due = len(results), time.monotonic() + _SAVE_SECONDS
        finally:
            if results[saved:]:
                self._append({"row": row, "from": saved, "results": results[saved:]})
        return results[:games]

    def _check_header(self, header: Any) -> None:
        if header != _HEADER:
            raise ForewarnError(f"{self._path} is not a file of results that this Forewarn can read")

    def _recall(self, entry: Any, line_number: int) -> None:
        # The games of a damaged line are played again.
        with contextlib.suppress(LookupError, TypeError, ValueError, OverflowError):
            results = self._rows.setdefault(entry["row"], [])
            if entry["from"] == len(results):
                results += [self._parse(result) for result in entry["results"]]
