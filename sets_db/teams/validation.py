"""Asking Showdown whether a team is legal. The caller runs `VALIDATE_SCRIPT` and passes in its `call`."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, Final

from engine.formats import Format
from sets_db.teams.member import Team

VALIDATE_SCRIPT: Final = Path(__file__).with_name("validate.js")


def refusals(team: Team, format: Format, call: Callable[[dict[str, str]], Any]) -> list[str]:
    """The validator's reasons; none for a legal team."""
    return list(call({"format": format.id, "packed": team.packed})["problems"])
