"""CSV files that a spreadsheet opens safely."""

import csv
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

# Spreadsheets run a cell that begins with one of these, in its full-width form too.
_FORMULA_MARKS = "=+\\-@\uff1d\uff0b\uff0d\uff20"
_FORMULA = re.compile(rf"^(?=\s*[{_FORMULA_MARKS}]|[\t\r\n])|(?<=[;\t\r\n])(?=[\s\"]*[{_FORMULA_MARKS}])")


def safe_cell(value: object) -> object:
    """Text stays text, even in a spreadsheet that splits cells at semicolons or tabs."""
    return _FORMULA.sub("'", value) if isinstance(value, str) else value


def write_rows(path: Path, header: Sequence[str], rows: Iterable[list[object]]) -> None:
    # Without the byte-order mark, Excel reads the file in a legacy code page.
    with path.open("w", encoding="utf-8-sig", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(header)
        writer.writerows(map(safe_cell, row) for row in rows)
