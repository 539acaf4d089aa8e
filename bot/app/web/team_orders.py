"""What a person asks of the Teams view, checked before it is queued."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field, StringConstraints

from bot.app.web.site import Form
from bot.errors import ForewarnError
from bot.lab.teams.field import legal_field, open_validator, require_own_teams
from bot.lab.teams.lineup import Lineup, lineup_of
from bot.lab.teams.locks import is_partial, with_locks
from bot.lab.teams.session import Limits
from bot.lab.teams.trial import QUICK_AGENT, USUAL_THINK_MS, Trial
from engine.formats import Format, get_format
from sets_db.teams import Team, TeamFileError, parse_teams

# Its blank lines count, so that a mistake is given the right line number.
_Paste = Annotated[str, StringConstraints(strip_whitespace=False)]
_USUAL_GAMES = {"test": 200, "build": 1000}


class TeamForm(Form):
    """The commands' flags, less those that could name a file or a machine."""

    action: Literal["test", "build"]
    format: str = "gen9ou"
    team: _Paste
    against: _Paste = ""
    games: int | None = Field(None, ge=1, le=2000)
    seed: int = Field(1, ge=0, lt=2**53)
    locks: list[str] = Field([], max_length=60)
    minutes: float = Field(10, ge=0, le=120)
    rounds: int | None = Field(None, ge=1, le=1000)
    candidates: int = Field(32, ge=2, le=256)


@dataclass(frozen=True)
class TeamOrder:
    action: str
    team: Team
    # With its locks.
    lineup: Lineup
    # It has no foes yet if they are to be drawn from usage.
    trial: Trial
    limits: Limits
    skipped: list[str]


def make_order(form: TeamForm) -> TeamOrder:
    """A refusal has a line for each mistake."""
    format, builds = get_format(form.format), form.action == "build"
    require_own_teams(format)
    team, *others = _read(form.team, format, "your team", drafts=builds)
    if others:
        raise ForewarnError(f"that is {len(others) + 1} teams; paste one")
    lineup = with_locks(lineup_of(team, format), form.locks, format)
    rivals = _read(form.against, format, "the field") if form.against.strip() else []
    with open_validator(format) as validator:
        if not (builds and is_partial(lineup, format)) and (reasons := validator(team)):
            raise ForewarnError("\n".join([f"your team is not legal in {format.name}", *reasons]))
        foes, skipped = (
            legal_field(rivals, [], "the field", format, validator, form.seed) if rivals else ((), [])
        )
    limits = Limits(60 * form.minutes, form.rounds, form.candidates, form.games or _USUAL_GAMES[form.action])
    trial = Trial(format, foes, QUICK_AGENT, USUAL_THINK_MS, form.seed)
    return TeamOrder(form.action, team, lineup, trial, limits, skipped)


def _read(text: str, format: Format, name: str, drafts: bool = False) -> list[Team]:
    try:
        return parse_teams(text, format, name, drafts)
    except TeamFileError as error:
        raise ForewarnError("\n".join(error.problems)) from None
