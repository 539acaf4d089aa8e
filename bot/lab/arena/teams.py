"""The teams of a match."""

from pathlib import Path

from bot.client.local.bridge import Bridge
from bot.errors import ForewarnError
from engine.formats import Format
from sets_db.teams import Team, load_teams
from sets_db.teams.validation import VALIDATE_SCRIPT, refusals


def legal_teams(path: Path | None, format: Format) -> tuple[Team, ...]:
    """The user's teams, checked before any game can be held up by one, or else the built-in ones."""
    teams = tuple(load_teams(path, format))
    if path is not None:
        with Bridge(VALIDATE_SCRIPT) as bridge:
            for team in teams:
                if reasons := refusals(team, format, bridge.call):
                    raise ForewarnError(f"{path}: {team.name} is not legal in {format.id}: {reasons[0]}")
    return teams
