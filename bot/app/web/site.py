"""What the page is served over, and what every route needs to answer."""

import asyncio
import json
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from aiohttp import web
from pydantic import BaseModel, ConfigDict, ValidationError

from bot.app.service.live import LiveFeed
from bot.app.service.service import Service
from bot.app.service.settings import TeamSettings
from bot.app.store.store import Store
from bot.errors import ForewarnError

Json = dict[str, Any]
_T = TypeVar("_T")
_FormT = TypeVar("_FormT", bound="Form")

OUR_FAULT = "a fault in Forewarn; its log has the details"
_LARGEST_FORM = 64 * 1024
# Apart from the loop's own threads, which the bot needs in order to reconnect.
_readers = ThreadPoolExecutor(max_workers=2, thread_name_prefix="web")


class RequestError(Exception):
    """Answered as `{"error": message}`."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status


class Form(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, str_strip_whitespace=True)


@dataclass(frozen=True)
class Site:
    store: Path
    host: str = "127.0.0.1"
    # Without a feed there are no live battles, and without a service nothing to operate.
    feed: LiveFeed | None = None
    service: Service | None = None
    # The bot's teams when a person plays it.
    teams: TeamSettings = TeamSettings()  # noqa: RUF009
    # Arena reports: files, or folders of them.
    reports: tuple[Path, ...] = ()
    # The bot's search processes when a person plays it; None leaves the number open.
    workers: int | None = None
    # The configured agent, which Play offers beside the named ones.
    agent: str = "forewarn"
    # A game between two accounts of the store is told from the side of this one.
    account: str = ""

    async def use_store(self, job: Callable[[Store], _T], *, create: bool = False) -> _T:
        def run() -> _T:
            with Store(self.store, create=create) as store:
                return job(store)

        try:
            return await off_loop(run)
        except ForewarnError as error:
            raise RequestError(500, str(error)) from None


async def off_loop(job: Callable[[], _T]) -> _T:
    """The event loop also carries the bot's moves, so nothing slow may run on it."""
    return await asyncio.get_running_loop().run_in_executor(_readers, job)


async def large_answer(data: Json) -> web.Response:
    return web.json_response(text=await off_loop(lambda: _encode_in_pieces(data)))


def _encode_in_pieces(data: Json) -> str:
    """One long `dumps` would hold the interpreter's lock throughout, even from another thread."""

    def encode(value: object) -> str:
        if isinstance(value, list):
            return f"[{','.join(json.dumps(each) for each in value)}]"
        return json.dumps(value)

    return "{" + ",".join(f"{json.dumps(key)}:{encode(value)}" for key, value in data.items()) + "}"


async def read_body(request: web.Request, limit: int) -> bytes:
    too_large = RequestError(413, f"that is too large: the limit is {limit // 1024:,} KB")
    if (request.content_length or 0) > limit:
        raise too_large
    body = bytearray()
    try:
        async for chunk in request.content.iter_any():
            body += chunk
            if len(body) > limit:
                raise too_large
    except (ConnectionError, web.RequestPayloadError):
        raise RequestError(400, "the upload did not arrive whole") from None
    return bytes(body)


async def read_form(request: web.Request, form: type[_FormT]) -> _FormT:
    try:
        return form.model_validate_json(await read_body(request, _LARGEST_FORM))
    except ValidationError as error:
        raise _first_fault(error) from None


def read_query(request: web.Request, form: type[_FormT]) -> _FormT:
    """An empty value counts as not given."""
    try:
        return form.model_validate({name: value for name, value in request.query.items() if value})
    except ValidationError as error:
        raise _first_fault(error) from None


def _first_fault(error: ValidationError) -> RequestError:
    fault = error.errors()[0]
    return RequestError(400, ": ".join([*map(str, fault["loc"]), fault["msg"]]))
