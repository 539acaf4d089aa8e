"""Reading what the arena wrote. Its JSON and its HTML carry the same data, so both give the same report."""

import json
import re
from dataclasses import asdict
from pathlib import Path

from bot.app.web.first_release_reports import read_words
from bot.app.web.site import Json
from bot.errors import ForewarnError
from bot.lab.arena.standings import report_data
from bot.lab.arena.tables import describe
from sets_db.errors import SetsError
from sets_db.text import MEGABYTE, decode_text, read_limited

SIZE_LIMIT = 2 * MEGABYTE
# Fitting the ratings inverts a matrix with a row for each player.
_MOST_PLAYERS = 100
_TITLE = "<title>Forewarn arena"
_DATA = re.compile(r'<script type="application/json" id="forewarn-report">([^<]*)')
_JSON_START = re.compile(r'\{\s*"(games|ratings)"')
_CUT_OFF = "the report is cut off or damaged; have the arena write it again"
_ADVICE = "write one with forewarn arena --html FILE, or --json"


class NotAReportError(ForewarnError):
    """Some other file, as against a report that is damaged."""

    def __init__(self) -> None:
        super().__init__(f"not an arena report; {_ADVICE}")


def read_report(data: bytes) -> Json:
    """`lines` and `tables` to show, and the `matches` and `ratings` that they were made from."""
    text = decode_text(data).strip()
    if not text:
        raise ForewarnError("the file is empty; the arena may still be playing")
    if text.startswith("{"):
        return _from_data(text)
    if _TITLE not in text:
        raise NotAReportError
    if found := _DATA.search(text):
        return _from_data(found[1], is_ours=True)
    lines, tables = read_words(text)
    if not tables or "</html>" not in text:
        raise ForewarnError(_CUT_OFF)
    return {"matches": [], "ratings": [], "lines": lines, "tables": tables}


def check_report(path: Path) -> None:
    try:
        if not path.is_dir():
            read_report(read_limited(path, SIZE_LIMIT))
    except (ForewarnError, SetsError) as error:
        raise ForewarnError(f"{path}: {error}") from None


def _from_data(text: str, *, is_ours: bool = False) -> Json:
    try:
        data = json.loads(text)
        summaries = data.get("matches", [data])
        if len({summary[seat]["name"] for summary in summaries for seat in "ab"}) > _MOST_PLAYERS:
            raise ForewarnError(f"the page shows reports of up to {_MOST_PLAYERS} players")
        lines, tables = describe(summaries)
        report = {**report_data(summaries), "lines": lines, "tables": list(map(asdict, tables))}
        # A browser's JSON has no NaN.
        json.dumps(report, allow_nan=False)
    except (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError):
        raise (ForewarnError(_CUT_OFF) if is_ours or _JSON_START.match(text) else NotAReportError()) from None
    return report
