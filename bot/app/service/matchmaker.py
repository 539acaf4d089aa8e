"""Keeps the bot's seats filled: with tournament games, with those who challenge it, then from the ladder."""

import asyncio
import contextlib
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, replace
from functools import partial

from bot.app.service.challenges import ChallengeDesk
from bot.app.service.ladder import LadderRules
from bot.app.service.settings import Settings
from bot.app.service.tally import Tally
from bot.app.service.teams import TeamBox
from bot.app.service.tournaments import TournamentDesk
from bot.client.showdown.bookings import Booking
from bot.client.showdown.chat_rooms import Tournament
from bot.client.showdown.client import Challenge, Client
from bot.client.showdown.lobby import Lobby, RefusedError
from bot.client.showdown.popups import Meaning
from bot.client.showdown.protocol import user_id
from bot.errors import ForewarnError
from bot.logs import get_logger
from bot.play.decider import get_ready
from engine.formats import FORMATS
from sets_db.errors import SetsError
from sets_db.teams import Team

log = get_logger(__name__)

Step = Callable[[], Awaitable[None]]

# Pauses and rate limits run out with no word from the server.
_POLL_SECONDS = 0.5
_INVITATION_PATIENCE = 300.0
_LAST_WORDS_SECONDS = 10.0
# A server with rate limits allows no more, and choices would wait too long in the outbox.
MOST_THROTTLED_GAMES = 5
# Each try counts against the server's limit of 12 requests in 3 minutes.
_TEAMS_TRIED_UNDER_CUSTOM_RULES = 3
_NO_LEGAL_TEAM = "Sorry, I have no team that is legal under those rules."


@dataclass(frozen=True)
class Invitation:
    """Challenges that we send."""

    name: str
    format: str
    games: int
    rules: str = ""


