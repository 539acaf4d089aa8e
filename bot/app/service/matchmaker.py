"""Keeps the bot's seats filled: with those who challenge it, then from the ladder."""

import asyncio
import contextlib
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import partial

from bot.app.service.challenges import ChallengeDesk
from bot.app.service.ladder import LadderRules
from bot.app.service.settings import Settings
from bot.app.service.tally import Tally
from bot.app.service.teams import TeamBox
from bot.client.showdown.client import Challenge, Client
from bot.client.showdown.lobby import Lobby
from bot.errors import ForewarnError
from bot.logs import get_logger
from bot.play.agents.base import Agent
from bot.play.decider import get_ready
from engine.formats import FORMATS

log = get_logger(__name__)

Step = Callable[[], Awaitable[None]]

# Pauses and rate limits run out with no word from the server.
_POLL_SECONDS = 0.5
_INVITATION_PATIENCE = 300.0
_LAST_WORDS_SECONDS = 10.0


@dataclass(frozen=True)
class Invitation:
    """Challenges that we send."""

    name: str
    format: str
    games: int


class Matchmaker:
    def __init__(
        self,
        settings: Settings,
        client: Client,
        agent: Agent,
        teams: TeamBox,
        tally: Tally,
        invitation: Invitation | None,
    ) -> None:
        self.finishing = False
        self.paused = False
        self._lobby = Lobby(client)
        self.desk = ChallengeDesk(settings.challenges, tally, self._lobby, client.challenges_in)
        self._ladder = LadderRules(settings.ladder, tally)
        self._settings = settings
        self._client = client
        self._agent = agent
        self._teams = teams
        self._tally = tally
        self._invitation = invitation

    def finish(self) -> None:
        """Start no more games."""
        self.finishing = True
        self.desk.shut()
        self._client.wake()

    async def run(self) -> None:
        """Return once no game is wanted and none is running. A fault waits for running games too."""
        screening = asyncio.create_task(self._screen())
        try:
            try:
                await self._fill_seats()
            except ForewarnError as fault:
                if self._client.rooms and not self._client.failure:
                    log.error("stopping after the running games", cause=str(fault))
                await self._wind_down()
                raise
            await self._wind_down()
        finally:
            screening.cancel()

    async def _screen(self) -> None:
        client = self._client
        with contextlib.suppress(ForewarnError):
            while await client.until(lambda: client.ready and self.desk.has_news):
                self.desk.screen(self._free_seats())
                client.wake()

    async def _fill_seats(self) -> None:
        client = self._client
        on_ladder = self._settings.ladder.enabled
        while True:
            if client.connection.barred:
                raise ForewarnError(client.connection.barred)
            if on_ladder and (reason := self._ladder.stop_reason()):
                on_ladder = False
                log.info("no more ladder games", why=reason)
            if not self._wants_games():
                return
            if step := self._next_step():
                await step()
            else:
                await client.until(lambda: self._next_step() or not self._wants_games(), _POLL_SECONDS)

    def _wants_games(self) -> bool:
        wanted = self.desk.is_open or not self._ladder.stop_reason() or self._owes_invitation()
        return wanted and not self.finishing

    def _owes_invitation(self) -> bool:
        return self._invitation is not None and self._tally.begun["challenge"] < self._invitation.games

    def _free_seats(self) -> int:
        return 0 if self.paused else max(0, self._settings.play.max_games - len(self._client.rooms))

    def _next_step(self) -> Step | None:
        if not self._client.ready:
            return None
        searching = self._client.searching
        searches = self._ladder.own_searches(searching)
        if unwanted := searches[0] if self.paused and searches else self._ladder.unwanted_search(searching):
            return partial(self._lobby.cancel_search, unwanted)
        if not self._free_seats() or self._lobby.wait_seconds() > 0:
            return None
        # A search holds a seat, since it may become a game at any moment.
        has_seat = self._free_seats() > len(searches)
        if challenge := self.desk.next_challenge():
            return (
                partial(self._accept, challenge)
                if has_seat
                else partial(self._lobby.cancel_search, searches[-1])
            )
        if has_seat and self._invitation and self._owes_invitation():
            return partial(self._invite, self._invitation)
        if has_seat and not self.desk.has_news and (format_id := self._ladder.next_format(searching)):
            return partial(self._search, format_id)
        return None

    async def _prepare(self, format_id: str, source: str) -> str:
        """Load what a game needs before its clock runs. Returns the packed team."""
        await get_ready(self._agent, [FORMATS[format_id]])
        return await asyncio.to_thread(self._teams.offer, format_id, source)

    async def _accept(self, challenge: Challenge) -> None:
        await self._lobby.accept(challenge, await self._prepare(challenge.format, "challenge"))

    async def _search(self, format_id: str) -> None:
        log.info("searching", format=format_id)
        self._ladder.searched(format_id)
        await self._lobby.search(format_id, await self._prepare(format_id, "ladder"))

    async def _invite(self, invitation: Invitation) -> None:
        log.info("challenging", user=invitation.name, format=invitation.format)
        team = await self._prepare(invitation.format, "challenge")
        await self._lobby.challenge(
            invitation.name, invitation.format, team, _INVITATION_PATIENCE, lambda: self.finishing
        )

    async def _wind_down(self) -> None:
        client = self._client
        self.finish()
        for format_id in self._ladder.own_searches(client.searching):
            await self._lobby.cancel_search(format_id)
        if client.connection.logins:
            # A search may have become a game just as the connection was lost.
            await client.until(lambda: client.ready, _LAST_WORDS_SECONDS)
        await client.until(lambda: not client.rooms)
        if client.ready:
            await client.outbox.drain(_LAST_WORDS_SECONDS)
            await client.sync()
            await client.until(lambda: not client.rooms)
