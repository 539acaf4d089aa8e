"""The checks of `forewarn doctor`. Each says what it found, or raises what is wrong."""

import asyncio
import contextlib
import platform
import shutil
from collections.abc import AsyncIterator, Awaitable, Callable
from dataclasses import dataclass
from pathlib import Path

import engine
from bot.app.service.account import make_account
from bot.app.service.config import find_file, load_settings
from bot.app.service.service import AlreadyRunningError, hold_account
from bot.app.service.settings import Settings
from bot.app.store.stats import summarise
from bot.app.store.store import Store
from bot.client.local.bridge import Bridge
from bot.client.showdown.address import BOT_POLICY, is_loopback, is_public
from bot.client.showdown.visit import visit
from bot.errors import ForewarnError
from bot.play.agents.registry import make_agent
from engine.formats import FORMATS
from sets_db.errors import SetsError
from sets_db.teams import load_teams
from sets_db.teams.validation import VALIDATE_SCRIPT, refusals

_LOW_DISK_MB = 200
_MOST_FORMATS_NAMED = 8


@dataclass(frozen=True)
class Finding:
    subject: str
    # "ok", "warning" or "failed".
    verdict: str
    text: str


class _Caution(Exception):
    """Worth knowing, but the bot will run."""


async def examine(file: Path | None, flags: dict[str, object]) -> AsyncIterator[Finding]:
    python = f"Python {platform.python_version()}"
    if engine.COMPILED:
        yield Finding("install", "ok", f"{python}, compiled engine")
    else:
        yield Finding(
            "install", "warning", f"{python}; the engine is interpreted, so slow: {engine.SLOW_REASON}"
        )
    try:
        settings = load_settings(file, flags)
    except ForewarnError as error:
        yield Finding("configuration", "failed", str(error))
        return
    yield Finding("configuration", "ok", str(find_file(file) or "no file; defaults and the environment"))
    for subject, check in _CHECKS.items():
        try:
            yield Finding(subject, "ok", await check(settings))
        except _Caution as caution:
            yield Finding(subject, "warning", str(caution))
        except (ForewarnError, SetsError) as error:
            yield Finding(subject, "failed", str(error))


async def _check_agent(settings: Settings) -> str:
    agent = make_agent(settings.play.agent, workers=settings.play.workers)
    try:
        await agent.start()
    finally:
        await agent.close()
    return f"{settings.play.agent} starts"


async def _check_store(settings: Settings) -> str:
    path = settings.store.path
    with Store(path, create=True) as store, store.transaction():
        games = summarise(store)["games"]
    if (free := shutil.disk_usage(path.parent).free // 2**20) < _LOW_DISK_MB:
        raise _Caution(f"only {free} MB are free beside {path}")
    return f"{path}, {games} finished games"


async def _check_teams(settings: Settings) -> str:
    return await asyncio.to_thread(_validate_teams, settings)


def _validate_teams(settings: Settings) -> str:
    teams = {
        name: load_teams(settings.teams.path_for(name), FORMATS[name])
        for name in settings.formats
        if not FORMATS[name].random_teams
    }
    if not teams:
        return "these formats need none"
    with Bridge(VALIDATE_SCRIPT) as bridge:
        problems = [
            f"{team.name} is refused in {name}: {' '.join(reasons)}"
            for name in teams
            for team in teams[name]
            if (reasons := refusals(team, FORMATS[name], bridge.call))
        ]
    if problems:
        raise ForewarnError("; ".join(problems))
    if len(teams) > _MOST_FORMATS_NAMED:
        return f"{sum(map(len, teams.values()))} legal in {len(teams)} formats"
    return ", ".join(f"{len(teams[name])} legal in {name}" for name in teams)


async def _check_server(settings: Settings) -> str:
    account = make_account(settings)
    with contextlib.ExitStack() as held:
        try:
            held.enter_context(hold_account(settings))
        except AlreadyRunningError as error:
            raise _Caution(f"not tried: {error}") from None
        offered = await visit(account)
    if missing := [name for name in settings.formats if name not in offered]:
        raise ForewarnError(f"{account.server_url} does not offer {', '.join(missing)}")
    if settings.ladder.enabled and (
        closed := [name for name in settings.ladder.formats if not offered[name]]
    ):
        raise ForewarnError(f"{account.server_url} has no ladder for {', '.join(closed)}")
    found = f"logged in to {account.server_url} as {account.username}"
    if account.password and not account.login_url and not is_loopback(account.server_url):
        raise _Caution(f"{found}, without the password: this server has no login_url")
    if is_public(account.server_url) and not settings.registered_bot:
        raise _Caution(f"{found}; {BOT_POLICY}")
    return found


_CHECKS: dict[str, Callable[[Settings], Awaitable[str]]] = {
    "agent": _check_agent,
    "store": _check_store,
    "teams": _check_teams,
    "server": _check_server,
}
