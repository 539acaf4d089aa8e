"""Which tournaments of our rooms to enter, and whom to meet next."""

import time

from bot.app.service.challenges import ChallengeDesk
from bot.app.service.settings import CommunitySettings
from bot.client.showdown.chat_rooms import ChatRooms, Tournament
from bot.logs import get_logger

log = get_logger(__name__)


class TournamentDesk:
    """It enters those whose format and rules would be accepted in a challenge."""

    def __init__(self, settings: CommunitySettings, rooms: ChatRooms, challenges: ChallengeDesk) -> None:
        self.settings = settings
        self._rooms = rooms
        self._challenges = challenges

    def attend(self, may_enter: bool) -> None:
        """Join the rooms, enter new tournaments, and leave any whose rules have become unplayable."""
        self._rooms.sit_in(self.settings.rooms)
        for each in self._open():
            objection = self._challenges.objection_to(each.format, each.rules)
            if each.joined and objection and not each.started:
                self.withdraw(each, objection)
            elif may_enter and not (objection or each.started or each.joined or each.asked_to_join):
                log.info("entering a tournament", room=each.room, format=each.format)
                self._rooms.enter(each)

    def next_match(self) -> Tournament | None:
        due = (each for each in self._open() if each.joined and (each.opponent or each.challenger))
        return next((each for each in due if each.hold_until < time.monotonic()), None)

    def withdraw(self, tournament: Tournament, reason: str) -> None:
        log.warning("leaving a tournament", room=tournament.room, why=reason)
        self._rooms.withdraw(tournament, reason)

    def withdraw_from_all(self) -> None:
        """So that nobody is left waiting for a bot that has gone."""
        for each in self._open():
            if each.joined:
                self.withdraw(each, "Sorry, I have to go.")

    def _open(self) -> list[Tournament]:
        tournaments = self._rooms.tournaments.values() if self.settings.tournaments else ()
        return [each for each in tournaments if not each.withdrawn]
