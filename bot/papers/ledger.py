"""The results of games played outside the arena, from which an interrupted run carries on.

One JSON object a line: a version, then a row's name with the results of some more of its games.
"""

import json
import random
import time
from collections.abc import Callable
from pathlib import Path
from typing import Self

from filelock import FileLock

from bot.errors import ForewarnError
from bot.files import claim

_HEADER = {"forewarn_papers": 1}
_SAVE_SECONDS = 2.0


class Ledger:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._lock = FileLock(f"{path}.lock")
        self._rows: dict[str, list[int]] = {}

    def __enter__(self) -> Self:
        claim(self._lock, self._path, self._load)
        return self

    def __exit__(self, *_: object) -> None:
        self._lock.release()

    def results(
        self, row: str, games: int, play: Callable[[random.Random], int], progress: Callable[[int], None]
    ) -> list[int]:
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

    def _append(self, entry: object) -> None:
        try:
            with self._path.open("a", encoding="utf-8") as file:
                # The break comes first, so that a line that was cut short spoils no other.
                file.write(("\n" if file.tell() else "") + json.dumps(entry))
        except OSError as error:
            raise ForewarnError(f"cannot write to {self._path}: {error.strerror}") from None

    def _load(self) -> None:
        lines = self._path.read_text("utf-8-sig", "replace").splitlines() if self._path.exists() else []
        if not lines:
            self._append(_HEADER)
        elif lines[0].strip() != json.dumps(_HEADER):
            raise ForewarnError(f"{self._path} is not a file of results that this Forewarn can read")
        for line in lines[1:]:
            try:
                entry = json.loads(line)
                results = self._rows.setdefault(entry["row"], [])
                if entry["from"] == len(results):
                    results += [int(result) for result in entry["results"]]
            except (LookupError, TypeError, ValueError, OverflowError):
                # Its games are played again.
                continue
