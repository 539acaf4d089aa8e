import pytest

from bot.play.agents.base import Budget
from bot.play.agents.registry import make_agent

PATIENT = Budget(0.05, 120)


def member(species, move, level=100):
    return {"species": species, "moves": [move], "level": level}


@pytest.fixture
def preview(showdown, decisions):
    def first_decision(format_id, ours, theirs):
        return next(decisions(showdown.scripted(format_id, 1, [ours, theirs], [[], []], 1, views=True)))

    return first_decision


@pytest.mark.parametrize("format_id", ["gen91v1", "gen11v1"])
async def test_the_one_that_can_win_is_picked(preview, format_id):
    ours = [member("Magikarp", "splash"), member("Zapdos", "thunderbolt"), member("Abra", "teleport")]
    theirs = [member(name, "surf") for name in ("Gyarados", "Vaporeon", "Cloyster")]
    agent = make_agent("forewarn:iterations=300,worlds=3", workers=0, seed=1)
    decision = await agent.decide(*preview(format_id, ours, theirs), PATIENT)
    assert (decision.choice.command, decision.fallback, decision.error) == ("team 2", "", "")


async def test_three_that_can_fight_are_picked_from_six(preview):
    idle = [member(name, "splash", 50) for name in ("Magikarp", "Feebas", "Hoppip")]
    able = [
        member("Zapdos", "thunderbolt", 50),
        member("Garchomp", "earthquake", 50),
        member("Kyogre", "surf", 50),
    ]
    theirs = [member(name, "tackle", 50) for name in ("Arcanine", "Vaporeon", "Snorlax", "Gengar", "Scizor")]
    ours = [it for pair in zip(idle, able, strict=True) for it in pair]
    agent = make_agent("forewarn:iterations=3000,worlds=4", workers=0, seed=1)
    decision = await agent.decide(*preview("gen9bssregi", ours, theirs), PATIENT)
    assert sorted(decision.choice.picks) == [1, 3, 5]
    assert decision.candidates[0].label == decision.choice.label


async def test_no_time_at_all_still_gives_a_pick(preview):
    team = [member(name, "tackle") for name in ("Arcanine", "Vaporeon", "Snorlax")]
    observation, choices = preview("gen91v1", team, team)
    assert (
        await make_agent("forewarn", workers=0).decide(observation, choices, Budget(0, 0))
    ).choice in choices
