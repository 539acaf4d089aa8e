"""A file of finished games, from which an interrupted run carries on.

One JSON object a line: the conditions with a version, then a game a line. A game may gain a key that has
a default. Any other change to either shape needs a new version and a way to read the old ones.
"""

import hashlib
import json
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from bot.errors import ForewarnError
from bot.lab.arena.append_log import AppendLog
from bot.lab.arena.games import Conditions, Result
from sets_db.priors import load_prior

_VERSION_KEY = "forewarn_arena"
_VERSION = 1
_RESULT = TypeAdapter(Result)


def _digest(data: object) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:16]


def _header(conditions: Conditions) -> dict[str, Any]:
    teams = [[team.packed for team in pool] for pool in (conditions.teams, conditions.teams_b)]
    return {
        _VERSION_KEY: _VERSION,
        "format": conditions.format_id,
        "think_ms": conditions.think_ms,
        "seed": conditions.seed,
        "referee": conditions.referee,
        "workers": conditions.workers,
        "teams": _digest(teams),
        "rotation": conditions.rotation,
        "timer": conditions.timer or None,
        "priors": _digest(inputs) if (inputs := load_prior(conditions.format).table.inputs) else "built-in",
    }


class Journal(AppendLog):
    def __init__(self, path: Path, conditions: Conditions) -> None:
        super().__init__(path, _header(conditions))
        self.earlier: list[Result] = []

    def add(self, result: Result) -> None:
        row = vars(result) | {"usage": [vars(usage) for usage in result.usage]}
        del row["log"]
        self._append(row)

    def _recall(self, entry: Any, line_number: int) -> None:
        try:
            self.earlier.append(_RESULT.validate_python(entry))
        except ValidationError:
            raise ForewarnError(f"{self._path}, line {line_number}: this is not a game") from None

    def _check_header(self, header: Any) -> None:
        if not isinstance(header, dict) or _VERSION_KEY not in header:
            raise ForewarnError(f"{self._path} is not a file of arena results; name a new file")
        if (version := header[_VERSION_KEY]) != _VERSION:
            raise ForewarnError(f"{self._path} was written by a later Forewarn (version {version})")
        for key, wanted in self._header.items():
            if key == "priors":
                # The first release did not note them.
                if header.get(key, wanted) != wanted:
                    raise ForewarnError(
                        f"{self._path} holds games from before the sets were imported, updated or reset; "
                        "use a new file"
                    )
            elif header.get(key) != wanted:
                was = "other teams" if key == "teams" else f"{key} {header.get(key)}, not {wanted}"
                raise ForewarnError(f"{self._path} holds games with {was}; use the same flags or a new file")
