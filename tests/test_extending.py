"""The recipes of docs/extending.md, as the page gives them."""

import re
import sys
import textwrap
import types
from pathlib import Path

import pytest

from bot.lab.arena.contestants import parse_contestant
from bot.lab.arena.games import Conditions, Game
from bot.lab.arena.referees.engine import EngineReferee
from bot.play.agents.registry import AGENTS, AgentEntry
from sets_db.teams import load_teams
from tests.arena.helpers import UNHURRIED_MS

PAGE = (Path(__file__).parents[1] / "docs/extending.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("format_id", ["gen9ou", "gen1randombattle"])
async def test_the_example_agent_plays_a_game_without_a_fault(format_id, monkeypatch):
    name, options, summary = re.search(r'"(\w+)": AgentEntry\("(.+)", "(.+)"\)', PAGE).groups()
    module = types.ModuleType(options.partition(":")[0])
    monkeypatch.setitem(sys.modules, module.__name__, module)
    monkeypatch.setitem(AGENTS, name, AgentEntry(options, summary))
    exec(textwrap.dedent(re.search(r"```python\n(.*?) *```", PAGE, re.DOTALL)[1]), vars(module))

    players = tuple(map(parse_contestant, re.search(r"forewarn arena (\S+) (\S+)", PAGE).groups()))
    conditions = Conditions(format_id, UNHURRIED_MS, 1, teams=tuple(load_teams(None, format_id)))
    async with EngineReferee() as table:
        result = await table.play(Game(conditions, players, 0))
    usage = result.usage[0]
    assert players[0].name.startswith(name)
    assert usage.decisions >= result.turns > 5
    assert (usage.fallbacks, usage.invalid_choices) == (0, 0)