class Matchmaker:
    """No game is started while `is_held` says so, and challengers queue.

    `save_booking` is awaited before the server is asked for a game.
    """

    def __init__(
        self,
        settings: Settings,
        client: Client,
        teams: TeamBox,
        tally: Tally,
        invitation: Invitation | None,
        is_held: Callable[[], bool],
        save_booking: Callable[[Booking], Awaitable[None]],
    ) -> None:
        self.finishing = False
        self.desk = ChallengeDesk(settings.challenges, tally, client)
        self._lobby = Lobby(client, save_booking)
        self._ladder = LadderRules(settings.ladder, tally)
        self._tournaments = TournamentDesk(settings.community, client.chat_rooms, self.desk)
        self._settings = settings
        self._client = client
        self._teams = teams
        self._tally = tally
        self._invitation = invitation
        self._is_held = is_held

    @property
    def stopped_formats(self) -> dict[str, str]:
        """With the reason. One that only the ladder has refused may still be played by challenge."""
        return self._ladder.stopped | self.desk.stopped

    def reload(self, settings: Settings) -> None:
        """Every stopped format gets another try."""
        self._settings, self._tournaments.settings = settings, settings.community
        self._ladder.settings, self.desk.settings = settings.ladder, settings.challenges
        self._ladder.stopped.clear()
        self.desk.stopped.clear()
        self.desk.screen_again()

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
            # Once ready, since the server tells of a lock before it tells the reason.
            if client.ready and client.connection.barred:
                raise ForewarnError(client.connection.barred)
            if on_ladder and (reason := self._ladder.stop_reason()):
                on_ladder = False
                log.info("no more ladder games", why=reason)
            if not self._wants_games():
                self._raise_if_all_stopped()
                return
            if client.ready:
                self._tournaments.attend(may_enter=self.desk.is_open and not self._is_held())
            if step := self._next_step():
                await step()
            else:
                await client.until(lambda: self._next_step() or not self._wants_games(), _POLL_SECONDS)

    def _wants_games(self) -> bool:
        wanted = self.desk.is_open or not self._ladder.stop_reason() or self._owes_invitation()
        return wanted and not self.finishing

    def _raise_if_all_stopped(self) -> None:
        has_no_challenges = self._settings.challenges.enabled and self.desk.stopped and not self.desk.formats
        if not self.finishing and (self._ladder.is_stopped or has_no_challenges):
            reasons = (f"{name}: {reason}" for name, reason in self.stopped_formats.items())
            raise ForewarnError(f"there is nothing left to play; {'; '.join(reasons)}")

    def _owes_invitation(self) -> bool:
        return self._invitation is not None and self._tally.begun["challenge"] < self._invitation.games

    def _free_seats(self) -> int:
        seats = self._settings.play.max_games
        if self._client.outbox.paced:
            seats = min(seats, MOST_THROTTLED_GAMES)
        return 0 if self._is_held() else max(0, seats - len(self._client.rooms))

    def _next_step(self) -> Step | None:
        if not self._client.ready:
            return None
        searching = self._client.searching
        searches = self._ladder.own_searches(searching)
        unwanted = searches[0] if self._is_held() and searches else self._ladder.unwanted_search(searching)
        if unwanted:
            return partial(self._lobby.cancel_search, unwanted)
        if self._is_held() or self._lobby.wait_seconds() > 0:
            return None
        # A whole tournament would wait for this game, so it needs no free seat.
        if tournament := self._tournaments.next_match():
            return partial(self._meet, tournament)
        if not self._free_seats():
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

    async def _accept(self, challenge: Challenge) -> None:
        booking = Booking("challenge", challenge.format_id, challenge.user_id, rules=challenge.rules)
        try:
            await self._book(booking, partial(self._lobby.accept, challenge))
        except RefusedError as error:
            self.desk.refuse(challenge, _apology(error))

    async def _meet(self, tournament: Tournament) -> None:
        if objection := self.desk.objection_to(tournament.format, tournament.rules):
            self._tournaments.withdraw(tournament, objection)
            return
        opponent = tournament.challenger or tournament.opponent
        booking = Booking("tournament", tournament.format, opponent, rules=tournament.rules)
        try:
            await self._book(booking, partial(self._lobby.meet, tournament))
        except RefusedError as error:
            self._tournaments.withdraw(tournament, _apology(error))

    async def _search(self, format_id: str) -> None:
        log.info("searching", format=format_id)
        self._ladder.searched(format_id)
        try:
            await self._book(Booking("ladder", format_id), self._lobby.search)
        except RefusedError as error:
            log.error("no more ladder games in this format", format=format_id, why=str(error))
            self._ladder.stopped[format_id] = str(error)

    async def _invite(self, invitation: Invitation) -> None:
        async def ask(booking: Booking) -> None:
            await self._lobby.challenge(
                invitation.name, booking, _INVITATION_PATIENCE, lambda: self.finishing
            )

        log.info("challenging", user=invitation.name, format=invitation.format)
        opponent = user_id(invitation.name)
        await self._book(Booking("challenge", invitation.format, opponent, rules=invitation.rules), ask)
        if reason := self.desk.stopped.get(invitation.format):
            raise ForewarnError(reason)

    async def _book(self, booking: Booking, ask: Callable[[Booking], Awaitable[None]]) -> None:
        """Load what the game needs before its clock runs, and `ask` for it with a team."""
        try:
            await get_ready(self._client.seat.agent, [FORMATS[booking.format]])
            teams = await asyncio.to_thread(self._teams.offer, booking.format, booking.source)
        except SetsError as error:
            self._stop_format(booking.format, str(error))
            return
        if self.finishing or self._is_held():
            return
        if not teams:
            await ask(booking)
        tries = teams[: _TEAMS_TRIED_UNDER_CUSTOM_RULES if booking.rules else 1]
        for team in tries:
            try:
                await ask(replace(booking, team=team))
                return
            except RefusedError as error:
                # A team that custom rules forbid is as good as before in the format itself.
                if error.popup.meaning is not Meaning.TEAM_REJECTED or (booking.rules and team is tries[-1]):
                    raise
                if not booking.rules:
                    self._set_aside(booking.format, team, error.popup.text)

    def _set_aside(self, format_id: str, team: Team, reason: str) -> None:
        log.error("team set aside", format=format_id, team=team.name, why=reason)
        if not self._teams.put_aside(format_id, team, reason):
            self._stop_format(format_id, f"the server rejected every team, and said of the last: {reason}")

    def _stop_format(self, format_id: str, reason: str) -> None:
        log.error("no more games in this format", format=format_id, why=reason)
        self._ladder.stopped[format_id] = self.desk.stopped[format_id] = reason
        self.desk.screen_again()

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
            self._tournaments.withdraw_from_all()
            await client.outbox.drain(_LAST_WORDS_SECONDS)
            await client.sync()
            await client.until(lambda: not client.rooms)


def _apology(error: RefusedError) -> str:
    """The server's own words about a team would give the team away."""
    if error.popup.meaning is Meaning.TEAM_REJECTED:
        return _NO_LEGAL_TEAM
    log.warning("the server will not start a game", why=error.popup.text)
    return "Sorry, the server will not let me start that game."
