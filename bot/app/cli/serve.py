"""A service as a process: its log, its signals, its web server and its exit status."""

import asyncio
import contextlib
import logging
import sys
from collections.abc import Callable

from bot.app.service.matchmaker import Invitation
from bot.app.service.service import Service, open_service
from bot.app.service.settings import Settings
from bot.app.service.signals import on_signals
from bot.app.web.app import make_app, serving
from bot.client.showdown.address import LOCAL_URL, is_loopback
from bot.client.showdown.connection import UnreachableError
from bot.errors import ForewarnError
from bot.logs import get_logger, logging_in_background
from bot.play.agents.speed import slow_notice
from engine.formats import FORMATS
from sets_db.errors import SetsError

log = get_logger(__name__)

# Apart from 1, so that a supervisor restarts the bot after these and never after a wrong password.
CRASHED = 70
UNSAVED = 74
UNREACHABLE = 75
STOPPED_NOW = 130
_LONELY_SECONDS = 15.0


async def serve(read_settings: Callable[[], Settings], invitation: Invitation | None) -> int:
    """`read_settings` is called at the start and at each SIGHUP."""
    settings = read_settings()
    notice = slow_notice()
    # The signal handlers go after the service, so that a signal cannot cut the closing of the store short.
    with logging_in_background(settings.log.level, settings.log.style), contextlib.ExitStack() as signals:
        async with open_service(settings, invitation) as service, _web(service) as url:
            playing, hung_up = asyncio.create_task(service.run()), asyncio.Event()
            signals.enter_context(on_signals(lambda: _finish(service), playing.cancel, hung_up.set))
            jobs = (_announce(service, url, notice), _reload(service, read_settings, hung_up))
            tasks = [asyncio.create_task(job) for job in jobs]
            await asyncio.wait([playing])
            for task in tasks:
                task.cancel()
        _log_end(playing, service)
    _print_record(service)
    return _exit_status(playing, service)


async def _reload(service: Service, read_settings: Callable[[], Settings], asked: asyncio.Event) -> None:
    while await asked.wait():
        asked.clear()
        try:
            await service.reload(await asyncio.to_thread(read_settings))
        except (ForewarnError, SetsError) as error:
            log.error("cannot reload; the settings and teams stay as they were", cause=str(error))
        else:
            logging.getLogger().setLevel(service.settings.log.level.upper())


def _web(service: Service) -> contextlib.AbstractAsyncContextManager[str]:
    settings = service.settings.web
    return serving(make_app(service), settings) if settings.enabled else contextlib.nullcontext("")


def _finish(service: Service) -> None:
    service.finish()
    if running := len(service.client.rooms):
        log.warning("finishing the running games; a second Ctrl-C or SIGTERM stops now", games=running)


async def _announce(service: Service, url: str, notice: str) -> None:
    """Only after the login, so that a failed start says one thing: its cause."""
    with contextlib.suppress(ForewarnError):
        await service.client.until(lambda: service.client.connection.online)
        if url:
            log.info("serving the web page, /healthz and /metrics", url=url)
        if notice:
            log.warning(notice)
        if service.paused:
            log.warning("paused, as it was when it last stopped; resume it in the web page")
        if service.matchmaker.desk.is_open:
            formats = service.settings.challenges.formats
            log.info(
                "taking challenges", formats="all" if len(formats) == len(FORMATS) else ", ".join(formats)
            )
        await _suggest_a_partner(service)


async def _suggest_a_partner(service: Service) -> None:
    """A private ladder is empty, and a first search there would wait for ever with no word why."""
    client, server, ladder = service.client, service.settings.server, service.settings.ladder
    if not (is_loopback(server) and ladder.enabled and ladder.formats):
        return
    await client.until(lambda: client.searching or client.rooms)
    if not await client.until(lambda: client.rooms or service.tally.results, _LONELY_SECONDS):
        command = f"forewarn ladder --username Sparring --agent random --format {ladder.formats[0]}"
        where = "" if server == LOCAL_URL else f" --server {server}"
        log.info("nobody else is on this ladder; start a second bot", command=command + where)


def _print_record(service: Service) -> None:
    tally = service.tally
    if tally.results:
        record = f"{tally.count('win')} won, {tally.count('loss')} lost, {tally.count('tie')} tied"
        if unknown := tally.count("unknown"):
            record += f", {unknown} without a result"
        played = {format_id for format_id, _ in tally.results} if tally.begun["ladder"] else set()
        ratings = [f"rated {rating} in {name}" for name, rating in tally.ratings.items() if name in played]
        print("; ".join([record, *ratings]))


def _log_end(playing: asyncio.Task[None], service: Service) -> None:
    if playing.cancelled():
        log.warning(
            "stopped; a new start within a minute takes up the games", games=len(service.client.rooms)
        )
    elif (error := playing.exception()) and not isinstance(error, ForewarnError):
        log.error("stopped by a fault in Forewarn", exc_info=error)


def _exit_status(playing: asyncio.Task[None], service: Service) -> int:
    error = None if playing.cancelled() else playing.exception()
    if isinstance(error, ForewarnError):
        print("forewarn:", *str(error).split(), file=sys.stderr)
    writer, path = service.writer, service.settings.store.path
    if writer.unsaved:
        print(f"forewarn: games not saved in {path}: {writer.unsaved} ({writer.blocked})", file=sys.stderr)
        return UNSAVED
    if playing.cancelled():
        return STOPPED_NOW
    if isinstance(error, ForewarnError):
        return UNREACHABLE if isinstance(error, UnreachableError) else 1
    return CRASHED if error else 0
