"""The team for each game that is asked for."""

from collections.abc import Iterable

from bot.app.service.settings import TeamSettings
from engine.formats import FORMATS
from sets_db.teams import Rotation, Team, load_teams


class TeamBox:
    """A team stays on offer until a game begins with it, so a cancelled search skips none."""

    def __init__(self, settings: TeamSettings, formats: Iterable[str]) -> None:
        self.rotations = {
            name: Rotation(load_teams(getattr(settings, name), FORMATS[name]), settings.rotation)
            for name in formats
            if not FORMATS[name].random_teams
        }
        # By format and source: a search and a challenge in one format may be open together.
        self._offered: dict[tuple[str, str], Team] = {}

    def offer(self, format_id: str, source: str) -> str:
        """The packed team; empty for a format with random teams."""
        if format_id not in self.rotations:
            return ""
        if (format_id, source) not in self._offered:
            self._offered[format_id, source] = self.rotations[format_id].next()
        return self._offered[format_id, source].packed

    def take(self, format_id: str, source: str) -> Team | None:
        return self._offered.pop((format_id, source), None)
