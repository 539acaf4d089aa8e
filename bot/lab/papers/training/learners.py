"""The agents that can be trained, and the teams of their papers."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from bot.errors import ForewarnError
from bot.lab.papers.agents import linear, q_learning
from bot.lab.papers.training.games import TrainingPlan
from bot.lab.papers.training.linear import train_linear
from bot.lab.papers.training.q_learning import train_q_learning
from bot.play.agents.registry import parse_spec
from sets_db.teams import Team, load_teams

_TEAMS = Path(__file__).with_name("teams")


def paper_team(format_id: str) -> tuple[Team, ...]:
    """Norström's team for gen1ou, the hybrid report's for gen8ou, and otherwise the built-in teams."""
    path = _TEAMS / f"{format_id}.txt"
    return tuple(load_teams(path if path.exists() else None, format_id))


@dataclass(frozen=True)
class Learner:
    kind: str
    format_id: str
    # Whom the learning curve is measured against.
    foe: str
    train: Callable[[TrainingPlan], dict[str, Any]]


def learner_for(spec: str) -> Learner:
    options = parse_spec(spec)
    if not isinstance(options, linear.LinearOptions | q_learning.QLearningOptions):
        learners = "forewarn, linear, q-learning or q-learning:observe=full"
        raise ForewarnError(f"{spec} does not learn; train {learners}")
    if unused := sorted(options.model_fields_set - {"observe"}):
        raise ForewarnError(f"the parameter {unused[0]} has no bearing on training; leave it out")
    if isinstance(options, linear.LinearOptions):
        return Learner(linear.KIND, "gen1ou", "random-moves", train_linear)
    train = partial(train_q_learning, detail=options.observe)
    return Learner(q_learning.kind_of(options.observe), "gen8ou", "max-damage-plan", train)
