"""One account, playing unattended: the client, the agent, the matchmaker and the records, put together."""

import asyncio
import contextlib
import hashlib
import time
from collections.abc import AsyncIterator, Iterator, Mapping
from dataclasses import replace
from typing import Any

from filelock import FileLock, Timeout

from bot.app.service import saved_bookings
from bot.app.service.account import make_account
from bot.app.service.commands import Commands
from bot.app.service.levels import ChosenLevels, LevelledAgent
from bot.app.service.live import LiveFeed
from bot.app.service.manners import Manners
from bot.app.service.matchmaker import MOST_THROTTLED_GAMES, Invitation, Matchmaker
from bot.app.service.recorder import Recorder
from bot.app.service.refresh import SetsKeeper
from bot.app.service.settings import Settings
from bot.app.service.tally import HOUR, Tally
from bot.app.service.teams import TeamBox
from bot.app.store.stats import latest_ratings
from bot.app.store.store import GameFilter, Store
from bot.app.store.writer import StoreWriter
from bot.client.showdown.address import is_loopback
from bot.client.showdown.bookings import Booking
from bot.client.showdown.client import Client
from bot.client.showdown.connection import UnreachableError
from bot.client.showdown.login import Account
from bot.client.showdown.protocol import user_id
from bot.client.showdown.rooms import Start
from bot.errors import ForewarnError
from bot.logs import get_logger
from bot.play.agents.base import Agent
from bot.play.agents.registry import make_agent
from bot.play.decider import get_ready
from engine.formats import FORMATS

log = get_logger(__name__)

# Once asked to finish, it waits this long for a server that is down. A ladder game is lost by then anyway.
FINISH_OFFLINE_SECONDS = 60.0
_POLL_SECONDS = 0.5
# A slow disk may hold up the request for a game this long.
_SAVE_SECONDS = 1.0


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
    teams = TeamBox(settings.teams, _formats_to_play(settings, invitation))
    agent = agent or make_agent(settings.play.agent, workers=settings.play.workers)
    tally = Tally()
    agent = LevelledAgent(agent, tally)
    async with contextlib.AsyncExitStack() as resources:
        resources.push_async_callback(agent.close)
        store = resources.enter_context(Store(settings.store.path, create=True))
        resources.enter_context(hold_account(settings))
        _recall(store, settings, tally)
        state = store.state(settings.server, user_id(settings.username))
        writer = StoreWriter(store, settings.store.keep_games, settings.store.keep_decisions)
        resources.callback(writer.close)
        yield Service(settings, account, agent, teams, writer, tally, state, invitation)


def _formats_to_play(settings: Settings, invitation: Invitation | None) -> list[str]:
    """Raises if the settings allow no play."""
    formats = [*settings.formats, *([invitation.format] if invitation else [])]
    if not formats:
        raise ForewarnError("there is nothing to play: enable the ladder or challenges, with a format")
    if settings.play.max_games > MOST_THROTTLED_GAMES and settings.is_throttled:
        raise ForewarnError(
            f"a server with rate limits allows {MOST_THROTTLED_GAMES} games at once; "
            "lower play.max_games, or set throttle = false if this server has no limits"
        )
    return formats


