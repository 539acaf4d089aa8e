"""A replay by its path or by its address on a replay site."""

import asyncio
from http import HTTPStatus
from pathlib import Path
from urllib.parse import urlsplit

import aiohttp

from bot.app.review.replay import SIZE_LIMIT, Replay, ReplayError, parse_replay, read_replay, replay_files

_SECONDS = 30


def is_address(source: str | Path) -> bool:
    return isinstance(source, str) and source.lower().startswith(("http://", "https://"))


def replay_sources(names: list[str]) -> list[str | Path]:
    """Addresses as they are, and the files that the other names stand for."""
    return [
        source
        for name in names
        for source in ([name] if is_address(name) else replay_files([Path(name).expanduser()]))
    ]


async def load_replay(source: str | Path) -> Replay:
    if is_address(source):
        return parse_replay(await _download(str(source)))
    return await asyncio.to_thread(lambda: read_replay(Path(source).expanduser()))


def load_replay_now(source: str | Path) -> Replay:
    """For a caller without an event loop."""
    return asyncio.run(load_replay(source))


async def _download(address: str) -> bytes:
    try:
        parts = urlsplit(address)
        path = parts.path.rstrip("/")
        # The page at a replay's address is only a viewer. The game is beside it.
        path += "" if path.endswith((".json", ".log", ".html")) else ".json"
        url = parts._replace(path=path, query="", fragment="").geturl()
        limit = aiohttp.ClientTimeout(total=_SECONDS)
        async with (
            aiohttp.ClientSession(timeout=limit, trust_env=True) as session,
            session.get(url) as answer,
        ):
            if answer.status != HTTPStatus.OK:
                raise ReplayError(f"the site answered with status {answer.status}; is the replay uploaded?")
            data = bytearray()
            async for chunk in answer.content.iter_any():
                data += chunk
                if len(data) > SIZE_LIMIT:
                    break
            return bytes(data)
    except TimeoutError:
        raise ReplayError(f"the site did not answer within {_SECONDS} s") from None
    except (aiohttp.ClientError, ValueError) as error:
        raise ReplayError(f"cannot be downloaded: {error}") from None
