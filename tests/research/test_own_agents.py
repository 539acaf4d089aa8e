"""The examples of docs/research.md, self-play data, and agents that users write."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

from bot.errors import ForewarnError
from bot.play.agents.registry import make_agent

PAGE = (Path(__file__).parents[2] / "docs/research.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)


@pytest.fixture
def agent_file(tmp_path):
    (tmp_path / "bot.py").write_text(next(it for it in EXAMPLES if "def decide" in it), encoding="utf-8")
    return tmp_path / "bot.py"


@pytest.mark.parametrize("number", [index for index, it in enumerate(EXAMPLES) if "print(" in it])
def test_an_example_runs_as_written(number, capsys):
    exec(EXAMPLES[number], {})
    assert capsys.readouterr().out


def test_the_example_agent_plays_in_the_arena_with_its_arguments(cli, agent_file):
    ran = cli(
        "arena",
        f"custom:{agent_file}:Attacker,switch_chance=0.1",
        "random",
        "--games",
        2,
        "--json",
        "--jobs",
        1,
    )
    assert ran.status == 0, ran.err
    assert json.loads(ran.out)["games"] == 2


@pytest.mark.parametrize(
    ("spec", "cause"),
    [
        ("custom", "custom:FILE.py:Class"),
        ("custom:{file}:Nobody", "has no attribute 'Nobody'"),
        ("custom:{file}:Attacker,speed=3", "unexpected keyword argument 'speed'"),
        ("custom:pathlib:Path", "no method decide"),
        ("custom:missing.py:Attacker", "cannot load missing.py:Attacker"),
    ],
)
def test_a_mistake_in_naming_an_agent_is_named(agent_file, spec, cause):
    with pytest.raises(ForewarnError, match=cause):
        make_agent(spec.format(file=agent_file))


def test_self_play_writes_each_decision_with_its_visits_and_result(cli, tmp_path):
    out = tmp_path / "games.npz"
    command = (
        "selfplay",
        "--games",
        2,
        "--agent",
        "forewarn:iterations=20,worlds=1",
        "--jobs",
        1,
        "--out",
        out,
    )
    assert cli(*command).status == 0
    data = np.load(out)
    rows = np.arange(len(data["choice"]))
    assert data["action_mask"][rows, data["choice"]].all()
    searched = data["visits"].sum(axis=1) > 0
    assert set(data["visits"].sum(axis=1)[searched]) == {20}
    assert (data["visits"][rows, data["choice"]] == data["visits"].max(axis=1)).all()
    for game in (0, 1):
        results = {
            side: set(data["result"][(data["game"] == game) & (data["side"] == side)]) for side in (0, 1)
        }
        assert sorted(map(tuple, results.values())) == [(-1,), (1,)]
    assert "exists already" in cli(*command).err
