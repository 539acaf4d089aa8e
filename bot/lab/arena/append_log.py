"""A file that one run at a time adds to as it goes: a header, then one JSON value a line."""

import json
from abc import ABC, abstractmethod
from pathlib import Path
from typing import Any, Self

from filelock import FileLock

from bot.errors import ForewarnError
from bot.files import claim

_LONGEST_HEADER = 4096


class AppendLog(ABC):
    """Entering it reads what earlier runs wrote. A file that is refused is left as it is."""

    def __init__(self, path: Path, header: dict[str, Any]) -> None:
        self._path = path
        self._header = header
        self._lock = FileLock(f"{path}.lock")

    def __enter__(self) -> Self:
        claim(self._lock, self._path, self._load)
        return self

    def __exit__(self, *_: object) -> None:
        self._lock.release()

    @abstractmethod
    def _check_header(self, header: Any) -> None:
        """Raise unless this run can carry on from it. It is None when the first line is not JSON."""

    @abstractmethod
    def _recall(self, entry: Any, line_number: int) -> None: ...

    def _append(self, entry: object) -> None:
        self._write(json.dumps(entry) + "\n")

    def _write(self, text: str) -> None:
        try:
            with self._path.open("a", encoding="utf-8", newline="") as file:
                file.write(text)
        except OSError as error:
            raise ForewarnError(f"cannot write to {self._path}: {error.strerror}") from error

    def _load(self) -> None:
        if not self._path.exists() or not self._path.stat().st_size:
            self._append(self._header)
            return
        with self._path.open(encoding="utf-8-sig", errors="replace") as file:
            last = file.readline(_LONGEST_HEADER)
            self._check_header(_parse(last))
            for number, last in enumerate(file, 2):
                # A kill or a full disk may cut a line short. Its work is done again.
                if (entry := _parse(last)) is not None:
                    self._recall(entry, number)
        if not last.endswith("\n"):
            self._write("\n")


def _parse(line: str) -> Any:
    try:
        return json.loads(line)
    except (ValueError, RecursionError):
        return None
