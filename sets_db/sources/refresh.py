"""Keeping a format's downloaded data current while a bot runs."""

import asyncio
import re
from datetime import date, timedelta
from typing import Final

from engine.formats import Format
from sets_db.format_facts import has_published_data
from sets_db.priors import load_prior
from sets_db.sources.download import DEFAULT_CUTOFF, Sites, download
from sets_db.sources.merging import install

# The sources change once a month, on no fixed day.
STALE_AFTER: Final = timedelta(days=14)
_TIMEOUT_S: Final = 30
_DAY: Final = re.compile(r"\(([0-9]{4}-[0-9]{2}-[0-9]{2})\)$")
_CUTOFF: Final = re.compile(r"-([0-9]{1,4})\.json ")


def data_age(format: Format) -> timedelta | None:
    """Since the oldest data in use was downloaded or imported. None if only the built-in sets are in use."""
    days = [day for origin in _origins(format) if (day := _day_of(origin))]
    return date.today() - min(days) if days else None


def refresh_if_stale(format: Format, mirror: str | None = None) -> bool:
    """Says whether it installed new data. It blocks, and on `SetsError` the old data stays.

    What the user imported from files is never replaced, and a cutoff that they chose is kept.
    """
    origins, age = _origins(format), data_age(format)
    is_downloaded = all(origin.startswith(("http://", "https://")) for origin in origins)
    if not has_published_data(format) or not is_downloaded or (age is not None and age < STALE_AFTER):
        return False
    cutoff = next((int(found[1]) for found in map(_CUTOFF.search, origins) if found), DEFAULT_CUTOFF)
    work = download(format, Sites.at(mirror), cutoff=cutoff, timeout_s=_TIMEOUT_S, announce=lambda _: None)
    install(format, asyncio.run(work))
    return True


def _origins(format: Format) -> list[str]:
    return [source["origin"] for source in load_prior(format).table.inputs.values()]


def _day_of(origin: str) -> date | None:
    found = _DAY.search(origin)
    try:
        return date.fromisoformat(found[1]) if found else None
    except ValueError:
        return None
