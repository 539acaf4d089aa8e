"""The teams that the bot plays with."""

from sets_db.teams.files import TeamFileError, load_teams, parse_teams
from sets_db.teams.member import Team
from sets_db.teams.rotation import Rotation

__all__ = ["Rotation", "Team", "TeamFileError", "load_teams", "parse_teams"]
