"""A file of finished games, from which an interrupted run carries on.

One JSON object a line: the conditions with a version, then a game a line. A game may gain a key that has
a default. Any other change to either shape needs a new version and a way to read the old ones.
"""

import hashlib
import json
from pathlib import Path
from typing import Any, Self

from filelock import FileLock
from pydantic import TypeAdapter

from bot.arena.games import Conditions, Result
from bot.errors import ForewarnError
from bot.files import claim

_VERSION_KEY = "forewarn_arena"
_VERSION = 1
_LONGEST_HEADER = 4096
_RESULT = TypeAdapter(Result)


def _header(conditions: Conditions) -> dict[str, Any]:
    teams = json.dumps([[team.packed for team in pool] for pool in (conditions.teams, conditions.teams_b)])
    return {
        _VERSION_KEY: _VERSION,
        "format": conditions.format_id,
        "think_ms": conditions.think_ms,
        "seed": conditions.seed,
        "referee": conditions.referee,
        "workers": conditions.workers,
        "teams": hashlib.sha256(teams.encode()).hexdigest()[:16],
        "rotation": conditions.rotation,
    }


class Journal:
    def __init__(self, path: Path, conditions: Conditions) -> None:
        self._path = path
        self._header = _header(conditions)
        self._lock = FileLock(f"{path}.lock")
        self.earlier: list[Result] = []

    def __enter__(self) -> Self:
        claim(self._lock, self._path, self._load)
        return self

    def __exit__(self, *_: object) -> None:
        self._lock.release()

    def add(self, result: Result) -> None:
        row = vars(result) | {"usage": [vars(usage) for usage in result.usage]}
        del row["log"]
        self._append(json.dumps(row) + "\n")

    def _append(self, text: str) -> None:
        try:
            with self._path.open("a", encoding="utf-8", newline="") as file:
                file.write(text)
        except OSError as error:
            raise ForewarnError(f"cannot write to {self._path}: {error.strerror}") from error

    def _load(self) -> None:
        if not self._path.exists() or not self._path.stat().st_size:
            self._append(json.dumps(self._header) + "\n")
            return
        with self._path.open(encoding="utf-8-sig", errors="replace") as file:
            last = file.readline(_LONGEST_HEADER)
            self._check_header(last)
            for number, last in enumerate(file, 2):
                try:
                    self.earlier.append(_RESULT.validate_python(json.loads(last)))
                except json.JSONDecodeError:
                    # A line that a kill or a full disk cut short. Its game is played again.
                    continue
                except (LookupError, TypeError, ValueError):
                    raise ForewarnError(f"{self._path}, line {number}: this is not a game") from None
        if not last.endswith("\n"):
            self._append("\n")

    def _check_header(self, line: str) -> None:
        try:
            header = json.loads(line)
            version = header[_VERSION_KEY]
        except (LookupError, TypeError, ValueError):
            raise ForewarnError(f"{self._path} is not a file of arena results; name a new file") from None
        if version != _VERSION:
            raise ForewarnError(f"{self._path} was written by a later Forewarn (version {version})")
        for key, wanted in self._header.items():
            if header.get(key) != wanted:
                was = "other teams" if key == "teams" else f"{key} {header.get(key)}, not {wanted}"
                raise ForewarnError(f"{self._path} holds games with {was}; use the same flags or a new file")
