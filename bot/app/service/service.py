"""One account, playing unattended: the client, the agent, the matchmaker and the records, put together."""

import asyncio
import contextlib
import hashlib
import time
from collections.abc import AsyncIterator, Iterator
from typing import Any

from filelock import FileLock, Timeout

from bot.app.service.account import make_account
from bot.app.service.live import LiveFeed
from bot.app.service.manners import Manners
from bot.app.service.matchmaker import Invitation, Matchmaker
from bot.app.service.recorder import Recorder
from bot.app.service.settings import Settings
from bot.app.service.tally import Tally
from bot.app.service.teams import TeamBox
from bot.app.store.stats import latest_ratings
from bot.app.store.store import GameFilter, Store
from bot.app.store.writer import StoreWriter
from bot.client.showdown.client import Client
from bot.client.showdown.login import Account
from bot.client.showdown.protocol import user_id
from bot.errors import ForewarnError
from bot.play.agents.base import Agent
from bot.play.agents.registry import make_agent
from bot.play.decider import get_ready
from engine.formats import FORMATS


class AlreadyRunningError(ForewarnError):
    """Two processes on one account would both answer every request."""


@contextlib.contextmanager
def hold_account(settings: Settings) -> Iterator[None]:
    """The system lets go of this lock when the process dies, however it dies."""
    path = settings.store.path
    name = hashlib.sha256(f"{settings.server} {user_id(settings.username)}".encode()).hexdigest()[:12]
    lock = FileLock(path.with_name(f".{path.name}.{name}.lock"), thread_local=False)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise AlreadyRunningError(
            f"another Forewarn is already playing as {settings.username} there"
        ) from None
    except OSError as error:
        raise ForewarnError(f"cannot write beside the store {path}: {error.strerror}") from None
    try:
        yield
    finally:
        lock.release()


@contextlib.asynccontextmanager
async def open_service(
    settings: Settings, invitation: Invitation | None = None, agent: Agent | None = None
) -> AsyncIterator["Service"]:
    """Everything that can be wrong before a connection is made is found here. `agent` is taken over."""
    account = make_account(settings)
    formats = [*settings.formats, *([invitation.format] if invitation else [])]
    if not formats:
        raise ForewarnError("there is nothing to play: enable the ladder or challenges, with a format")
    teams = TeamBox(settings.teams, formats)
    agent = agent or make_agent(settings.play.agent, workers=settings.play.workers)
    async with contextlib.AsyncExitStack() as resources:
        resources.push_async_callback(agent.close)
        store = resources.enter_context(Store(settings.store.path, create=True))
        resources.enter_context(hold_account(settings))
        tally = _recall(store, settings)
        writer = StoreWriter(store, settings.store.keep_games, settings.store.keep_decisions)
        resources.callback(writer.close)
        yield Service(settings, account, agent, teams, writer, tally, invitation)


def _recall(store: Store, settings: Settings) -> Tally:
    """What earlier runs left: the ratings, and the games that they did not see to the end."""
    tally, account = Tally(), user_id(settings.username)
    for (*_, format_id), rating in latest_ratings(store, GameFilter(settings.server, account)).items():
        tally.rated(format_id, rating)
    unfinished = store.games(GameFilter(settings.server, account, closed=False))
    tally.running = {game.battle: game for game in reversed(unfinished) if game.format in FORMATS}
    return tally


class Service:
    """Made by `open_service`."""

    def __init__(
        self,
        settings: Settings,
        account: Account,
        agent: Agent,
        teams: TeamBox,
        writer: StoreWriter,
        tally: Tally,
        invitation: Invitation | None,
    ) -> None:
        self.settings = settings
        self.writer = writer
        self.tally = tally
        self.feed = LiveFeed()
        self._recorder = Recorder(settings, teams, writer, tally, self.feed)
        self.client = Client(
            account,
            agent,
            [self._recorder, Manners(settings.play)],
            think_ms=settings.play.think_ms,
            start_timer=settings.play.start_timer,
            give_up_seconds=settings.give_up_after,
            throttle=settings.throttle,
        )
        self.matchmaker = Matchmaker(settings, self.client, agent, teams, tally, invitation)
        self._agent = agent
        self._started = time.monotonic()

    async def run(self) -> None:
        """Play until there is nothing left to play. If cancelled, a later run takes the games up."""
        await get_ready(self._agent, {FORMATS[game.format] for game in self.tally.running.values()})
        for game in self.tally.running.values():
            self.client.rooms.expect(game.room, game.started_at)
        self.client.connection.resuming = bool(self.tally.running)
        playing = asyncio.create_task(self.client.run())
        try:
            await self.matchmaker.run()
        finally:
            playing.cancel()
            for battle in self.client.rooms.battles:
                self._recorder.save(battle)
            await asyncio.wait([playing])

    def finish(self) -> None:
        """Let the running games end, and start no more."""
        self.matchmaker.finish()

    @property
    def paused(self) -> bool:
        return self.matchmaker.paused

    def pause(self, paused: bool) -> None:
        """While paused, running games go on, none starts, and challengers queue."""
        self.matchmaker.paused = paused
        self.client.wake()

    def status(self) -> dict[str, Any]:
        """What /healthz answers. It names nobody and shows nothing of a game."""
        online = self.client.connection.online
        return {
            "status": "offline" if not online else "degraded" if self.writer.failing else "ok",
            "finishing": self.matchmaker.finishing,
            "paused": self.paused,
            "running_games": len(self.client.rooms),
            "searches": len(self.client.searching),
            "queued_challenges": len(self.matchmaker.desk.queue),
            "finished_games": self.tally.results.total(),
            "uptime_seconds": round(time.monotonic() - self._started),
        }
