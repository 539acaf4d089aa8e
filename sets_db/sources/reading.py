"""Telling the shape of a file of sets or statistics from what it holds."""

import gzip
import io
import re
import zlib
from datetime import date
from pathlib import Path
from typing import Any, Final

from engine.dex import to_id
from engine.formats import Format
from sets_db.errors import SetsError
from sets_db.format_facts import deals_written_sets
from sets_db.sources.analyses import read_analyses
from sets_db.sources.counts import read_counts
from sets_db.sources.format_check import check_file_name, check_metagame, check_usage
from sets_db.sources.pkmn_stats import as_chaos, is_pkmn_stats
from sets_db.sources.source import TITLES, Source, SourceKind, table_at
from sets_db.sources.statistics import read_chaos, read_report
from sets_db.text import MEGABYTE, decode_text, parse_json, read_limited, too_large, unwrapped

SIZE_LIMIT: Final = 100 * MEGABYTE
# A parsed value takes many times the memory of its text, so the marks that set values apart are limited too.
_MOST_MARKS: Final = {
    "lists and objects": (b"[{", 1_000_000),
    "values": (b",", 5_000_000),
    "lines": (b"\n\r", 10_000_000),
}
_GZIP_MARK: Final = b"\x1f\x8b"
_UNKNOWN_SHAPE: Final = (
    "not a Smogon moveset report, a chaos file, analysis sets or counted random-battle sets"
)


def read_source_file(path: Path, format: Format) -> Source:
    try:
        return read_source(read_limited(path, SIZE_LIMIT), format, path.name)
    except SetsError as error:
        raise SetsError(f"{path}: {error}") from None


def read_source(data: bytes, format: Format, origin: str) -> Source:
    data = _unzipped(data) if data.startswith(_GZIP_MARK) else data
    for what, (marks, most) in _MOST_MARKS.items():
        if sum(map(data.count, marks)) > most:
            raise SetsError(f"it has more than the limit of {most:,} {what}")
    text = unwrapped(decode_text(data))
    if text.startswith("{"):
        source = _read_json(parse_json(text), format)
    elif re.search(r"\|[ \t]{0,9}raw count:", text[:10_000], re.IGNORECASE):
        _check_kind("statistics", format)
        source = read_report(text, format)
    else:
        raise SetsError(_UNKNOWN_SHAPE if text else "the file is empty")
    if 3 * len(source.rows) <= len(source.skipped_species):
        missing = f"{len(source.skipped_species)} of its species are not in gen {format.gen}; check --format"
        raise SetsError(missing if source.skipped_species else "it holds no sets")
    check_file_name(origin, format)
    check_usage(source)
    source.origin = f"{''.join(filter(str.isprintable, origin))} ({date.today()})"
    return source


def _unzipped(data: bytes) -> bytes:
    try:
        plain = gzip.GzipFile(fileobj=io.BytesIO(data)).read(SIZE_LIMIT + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise SetsError(f"a broken gzip file: {error}") from None
    if len(plain) > SIZE_LIMIT:
        raise too_large(SIZE_LIMIT)
    return plain


def _read_json(document: dict[str, Any], format: Format) -> Source:
    if is_pkmn_stats(document):
        document = as_chaos(document)
    if "data" in document:
        metagame = to_id(str(table_at(document.get("info", {}), "info").get("metagame", "")))
        check_metagame(metagame, format)
        document = table_at(document["data"], "data")
    first = next((row for row in document.values() if row and isinstance(row, dict)), {})
    if "Moves" in first:
        _check_kind("statistics", format)
        return read_chaos(document, format)
    if any(isinstance(value, dict) and "moves" in value for value in first.values()):
        _check_kind("analyses", format)
        return read_analyses(document, format)
    if any("," in key for key in first):
        _check_kind("counts", format)
        return read_counts(document, format)
    raise SetsError(_UNKNOWN_SHAPE)


def _check_kind(kind: SourceKind, format: Format) -> None:
    if deals_written_sets(format):
        raise SetsError(f"{format.id} deals the sets of Showdown's own list, so it takes no {TITLES[kind]}")
    if (kind == "counts") != format.random_teams:
        fitting = "a random-battle format" if kind == "counts" else "a format in which players bring teams"
        raise SetsError(f"it holds {TITLES[kind]}, which are for {fitting}, not {format.id}")
