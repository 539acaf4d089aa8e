import itertools
from pathlib import Path

import pytest

from bot.play.agents.base import Budget
from bot.play.agents.levels import LEVELS
from bot.play.agents.registry import make_agent
from engine.formats import get_format

OURS = {"species": "Jolteon", "moves": ["thunderbolt", "tackle", "bite", "recover"], "ability": "Volt Absorb"}
GROUND = {"species": "Golem", "moves": ["tackle"], "ability": "Rock Head"}


async def test_a_beginner_takes_any_move_that_does_something_and_no_other(showdown, decisions):
    format = get_format("gen9randombattle")
    trace = showdown.scripted(format.id, 1, [[OURS, GROUND], [GROUND]], [[], []], 1, views=True)
    opening, agent = next(decisions(trace)), make_agent("level:beginner", seed=1)
    made = [await agent.decide(*opening, Budget(600, 600)) for _ in range(20)]
    assert {decision.choice.label for decision in made} == {"Tackle", "Bite"}
    assert all(decision.win_chance is not None and not decision.fallback for decision in made)


@pytest.mark.parametrize("name", ["easy", "hard"])
async def test_a_level_plays_the_same_whatever_the_time_and_the_workers(name, opening):
    async def decisions(workers, seconds):
        agent = make_agent(LEVELS[name].spec, workers, seed=3)
        made = [await agent.decide(*opening, Budget(seconds, 600)) for _ in range(5)]
        return [(it.choice, it.candidates, it.iterations) for it in made]

    hurried = await decisions(0, 0.001)
    assert hurried == await decisions(4, 500)
    assert {iterations for *_, iterations in hurried} == {LEVELS[name].iterations}


def test_the_levels_rise_and_have_the_ratings_that_the_manual_gives():
    page = (Path(__file__).parents[2] / "docs" / "strength.md").read_text(encoding="utf-8")
    assert all(f"| {level.elo} ± {level.elo_margin} |" in page for level in LEVELS.values())
    for weaker, stronger in itertools.pairwise(LEVELS.values()):
        assert weaker.elo < stronger.elo
        assert weaker.iterations <= stronger.iterations
        assert weaker.carelessness >= stronger.carelessness
