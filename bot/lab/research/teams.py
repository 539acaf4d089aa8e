"""Teams as a program hands them over."""

from pathlib import Path

from bot.errors import ForewarnError
from engine.formats import Format
from sets_db.errors import SetsError
from sets_db.teams import Team, load_teams, parse_teams

# A teambuilder export or a packed team; a file or folder of them; or None for the format's own.
TeamSource = str | Path | None


def teams_from(source: TeamSource, format: Format) -> list[Team | None]:
    """The teams to draw from. None stands for one that the format deals. Legality is not checked."""
    if source is None and format.random_teams:
        return [None]
    try:
        return [*(parse_teams(source, format) if isinstance(source, str) else load_teams(source, format))]
    except SetsError as error:
        raise ForewarnError(str(error)) from None
