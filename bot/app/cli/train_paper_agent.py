"""`forewarn train`, for the papers' agents."""

import json
import random
import sys
from pathlib import Path

from bot.app.cli.notices import warn_if_slow
from bot.errors import ForewarnError
from bot.lab.arena.reports import check_writable
from bot.lab.arena.teams import legal_teams
from bot.lab.papers.agents.models import Model, save_model
from bot.lab.papers.training.games import CurvePoint, TrainingPlan, battle_generator
from bot.lab.papers.training.learners import learner_for, paper_team
from engine.formats import get_format

_BAR_WIDTH = 40


def train_paper_agent(
    agent: str,
    games: int,
    test_games: int,
    format_name: str | None,
    team: Path | None,
    seed: int,
    out: Path | None,
    as_json: bool,
) -> None:
    learner = learner_for(agent)
    format = get_format(format_name or learner.format_id)
    if format.random_teams:
        raise ForewarnError(
            f"{agent} learns about particular teams, and {format.id} deals new ones for each game; "
            f"train it in a format such as {learner.format_id}"
        )
    path = out or Path(f"{learner.kind}.json.gz")
    if not out and path.exists():
        raise ForewarnError(f"{path} exists; name it with --out to replace it")
    check_writable(path)
    teams = legal_teams(team, format) if team else paper_team(format.id)
    warn_if_slow()
    curve: list[CurvePoint] = []
    screen = sys.stderr if as_json else sys.stdout

    def show(point: CurvePoint) -> None:
        curve.append(point)
        bar = "#" * round(point.win_rate * _BAR_WIDTH)
        print(f"{point.games:>9,}  {point.win_rate:6.1%}  {bar}".rstrip(), file=screen, flush=True)

    print(f"{'Games':>9}  Won, of {test_games:,} against {learner.foe}", file=screen, flush=True)
    table = learner.train(
        TrainingPlan(battle_generator(format.id, teams), games, test_games, random.Random(seed), show)
    )
    training = {"format": format.id, "games": games, "test_games": test_games, "seed": seed}
    training |= {"foe": learner.foe, "curve": [point._asdict() for point in curve]}
    save_model(Model(learner.kind, table, training), path)
    if as_json:
        print(json.dumps({**training, "model": str(path)}))
    else:
        print(f"Wrote {path}. Play it as {agent}{',' if ':' in agent else ':'}model={path}")
