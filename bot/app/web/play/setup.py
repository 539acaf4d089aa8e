"""What a person asks for when they start a game, and the plan that the game is played from."""

import random
import time
from dataclasses import dataclass, replace
from functools import cache
from typing import Annotated, Literal, get_args

from pydantic import Field, StringConstraints

from bot.app.web.site import Form, Json, Site
from bot.client.local.bridge import Bridge
from bot.client.showdown.protocol import one_line
from bot.errors import ForewarnError
from bot.play.agents.levels import LEVELS
from bot.play.agents.registry import AGENTS, parse_spec
from engine.formats import FORMATS, Format, get_format
from sets_db.teams import Team, TeamFileError, load_teams, parse_teams
from sets_db.teams.validation import VALIDATE_SCRIPT, refusals

Experience = Literal["none", "casual", "competitive", "expert"]
EXPERIENCES: tuple[str, ...] = get_args(Experience)
_PASTED = "pasted"
# Stands for the operator's `play.agent`. Its parameters may name code to run, so a page never gives them.
_CONFIGURED = "configured"
_NEEDING_PARAMETERS = ("custom", "level")


class Setup(Form):
    format: str = "gen9randombattle"
    # A name or a level alone, since a parameter could name a file of this machine.
    agent: str = "forewarn"
    think_ms: int = Field(1000, ge=1, le=30_000)
    name: str = Field("", max_length=40)
    experience: Experience | None = None
    # A pasted team, or else the name of a built-in one, or else the first of those.
    team: Annotated[str, StringConstraints(strip_whitespace=False)] = ""
    built_in: str = ""
    # The bot's, in the same way, or else one of its configured teams at random.
    bot_team: Annotated[str, StringConstraints(strip_whitespace=False)] = ""
    bot_built_in: str = ""
    # Those parameters of the agent `forewarn` that name no file.
    worlds: int | None = Field(None, ge=1, le=256)
    iterations: int | None = Field(None, ge=1, le=10**7)
    network: Literal["on", "off"] | None = None


@dataclass(frozen=True)
class Plan:
    """With the choices made so far, this plays a game again exactly. Pairs have the person first."""

    format: str
    agent: str
    think_ms: int
    name: str
    experience: str | None
    started_at: int
    # For the battle's luck, and for dealing each team.
    seeds: list[str]
    # Both are empty strings where the format deals the teams.
    team_names: list[str]
    packed_teams: list[str]


def on_offer(site: Site) -> Json:
    levels = [{"name": it.name, "agent": it.spec, "summary": it.summary} for it in LEVELS.values()]
    agents = [{"name": name, "summary": summary} for name, summary in _agents(site).items()]
    return {"formats": _formats(), "levels": levels, "agents": agents, "experiences": EXPERIENCES}


@cache
def _formats() -> list[Json]:
    return [
        {"id": format.id, "name": format.name, "teams": [team.name for team in load_teams(None, format)]}
        for format in FORMATS.values()
    ]


def _agents(site: Site) -> dict[str, str]:
    agents = {name: entry.summary for name, entry in AGENTS.items() if name not in _NEEDING_PARAMETERS}
    return agents if site.agent in agents else {_CONFIGURED: "The agent that play.agent sets up.", **agents}


def agent_spec(site: Site, agent: str) -> str:
    return site.agent if agent == _CONFIGURED else agent


def make_plan(setup: Setup, site: Site) -> Plan:
    format = get_format(setup.format)
    agents = [*_agents(site), *(level.spec for level in LEVELS.values())]
    if setup.agent not in agents:
        raise ForewarnError(f"unknown agent {setup.agent!r}; choose from {', '.join(agents)}")
    agent = _with_parameters(setup)
    # Its module and its model are loaded here, off the event loop.
    parse_spec(agent_spec(site, agent))
    names, packed = ["", ""], ["", ""]
    if not format.random_teams:
        own = _chosen_team(setup.team, setup.built_in, format, "your team")
        if setup.bot_team or setup.bot_built_in:
            bots = _chosen_team(setup.bot_team, setup.bot_built_in, format, "the bot's team")
        else:
            bots = random.choice(load_teams(site.teams.path_for(format.id), format))
        names, packed = [own.name, bots.name], [own.packed, bots.packed]
    facts = format.id, agent, setup.think_ms, one_line(setup.name) or "Guest", setup.experience
    return Plan(*facts, int(time.time()), [_new_seed() for _ in range(3)], names, packed)


def _with_parameters(setup: Setup) -> str:
    given = setup.model_dump(include={"worlds", "iterations", "network"}, exclude_none=True)
    if given and setup.agent != "forewarn":
        raise ForewarnError(f"only the agent forewarn takes {' or '.join(given)}")
    return f"{setup.agent}:{','.join(f'{key}={value}' for key, value in given.items())}".removesuffix(":")


def _chosen_team(paste: str, built_in: str, format: Format, whose: str) -> Team:
    if paste:
        return replace(_pasted_team(paste, format, whose), name=_PASTED)
    return _built_in_team(built_in, format)


def _new_seed() -> str:
    return f"gen5,{random.getrandbits(64):016x}"


def _built_in_team(name: str, format: Format) -> Team:
    teams = {team.name: team for team in load_teams(None, format)}
    if name and name not in teams:
        raise ForewarnError(f"no built-in team is called {name!r}; choose from {', '.join(teams)}")
    return teams[name or next(iter(teams))]


def _pasted_team(text: str, format: Format, whose: str) -> Team:
    """A refusal has a line for each mistake."""
    try:
        team, *others = parse_teams(text, format, whose)
    except TeamFileError as error:
        raise ForewarnError("\n".join(error.problems)) from None
    if others:
        raise ForewarnError(f"that is {len(others) + 1} teams; paste one")
    with Bridge(VALIDATE_SCRIPT) as bridge:
        if reasons := refusals(team, format, bridge.call):
            raise ForewarnError("\n".join([f"{whose} is not legal in {format.name}", *reasons]))
    return team
