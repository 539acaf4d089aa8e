"""The games that a build has played. A build is a function of its seed, so with these it can be resumed.

One JSON value a line: the conditions with a version, then a heat's scores or a fair game's result a line.
"""

import hashlib
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Final

from pydantic import TypeAdapter, ValidationError

from bot.errors import ForewarnError
from bot.lab.arena.append_log import AppendLog
from bot.lab.arena.games import Result
from sets_db.teams import Team

_VERSION_KEY: Final = "forewarn_team_build"
_VERSION: Final = 1
# A team's digest, and the number of a heat's first game or of a fair game.
Key = tuple[str, int]
_ENTRY: Final[TypeAdapter[tuple[Key, list[float] | Result]]] = TypeAdapter(tuple[Key, list[float] | Result])


def digest(teams: Iterable[Team]) -> str:
    return hashlib.sha256(json.dumps([team.packed for team in teams]).encode()).hexdigest()[:16]


class Played:
    """Held in memory only."""

    def __init__(self) -> None:
        self.heats: dict[Key, list[float]] = {}
        self.games: dict[Key, Result] = {}

    def add(self, key: Key, outcome: list[float] | Result) -> None:
        if isinstance(outcome, Result):
            self.games[key] = outcome
        else:
            self.heats[key] = outcome


class BuildJournal(AppendLog, Played):
    def __init__(self, path: Path, conditions: dict[str, Any]) -> None:
        AppendLog.__init__(self, path, {_VERSION_KEY: _VERSION, **conditions})
        Played.__init__(self)

    def add(self, key: Key, outcome: list[float] | Result) -> None:
        self._append(_ENTRY.dump_python((key, outcome), mode="json"))
        super().add(key, outcome)

    def _recall(self, entry: Any, line_number: int) -> None:
        try:
            super().add(*_ENTRY.validate_python(entry))
        except ValidationError:
            raise ForewarnError(f"{self._path}, line {line_number}: this is not a game") from None

    def _check_header(self, header: Any) -> None:
        if not isinstance(header, dict) or _VERSION_KEY not in header:
            raise ForewarnError(f"{self._path} is not the file of a team build; name a new file")
        if (version := header[_VERSION_KEY]) != _VERSION:
            raise ForewarnError(f"{self._path} was written by a later Forewarn (version {version})")
        if others := [key for key, wanted in self._header.items() if header.get(key) != wanted]:
            raise ForewarnError(
                f"{self._path} is of a build that differs in its {others[0]}; name a new file"
            )
