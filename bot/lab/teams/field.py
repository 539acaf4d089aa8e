"""The field: the teams that a team is played against."""

import contextlib
import random
from collections.abc import Iterator
from pathlib import Path
from typing import Final

from bot.client.local.bridge import Bridge
from bot.errors import ForewarnError
from bot.lab.teams.lineup import team_of
from bot.lab.teams.proposals import Proposer, Validator
from engine.formats import Format
from sets_db.priors import load_prior
from sets_db.teams import Team
from sets_db.teams.files import sift_teams
from sets_db.teams.validation import VALIDATE_SCRIPT, refusals

_TEST_FIELD: Final = 25


@contextlib.contextmanager
def open_validator(format: Format) -> Iterator[Validator]:
    with Bridge(VALIDATE_SCRIPT) as bridge:
        yield lambda team: refusals(team, format, bridge.call)


def require_own_teams(format: Format) -> None:
    if format.random_teams:
        raise ForewarnError(f"{format.id} deals its own teams; name a format in which players bring theirs")


def read_field(
    path: Path, format: Format, validator: Validator, seed: int
) -> tuple[tuple[Team, ...], list[str]]:
    """The legal teams, and why each other one is skipped."""
    teams, unreadable = sift_teams(path, format)
    return legal_field(teams, unreadable, str(path), format, validator, seed)


def legal_field(
    teams: list[Team], unreadable: list[str], source: str, format: Format, validator: Validator, seed: int
) -> tuple[tuple[Team, ...], list[str]]:
    legal, skipped = [], unreadable.copy()
    for team in teams:
        if reasons := validator(team):
            skipped.append(f"{team.name} is not legal in {format.id}: {reasons[0]}")
        else:
            legal.append(team)
    if not legal:
        raise ForewarnError(
            f"{source} holds no legal {format.id} team" + (f"; {skipped[0]}" if skipped else "")
        )
    # A short run meets only the first teams, which should not be those whose names come first.
    random.Random(seed).shuffle(legal)
    return tuple(legal), skipped


def draw_test_field(format: Format, validator: Validator, seed: int) -> tuple[Team, ...]:
    return draw_field(format, validator, _TEST_FIELD, f"test {seed}")


def draw_field(format: Format, validator: Validator, size: int, seed: str) -> tuple[Team, ...]:
    """Teams as they are used: common species beside their usual partners, with their common sets."""
    proposer = Proposer(load_prior(format), validator, random.Random(seed))
    return tuple(team_of(proposer.completed(()), format, f"usage {number + 1}") for number in range(size))
