"""The team for each game that is asked for."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from bot.app.service.settings import TeamSettings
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


class TeamBox:
    """A team stays on offer until a game begins with it, so a cancelled search skips none.

    The user's own files are read at once, so that a mistake in one stops the start. Built-in teams are read
    when they are first needed.
    """

    def __init__(self, settings: TeamSettings, formats: Iterable[str]) -> None:
        self._settings = settings
        self._rotations: dict[str, Rotation] = {}
        # By format and source: a search and a challenge in one format may be open together.
        self._offered: dict[tuple[str, str], Team] = {}
        for name in filter(settings.path_for, formats):
            self.rotation(name)

    def rotation(self, format_id: str) -> Rotation:
        if format_id not in self._rotations:
            teams = load_teams(self._settings.path_for(format_id), FORMATS[format_id])
            self._rotations[format_id] = Rotation(teams, self._settings.rotation)
        return self._rotations[format_id]

    def offer(self, format_id: str, source: str) -> str:
        """The packed team; empty for a format with random teams."""
        if FORMATS[format_id].random_teams:
            return ""
        if (format_id, source) not in self._offered:
            self._offered[format_id, source] = self.rotation(format_id).next()
        return self._offered[format_id, source].packed

    def take(self, format_id: str, source: str) -> Team | None:
        return self._offered.pop((format_id, source), None)
