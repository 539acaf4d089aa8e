"""`forewarn stdio`, under our referee and on streams that the Arena might send."""

import io
import json
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from bot.client.stdio.lines import LineReader
from bot.client.stdio.player import Setup, StdioPlayer
from bot.client.stdio.protocol import clock_line, policy_keys, read_clock
from bot.errors import ForewarnError
from bot.play.agents.base import Decision
from bot.play.agents.random_choice import RandomAgent
from bot.play.agents.registry import make_agent
from bot.play.tracker.request import legal_choices, parse_request
from engine.formats import UnsupportedFormatError, get_format
from sets_db.teams import load_teams
from tests.formats import MAIN_FORMATS

TEAM = "Jolteon||leftovers|voltabsorb|thunderbolt,tackle|Timid|,,,252,4,252|M||||]Golem||||tackle|||||||"
OURS = [
    {"species": "Jolteon", "moves": ["thunderbolt", "tackle"], "ability": "Volt Absorb"},
    {"species": "Golem", "moves": ["tackle"], "ability": "Sturdy"},
]
THEIRS = [{"species": "Gyarados", "moves": ["splash"], "ability": "Moxie"}]
REFUSAL = "|error|[Invalid choice] Can't move"


class Recorder(RandomAgent):
    def __init__(self):
        self.asked = []

    async def decide(self, observation, choices, budget):
        self.asked.append((observation, budget))
        return Decision(choices[0])


@pytest.fixture(scope="module")
def opening(showdown):
    """What p1 is sent up to its first move, in a format without team preview."""
    view = showdown.scripted("gen1ou", 1, [OURS, THEIRS], [[], []], 1, views=True).steps[0].views[0]
    request = "|request|" + view.request.removeprefix("|request|")
    return ["|init|battle", "|tier|[Gen 1] OU", *view.lines, request, clock_line(42.5)]


async def answers(lines, agent=None, **setup):
    written, stream = [], io.BytesIO("\r\n".join(lines).encode())
    await StdioPlayer(agent or Recorder(), Setup(100, **setup), LineReader(stream), written.append).run()
    return "\n".join(written).splitlines()


def test_it_plays_a_series_inside_the_limits():
    command = sys.executable, "-m", "forewarn", "stdio", "--workers", "1", "--agent", "forewarn:iterations=30"
    flags = "--format", "gen9ou", "--games", 2, "--series", 2, "--jobs", 1, "--json"
    arena = *command[:3], "arena", f"stdio:Forewarn={shlex.join(command)}", "random", *map(str, flags)
    ran = subprocess.run(arena, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    summary = json.loads(ran.stdout)
    assert (ran.returncode, summary["games"], summary["invalid_choices"], summary["referee"]) == (
        0,
        2,
        0,
        "showdown",
    )
    assert ran.stderr.count("prepared") == 1
    assert ran.stderr.count("fallbacks=0 late_decisions=0 invalid_choices=0 search_errors=0") == 2


@pytest.mark.parametrize("format_id", [*MAIN_FORMATS, "gen3randombattle"])
def test_the_policy_names_the_choices_that_the_tracker_finds_legal(format_id, showdown):
    texts = [
        view.request for step in showdown.battle(format_id, 2, 0, views=True).steps for view in step.views
    ]
    requests = [(text.removeprefix("|request|"), parse_request(text)) for text in texts]
    assert len(requests) > 20
    for text, request in requests:
        if request:
            choices = legal_choices(request, get_format(format_id))
            assert policy_keys(json.loads(text)) == [choice.command for choice in choices]


async def test_an_answer_is_a_policy_and_a_choice_within_the_clock(opening):
    agent = Recorder()
    ready, policy, choice = await answers([f"|utm|{TEAM}", *opening], agent)
    assert (ready, json.loads(policy), choice) == (
        "/ready",
        {"move 1": 1, "move 2": 0, "switch 2": 0},
        "move 1",
    )
    ((_, budget),) = agent.asked
    assert budget.target == 4.25
    assert budget.target < budget.limit < 42.5
    assert read_clock("|inactive|Time left: 150 sec this turn | 150 sec total") == 150


@pytest.mark.parametrize("repeated", [True, False])
async def test_a_refused_choice_is_not_made_again(opening, repeated):
    refusal = [REFUSAL, *opening[-2:]] if repeated else [REFUSAL]
    said = await answers([*opening, *refusal, *refusal, "|turn|2", *opening[-2:]])
    assert said[2::2] == ["move 1", "move 2", "switch 2", "move 1"]
    assert all(len(json.loads(policy)) == 3 for policy in said[1::2])


async def test_each_game_of_a_series_starts_afresh_with_its_assigned_team(opening):
    agent, team = Recorder(), load_teams(None, "gen1ou")[0].packed
    said = await answers([*opening, "|win|Bot A", *opening], agent, own_team=team)
    assert said[0] == f"/utm {team}"
    assert [observation.game_id for observation, _ in agent.asked] == ["game-1", "game-2"]


@pytest.mark.parametrize(
    ("known", "unknown"),
    [
        ("Gyarados", "Newcomer"),
        ("Jolteon", "Newcomer"),
        ("tackle", "newmove"),
        ('"stats"', '"figures"'),
        ("|turn|1", "|newline|p2a: Gyarados|x\n|move|p2a: Gyarados|New Move\nplain text\n|\n|turn|1"),
    ],
)
async def test_an_unknown_name_or_line_does_not_stop_it(opening, known, unknown):
    text = "\n".join([f"|utm|{TEAM}", *opening])
    assert known in text
    agent = make_agent("forewarn:iterations=20,worlds=1", workers=0, seed=1)
    _, policy, choice = await answers(text.replace(known, unknown).split("\n"), agent)
    assert json.loads(policy) == {key: int(key == choice) for key in ("move 1", "move 2", "switch 2")}
    assert json.loads(policy)[choice] == 1


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("[Gen 1] OU", "[Gen 3] Doubles OU", "unsupported format"),
        ("|tier|", "|", "--format"),
        ('"side"', '"x"', "request"),
    ],
)
async def test_a_battle_that_it_cannot_play_is_named(opening, old, new, cause):
    with pytest.raises((ForewarnError, UnsupportedFormatError), match=cause):
        await answers([line.replace(old, new) for line in opening])


@pytest.mark.parametrize(("subfolder", "damaged"), [("", False), ("stats", False), ("", True)])
async def test_the_arenas_statistics_shape_its_beliefs(opening, tmp_path, subfolder, damaged):
    moves = dict.fromkeys(["Bite", "Leer", "Dragon Rage", "Skull Bash"], 1)
    row = {
        "usage": {"weighted": 0.9},
        "count": 5000,
        "weight": None,
        "abilities": {"No Ability": 1},
        "moves": moves,
    }
    text = json.dumps({"battles": 3000, "pokemon": {"Gyarados": row}})
    (tmp_path / subfolder).mkdir(exist_ok=True)
    (tmp_path / subfolder / "gen1ou.json").write_text(text[:-9] if damaged else text)
    agent = Recorder()
    await answers(opening, agent, statistics=tmp_path)
    (foe,) = agent.asked[0][0].beliefs.pokemon
    assert (foe.moves.get("Skull Bash", 0) > 0.8) == (not damaged)
