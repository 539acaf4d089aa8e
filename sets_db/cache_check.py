"""Reading a table from the user's cache, which unlike the shipped ones may have been edited.

Sets are decoded only when a battle meets them, which is too late to find a mistake.
"""

from pathlib import Path
from typing import Annotated, Final

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError

from engine.formats import Format
from sets_db.errors import SetsError
from sets_db.table import Table, read_table
from sets_db.text import quoted

_NUMBER: Final = r"[0-9]{1,15}(\.[0-9]{1,20})?(e[+-][0-9]{1,3})?"
_SHARE: Final = r"(1|0(\.[0-9]{1,20})?|[0-9](\.[0-9]{1,20})?e-[0-9]{1,2})"
_ID: Final = r"[a-z0-9]*"
_ROW: Final = r"\|".join(
    (
        *(
            _NUMBER,
            f"{_SHARE}?",
            "([1-9][0-9]?|100)",
            _ID,
            _ID,
            r"[a-z0-9]+(,[a-z0-9]+){0,3}",
            "[A-Za-z]*",
            _ID,
        ),
        *(r"[0-9]{1,3}(,[0-9]{1,3}){5}", r"[0-9]{1,2}(,[0-9]{1,2}){5}", "G?"),
    )
)


def _weighs_something(row: str) -> str:
    if not float(row.partition("|")[0]):
        raise ValueError("a set's weight is 0")
    return row


_Id = Annotated[str, Field(pattern=r"^[a-z0-9]+$")]
_Row = Annotated[str, Field(pattern=f"^{_ROW}$"), AfterValidator(_weighs_something)]
_Share = Annotated[float, Field(ge=0, le=1)]
_Rate = Annotated[float, Field(gt=1e-12, lt=1e15)]


class _Strict(BaseModel):
    model_config = ConfigDict(strict=True)


class _Entry(_Strict):
    usage: _Rate
    sets: list[_Row]
    teammates: dict[str, _Share]
    never_with: list[str]
    draw: _Rate


class _Shares(_Strict):
    moves: dict[_Id, _Share]
    abilities: dict[str, _Share]
    items: dict[str, _Share]
    spreads: dict[Annotated[str, Field(pattern=r"^[a-z]*:[0-9]{1,3}(/[0-9]{1,3}){5}$")], _Share]
    tera_types: dict[str, _Share]


class _Statistics(_Strict):
    usage: _Rate
    count: Annotated[float, Field(ge=0, lt=1e20)]
    shares: _Shares
    teammates: dict[str, _Share]


class _ImportedStatistics(_Strict):
    origin: str
    rows: dict[_Id, _Statistics]


class _ImportedSets(_Strict):
    origin: str
    rows: dict[_Id, Annotated[list[_Row], Field(min_length=1)]]


class _Inputs(_Strict):
    statistics: _ImportedStatistics = _ImportedStatistics(origin="", rows={})
    analyses: _ImportedSets = _ImportedSets(origin="", rows={})
    counts: _ImportedSets = _ImportedSets(origin="", rows={})


class _Table(_Strict):
    source: str
    species: Annotated[dict[_Id, _Entry], Field(min_length=1)]
    inputs: _Inputs
    # Only shipped tables have these.
    tiers: Annotated[dict[str, object], Field(max_length=0)]


def read_checked(path: Path, format: Format) -> Table:
    table = read_table(path)
    if table.format != format.id:
        raise SetsError(f"{path} does not hold {format.id} sets")
    try:
        _Table.model_validate(
            {**vars(table), "species": {key: vars(it) for key, it in table.species.items()}}
        )
    except ValidationError as error:
        where = "/".join(map(str, error.errors()[0]["loc"]))
        raise SetsError(f"{path} is damaged at {quoted(where)}") from None
    if format.random_teams and not all(entry.sets for entry in table.species.values()):
        raise SetsError(f"{path} has a species without sets")
    return table
