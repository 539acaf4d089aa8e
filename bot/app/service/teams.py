"""The team for each game that is asked for."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from bot.app.service.settings import TeamSettings
from bot.client.showdown.battle import Battle
from bot.client.showdown.listener import BattleListener
from engine.formats import FORMATS
from sets_db.errors import SetsError
from sets_db.teams import Rotation, Team, load_teams


def formats_with_teams_in(path: Path, formats: Sequence[str]) -> list[str]:
    """Those of `formats` for which a file or folder holds teams. If none, the first one's error is raised."""
    errors = {}
    for name in formats:
        try:
            load_teams(path, FORMATS[name])
        except SetsError as error:
            errors[name] = error
    if len(errors) == len(formats):
        raise errors[formats[0]]
    return [name for name in formats if name not in errors]


@dataclass(frozen=True)
class SetAside:
    format: str
    team: str
    reason: str


class TeamBox(BattleListener):
    """A team stays on offer until a game begins with it, so a cancelled search skips none.

    The user's own files are read at once, so that a mistake in one stops the start. Built-in teams are read
    when they are first needed.
    """

    def __init__(self, settings: TeamSettings, formats: Iterable[str]) -> None:
        self.load(settings, formats)

    def load(self, settings: TeamSettings, formats: Iterable[str]) -> None:
        """Start afresh, with no team set aside. After an error nothing has changed."""
        self._rotations = {name: _rotation(settings, name) for name in filter(settings.path_for, formats)}
        self._settings = settings
        # By format and source: a search and a challenge in one format may be open together.
        self._offered: dict[tuple[str, str], Team] = {}
        self.set_aside: list[SetAside] = []

    def offer(self, format_id: str, source: str) -> list[Team]:
        """The team whose turn it is, and then the others. There is none where the server deals the teams."""
        if FORMATS[format_id].random_teams:
            return []
        if format_id not in self._rotations:
            self._rotations[format_id] = _rotation(self._settings, format_id)
        rotation = self._rotations[format_id]
        first = self._offered.get((format_id, source)) or rotation.next()
        self._offered[format_id, source] = first
        return [first, *(team for team in rotation.teams if team is not first)]

    def began(self, battle: Battle, resumed: bool) -> None:
        if battle.booking and not resumed:
            self._offered.pop((battle.format.id, battle.source), None)

    def put_aside(self, format_id: str, team: Team, reason: str) -> bool:
        """Offer it no more. Says whether the format has a team left."""
        self.set_aside.append(SetAside(format_id, team.name, reason))
        self._offered = {key: each for key, each in self._offered.items() if each is not team}
        rotation = self._rotations.get(format_id)
        others = [each for each in rotation.teams if each is not team] if rotation else []
        if others:
            self._rotations[format_id] = Rotation(others, self._settings.rotation)
        return bool(others) or rotation is None


def _rotation(settings: TeamSettings, format_id: str) -> Rotation:
    return Rotation(load_teams(settings.path_for(format_id), FORMATS[format_id]), settings.rotation)
