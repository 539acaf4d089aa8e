import pytest

from bot.errors import ForewarnError
from bot.play.agents.base import Budget
from bot.play.agents.registry import AGENTS, make_agent, parse_spec


@pytest.mark.parametrize("name", sorted(set(AGENTS) - {"custom"}))
def test_making_an_agent_starts_no_process(name):
    assert make_agent(name).worker_pids == []


def test_parameters_are_read_whatever_the_spacing_and_case():
    options = parse_spec(" Forewarn: worlds = 3 ,iterations=50,")
    assert (options.worlds, options.iterations) == (3, 50)


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("forwarn", "did you mean forewarn"),
        ("", "choose from forewarn, level"),
        ("forewarn:world=2", "did you mean worlds"),
        ("random:depth=2", "it takes none"),
        ("level:trivial", "choose from beginner, easy"),
        ("forewarn:worlds", "key=value"),
        ("forewarn:worlds=many", "worlds=many.*integer"),
        ("forewarn:worlds=0", "worlds=0.*greater than"),
        ("forewarn:worlds=1,worlds=2", "twice"),
    ],
)
def test_a_bad_spec_names_its_fault(spec, message):
    with pytest.raises(ForewarnError, match=message):
        make_agent(spec)


def test_workers_cannot_be_negative():
    with pytest.raises(ForewarnError, match="negative"):
        make_agent("forewarn", workers=-1)


async def test_the_random_agent_takes_every_choice_and_follows_its_seed(opening):
    async def picks():
        agent = make_agent("random", seed=4)
        return [(await agent.decide(*opening, Budget(1, 1))).choice for _ in range(100)]

    first = await picks()
    assert first == await picks()
    assert set(first) == set(opening[1])
