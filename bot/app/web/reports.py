"""Reading what the arena wrote, with --html or --json, as plain lines and tables."""

from html.parser import HTMLParser
from pathlib import Path
from typing import Annotated

from pydantic import BaseModel, Field, ValidationError

from bot.app.web.site import Json
from bot.errors import ForewarnError
from sets_db.errors import SetsError
from sets_db.text import MEGABYTE, decode_text, read_limited

SIZE_LIMIT = 2 * MEGABYTE
_TITLE = "Forewarn arena"
_ADVICE = "write one with forewarn arena --html FILE, or --json"

_Number = Annotated[float, Field(allow_inf_nan=False)]


class _Player(BaseModel):
    name: str
    mean_think_ms: _Number
    max_think_ms: _Number
    mean_cpu_ms: _Number
    fallbacks: int
    invalid_choices: int
    timeouts: int


class _Match(BaseModel):
    a: _Player
    b: _Player
    format: str
    think_ms: int
    seed: int
    games: int
    wins: int
    losses: int
    ties: int
    score: _Number | None
    ci95: tuple[_Number, _Number]


class _Rating(BaseModel):
    name: str
    elo: _Number
    ci95: tuple[_Number, _Number]
    games: int
    score: _Number | None


class _Tournament(BaseModel):
    ratings: list[_Rating]
    matches: Annotated[list[_Match], Field(min_length=1)]


def read_report(data: bytes) -> Json:
    """`matches` and `ratings` come from JSON, and `lines` and `tables` from HTML."""
    text = decode_text(data).strip()
    empty: Json = {"matches": [], "ratings": [], "lines": [], "tables": []}
    return empty | (_from_json(text) if text.startswith("{") else _from_html(text))


def check_report(path: Path) -> None:
    try:
        if not path.is_dir():
            read_report(read_limited(path, SIZE_LIMIT))
    except (ForewarnError, SetsError) as error:
        raise ForewarnError(f"{path}: {error}") from None


def _from_json(text: str) -> Json:
    try:
        if '"matches"' in text:
            return _Tournament.model_validate_json(text).model_dump()
        return {"matches": [_Match.model_validate_json(text).model_dump()]}
    except ValidationError as error:
        fault = error.errors()[0]
        cause = ": ".join(filter(None, (".".join(map(str, fault["loc"])), fault["msg"])))
        raise ForewarnError(f"not an arena report ({cause}); {_ADVICE}") from None


def _from_html(text: str) -> Json:
    page = _Page()
    if f"<title>{_TITLE}" in text:
        page.feed(text)
    tables = [table for table in page.tables if table["rows"]]
    if not tables:
        raise ForewarnError(f"not an arena report; {_ADVICE}")
    return {"lines": page.lines, "tables": tables}


class _Page(HTMLParser):
    """Keeps the words and none of the markup."""

    def __init__(self) -> None:
        super().__init__()
        self.lines: list[str] = []
        self.tables: list[Json] = []
        self._text: list[str] = []
        self._cells: list[str] = []

    def handle_starttag(self, tag: str, attrs: object) -> None:
        if tag in ("p", "h2", "th", "td"):
            self._text = []

    def handle_data(self, data: str) -> None:
        self._text.append(data)

    def handle_endtag(self, tag: str) -> None:
        text, self._text = "".join(self._text).strip(), []
        if tag == "p":
            self.lines.append(text)
        elif tag == "h2":
            self.tables.append({"title": text, "header": [], "rows": []})
        elif tag in ("th", "td"):
            self._cells.append(text)
        elif tag == "tr" and self.tables:
            table, cells, self._cells = self.tables[-1], self._cells, []
            if table["header"]:
                table["rows"].append(cells)
            else:
                table["header"] = cells