def _recall(store: Store, settings: Settings, tally: Tally) -> None:
    """What earlier runs left: the ratings, the last hour's games, and those not seen to their end."""
    ours = GameFilter(settings.server, user_id(settings.username))
    for (*_, format_id), rating in latest_ratings(store, ours).items():
        tally.rated(format_id, rating)
    unfinished = store.games(replace(ours, closed=False))
    tally.running = {game.battle: game for game in reversed(unfinished) if game.format in FORMATS}
    since = time.time() - HOUR
    older = [game for game in tally.running.values() if game.started_at < since]
    for game in [*older, *reversed(store.games(replace(ours, since=since)))]:
        tally.recall(game, game.started_at)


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
        state: Mapping[str, Any],
        invitation: Invitation | None,
    ) -> None:
        self.settings = settings
        self.teams = teams
        self.writer = writer
        self.tally = tally
        self.feed = LiveFeed()
        # Only the web page can end a pause, and one who sends a challenge wants it sent now.
        self.paused = bool(state.get("paused")) and settings.web.enabled and invitation is None
        self.sets = SetsKeeper(downloads=settings.refreshes_sets, is_local=is_loopback(settings.server))
        self._levels = ChosenLevels(state, self._remember)
        self._recorder = Recorder(settings, writer, tally, self.feed, self._level_of)
        self._manners = Manners(settings.play)
        self.client = Client(
            account,
            agent,
            [self._recorder, self._manners, teams, self.sets],
            think_ms=settings.play.think_ms,
            start_timer=settings.play.start_timer,
            give_up_seconds=settings.give_up_after,
            throttle=settings.is_throttled,
        )
        self.client.seat.plays_tournaments = settings.community.tournaments
        for booking in saved_bookings.from_state(state.get("bookings", ())):
            self.client.rooms.bookings.add(booking)
        self.matchmaker = Matchmaker(
            settings,
            self.client,
            teams,
            tally,
            invitation,
            lambda: self.paused or writer.failing,
            self._save_booking,
        )
        self._commands = Commands(settings, self.client, self.matchmaker.desk, self._levels)
        self._invitation = invitation
        self._asked_to_finish = False
        self._started = time.monotonic()

    async def run(self) -> None:
        """Play until there is nothing left to play. If cancelled, a later run takes the games up."""
        running = self.tally.running.values()
        await get_ready(self.client.seat.agent, {FORMATS[game.format] for game in running})
        for game in running:
            self.client.rooms.expect(game.room, Start(game.started_at, game.opponent_id))
        self.client.connection.resuming = bool(running)
        jobs = (self.client.run(), self._commands.run(), self.sets.run(), self._give_up_in_time())
        tasks = [asyncio.create_task(job) for job in jobs]
        try:
            await self.matchmaker.run()
            while self.writer.unsaved and not self._asked_to_finish:  # noqa: ASYNC110
                await asyncio.sleep(_POLL_SECONDS / 10)
        finally:
            for task in tasks:
                task.cancel()
            for battle in self.client.rooms.battles:
                self._recorder.save(battle)
            await asyncio.wait(tasks)

    async def _give_up_in_time(self) -> None:
        """On a store that stays unwritable, and on a server that stays down after a request to finish."""
        store_worked_at = waiting_since = time.monotonic()
        while True:
            await asyncio.sleep(_POLL_SECONDS)
            now = time.monotonic()
            if not self.writer.failing:
                store_worked_at = now
            elif now - store_worked_at > self.settings.give_up_after and not self._asked_to_finish:
                log.error("giving up on the store", cause=self.writer.blocked)
                self.finish()
            if self.client.connection.online or not self._asked_to_finish:
                waiting_since = now
            elif now - waiting_since > FINISH_OFFLINE_SECONDS:
                games = f"{len(self.client.rooms)} open games are left to the next start"
                self.client.fail(UnreachableError(f"stopped while the server is out of reach; {games}"))

    async def reload(self, new: Settings) -> None:
        """Take up new settings and read the teams again. After an error nothing has changed."""
        new, kept = self.settings.changed_to(new)
        make_account(new)
        await asyncio.to_thread(self.teams.load, new.teams, _formats_to_play(new, self._invitation))
        self.settings = self._commands.settings = new
        self._manners.settings = new.play
        self.sets.downloads = new.refreshes_sets
        self.writer.keep = (new.store.keep_games, new.store.keep_decisions)
        seat = self.client.seat
        seat.think_seconds, seat.start_timer = new.play.think_ms / 1000, new.play.start_timer
        seat.plays_tournaments = new.community.tournaments
        self.matchmaker.reload(new)
        self.client.wake()
        log.info("configuration and teams reloaded")
        if kept:
            log.warning("these changes need a restart", keys=", ".join(kept))

    def finish(self) -> None:
        """Let the running games end, and start no more."""
        self._asked_to_finish = True
        self.matchmaker.finish()

    def pause(self, paused: bool) -> None:
        """While paused, running games go on, none starts, and challengers queue. It outlasts a restart."""
        self.paused = paused
        self._remember("paused", paused or None)
        self.client.wake()

    def _remember(self, name: str, value: object) -> None:
        self.writer.save_state(self.settings.server, self.client.own_id, name, value)

    async def _save_booking(self, booking: Booking) -> None:
        self._remember("bookings", saved_bookings.as_state([*self.client.rooms.bookings, booking]))
        deadline = time.monotonic() + _SAVE_SECONDS
        while self.writer.backlog and time.monotonic() < deadline:  # noqa: ASYNC110
            await asyncio.sleep(0.005)

    def _level_of(self, user: str) -> str:
        return self._levels.of(user) if self.settings.community.levels else ""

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
