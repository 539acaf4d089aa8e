"""What a person asks for when they start a game."""

from typing import Literal, get_args

from pydantic import Field

from bot.app.web.site import Form, Json
from bot.client.local.bridge import Bridge
from bot.errors import ForewarnError
from bot.play.agents.registry import AGENTS, parse_spec
from engine.formats import FORMATS, get_format
from sets_db.teams import load_teams, parse_teams
from sets_db.teams.validation import VALIDATE_SCRIPT, refusals

Experience = Literal["none", "casual", "competitive", "expert"]
EXPERIENCES: tuple[str, ...] = get_args(Experience)


class Terms(Form):
    format: str = "gen9randombattle"
    # A name alone, since a parameter could name a file of this machine.
    agent: str = "forewarn"
    think_ms: int = Field(1000, ge=1, le=30_000)
    name: str = Field("", max_length=40)
    experience: Experience | None = None
    # A pasted team, or else the name of a built-in one, or else the first of those.
    team: str = ""
    built_in: str = ""


def on_offer() -> Json:
    formats = [
        {"id": format.id, "teams": [team.name for team in load_teams(None, format)]}
        for format in FORMATS.values()
    ]
    agents = [{"name": name, "summary": entry.summary} for name, entry in AGENTS.items()]
    return {"formats": formats, "agents": agents, "experiences": EXPERIENCES}


def check_terms(terms: Terms) -> str:
    """Gives the person's packed team, which is empty in a random battle."""
    format = get_format(terms.format)
    if terms.agent not in AGENTS:
        raise ForewarnError(f"unknown agent {terms.agent!r}; choose from {', '.join(AGENTS)}")
    # Its module and its model are loaded here, off the event loop.
    parse_spec(terms.agent)
    if format.random_teams:
        return ""
    if not terms.team:
        teams = {team.name: team.packed for team in load_teams(None, format)}
        if terms.built_in and terms.built_in not in teams:
            raise ForewarnError(
                f"no built-in team is called {terms.built_in!r}; choose from {', '.join(teams)}"
            )
        return teams[terms.built_in or next(iter(teams))]
    team, *others = parse_teams(terms.team, format, "your team")
    if others:
        raise ForewarnError(f"that is {len(others) + 1} teams; paste one")
    with Bridge(VALIDATE_SCRIPT) as bridge:
        if reasons := refusals(team, format, bridge.call):
            raise ForewarnError(f"your team is not legal in {format.id}: {' '.join(reasons)}")
    return team.packed
