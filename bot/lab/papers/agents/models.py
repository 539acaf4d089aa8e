"""Trained models on disk: gzipped JSON with a version, holding one table of numbers.

A change to the shape, or to what an agent's keys and features mean, needs a new version and a way to read
the old ones.
"""

import gzip
import json
import math
import zlib
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any, Generic, TypeVar

from pydantic import TypeAdapter

from bot.errors import ForewarnError
from bot.files import write_whole

Row = TypeVar("Row")
SHIPPED = Path(__file__).with_name("trained")
_VERSION_KEY = "forewarn_model"
_VERSION = 1
_MOST_BYTES = 512 << 20


@dataclass(frozen=True)
class Model(Generic[Row]):
    # "linear", "q-learning-lite" or "q-learning-full".
    kind: str
    table: dict[str, Row]
    # How it was trained, with the learning curve. Nothing plays by it.
    training: dict[str, Any] = field(default_factory=dict)


def save_model(model: Model[Row], path: Path) -> None:
    body = {_VERSION_KEY: _VERSION, "kind": model.kind, "training": model.training, "table": model.table}
    write_whole(path, gzip.compress(json.dumps(body, separators=(",", ":")).encode(), mtime=0))


def load_table(kind: str, name: str, shape: TypeAdapter[dict[str, Row]]) -> dict[str, Row]:
    """From the file `name`, or with no name the shipped model. The table is shared: do not change it."""
    path = Path(name).expanduser() if name else SHIPPED / f"{kind}.json.gz"
    try:
        table: dict[str, Row] = _read(path, path.stat().st_mtime_ns, kind, shape)
    except (gzip.BadGzipFile, EOFError, zlib.error, LookupError, TypeError, ValueError, RecursionError):
        raise ForewarnError(f"{path} is not a model from forewarn train, or it is damaged") from None
    except OSError as error:
        raise ForewarnError(f"cannot read the model {path}: {error.strerror}") from None
    return table


@lru_cache(maxsize=8)
def _read(path: Path, modified: int, kind: str, shape: TypeAdapter[Any]) -> Any:
    with path.open("rb") as file:
        # A browser may have unpacked it.
        packed = file.read(2) == b"\x1f\x8b"
    with gzip.open(path) if packed else path.open("rb") as stream:
        body = json.loads(stream.read(_MOST_BYTES), parse_float=_finite, parse_constant=_finite)
    if body[_VERSION_KEY] > _VERSION:
        raise ForewarnError(f"{path} was written by a later Forewarn (version {body[_VERSION_KEY]})")
    if body["kind"] != kind:
        raise ForewarnError(f"{path} holds a {body['kind']} model, not a {kind} one")
    return shape.validate_python(body["table"])


def _finite(text: str) -> float:
    number = float(text)
    if not math.isfinite(number):
        raise ValueError(text)
    return number
