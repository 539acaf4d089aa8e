"""The file in which a position is written by hand."""

import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from bot.errors import ForewarnError
from sets_db.errors import SetsError
from sets_db.text import MEGABYTE, decode_text, read_limited, unwrapped

_Stat = Literal["atk", "def", "spa", "spd", "spe", "accuracy", "evasion"]
# Far beyond any position. Python's TOML reader is slow on a long dotted key.
_MOST_DOTS = 2000


class _Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class WrittenPokemon(_Table):
    species: str
    level: int | None = Field(None, ge=1, le=100)
    # A percentage.
    hp: float = Field(100, ge=0, le=100)
    status: Literal["", "brn", "frz", "par", "psn", "slp", "tox"] = ""
    moves: list[str] = Field([], max_length=4)
    # An empty item has been lost or used up.
    item: str | None = None
    ability: str = ""
    tera: str = ""
    boosts: dict[_Stat, Annotated[int, Field(ge=-6, le=6)]] = {}
    effects: list[str] = Field([], max_length=10)
    last_move: str = ""


class WrittenSide(_Table):
    # The one in play first.
    pokemon: list[WrittenPokemon] = Field(min_length=1, max_length=6)
    size: int | None = Field(None, ge=1, le=6)
    conditions: list[str] = Field([], max_length=15)
    gimmick_spent: bool = False
    mega_spent: bool = False
    z_move_spent: bool = False


class WrittenPosition(_Table):
    format: str
    turn: int = Field(1, ge=1, le=1000)
    field: list[str] = Field([], max_length=10)
    you: WrittenSide
    foe: WrittenSide


def read_position(path: Path) -> WrittenPosition:
    try:
        text = unwrapped(decode_text(read_limited(path.expanduser(), MEGABYTE)))
        if text.count(".") > _MOST_DOTS:
            raise SetsError(f"too large for a position: it has more than {_MOST_DOTS:,} dots")
        return WrittenPosition.model_validate(tomllib.loads(text))
    except SetsError as error:
        raise ForewarnError(f"{path}: {error}") from None
    except ValidationError as error:
        raise ForewarnError(f"{path}: {'; '.join(_faults(error))}") from None
    except (ValueError, RecursionError) as error:
        raise ForewarnError(f"{path}: not valid TOML: {error}") from None


def _faults(error: ValidationError) -> Iterator[str]:
    def place(part: Any) -> str:
        return str(part + 1) if isinstance(part, int) else "".join(filter(str.isprintable, part[:40]))

    for fault in error.errors()[:5]:
        cause = "no such key" if fault["type"] == "extra_forbidden" else fault["msg"].lower()
        yield f"{'.'.join(map(place, fault['loc']))}: {cause}"
