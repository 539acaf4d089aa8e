"""Downloading the current data for a format."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from http import HTTPStatus
from typing import Final

import aiohttp

from engine.formats import Format
from sets_db.errors import SetsError
from sets_db.format_facts import has_published_data, table_format
from sets_db.priors import load_prior
from sets_db.sources.reading import SIZE_LIMIT, read_source
from sets_db.sources.source import Source
from sets_db.text import too_large

DEFAULT_CUTOFF: Final = 1500
_MONTHS_TRIED: Final = 4
# A whole download may take this many time-outs, so that a trickle ends too.
_PATIENCE: Final = 20


@dataclass(frozen=True)
class Sites:
    statistics: str = "https://www.smogon.com"
    analyses: str = "https://data.pkmn.cc"
    counts: str = "https://pkmn.github.io"

    @classmethod
    def at(cls, mirror: str | None) -> "Sites":
        return cls(*[mirror.rstrip("/")] * 3) if mirror else cls()


class _AbsentError(SetsError):
    """The site has no such file."""


def months_before(today: date, count: int) -> list[str]:
    """Newest first. A month's statistics come out some days after it ends."""
    months = []
    for _ in range(count):
        today = today.replace(day=1) - timedelta(days=1)
        months.append(f"{today:%Y-%m}")
    return months


async def download(
    format: Format, sites: Sites, *, cutoff: int, timeout_s: float, announce: Callable[[str], None]
) -> list[Source]:
    """Everything that the format needs, or an error."""
    if not has_published_data(format):
        raise SetsError(f"no data is published for {format.id}")
    limits = aiohttp.ClientTimeout(total=timeout_s * _PATIENCE, connect=timeout_s, sock_read=timeout_s)
    async with aiohttp.ClientSession(timeout=limits, trust_env=True) as session:

        async def get(url: str) -> Source:
            announce(url)
            try:
                return await asyncio.to_thread(read_source, await _fetch(session, url), format, url)
            except SetsError as error:
                raise type(error)(f"{url}: {error}") from None

        if format.random_teams:
            return [await get(f"{sites.counts}/randbats/data/full/{table_format(format).id}.json")]
        months = months_before(date.today(), _MONTHS_TRIED)
        for month in months:
            try:
                statistics = await get(f"{sites.statistics}/stats/{month}/chaos/{format.id}-{cutoff}.json")
            except _AbsentError:
                continue
            try:
                return [statistics, await get(f"{sites.analyses}/sets/{format.id}.json")]
            except _AbsentError:
                # Small tiers have no analyses. Where there were some, their absence is a fault of the site.
                if "analyses" in load_prior(format).table.inputs:
                    raise
                return [statistics]
    tried = f"from {months[-1]} to {months[0]}"
    raise SetsError(f"{sites.statistics} has no {format.id} statistics with cutoff {cutoff} {tried}")


async def _fetch(session: aiohttp.ClientSession, url: str) -> bytes:
    try:
        async with session.get(url) as response:
            if response.status != HTTPStatus.OK:
                kind = _AbsentError if response.status == HTTPStatus.NOT_FOUND else SetsError
                raise kind(f"the site answered with status {response.status}")
            body = bytearray()
            async for chunk in response.content.iter_chunked(1 << 16):
                body += chunk
                if len(body) > SIZE_LIMIT:
                    raise too_large(SIZE_LIMIT)
            return bytes(body)
    except TimeoutError:
        raise SetsError("timed out") from None
    except aiohttp.ClientPayloadError:
        raise SetsError("the download broke off") from None
    except (aiohttp.ClientError, OSError, ValueError) as error:
        raise SetsError(str(error) or type(error).__name__) from None
