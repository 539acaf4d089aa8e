import pytest

from bot.play.agents.base import Budget
from bot.play.agents.registry import make_agent


@pytest.fixture(scope="package")
def scripted(showdown, decisions):
    """The decisions of a battle on Showdown. A Pokémon is written "Species Level Ability move move..."."""

    def member(text):
        species, level, ability, *moves = text.split()
        return {"species": species, "level": int(level), "ability": ability, "moves": moves}

    def play(ours, theirs, scripts=((), ()), format_id="gen8randombattle"):
        teams = [list(map(member, team)) for team in (ours, theirs)]
        return decisions(showdown.scripted(format_id, 1, teams, scripts, len(scripts[0]) or 1, views=True))

    return play


@pytest.fixture(scope="package")
def decide():
    """Asks an agent, or a new one from a spec, with all the time that it wants."""

    async def ask(agent, decision):
        agent = make_agent(agent, workers=0, seed=1) if isinstance(agent, str) else agent
        return await agent.decide(*decision, Budget(600, 600))

    return ask
