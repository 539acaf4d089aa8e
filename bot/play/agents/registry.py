"""Agents by name: `forewarn`, or `forewarn:worlds=8,iterations=5000` with parameters."""

import difflib
from dataclasses import dataclass
from importlib import import_module

from pydantic import ValidationError

from bot.errors import ForewarnError
from bot.play.agents.base import Agent
from bot.play.agents.options import Options


@dataclass(frozen=True)
class AgentEntry:
    # "module:class" of the agent's `Options`, imported on first use.
    options: str
    summary: str


AGENTS = {
    "forewarn": AgentEntry("bot.play.agents.forewarn:ForewarnOptions", "Tree search over sampled worlds."),
    "level": AgentEntry(
        "bot.play.agents.levels:LevelOptions",
        "A fixed strength: level:beginner, easy, medium, hard or expert.",
    ),
    "custom": AgentEntry("bot.play.agents.custom:CustomOptions", "Your own: custom:FILE.py:Class,key=value."),
    "random": AgentEntry("bot.play.agents.random_choice:RandomOptions", "Any legal choice."),
    "random-moves": AgentEntry(
        "bot.lab.papers.agents.baselines:RandomMovesOptions",
        "Any move; it switches only when forced (Norström).",
    ),
    "sequence": AgentEntry(
        "bot.lab.papers.agents.baselines:SequenceOptions", "A fixed list of choices (Norström)."
    ),
    "linear": AgentEntry(
        "bot.lab.papers.agents.linear:LinearOptions", "Linear action values, trained by self-play (Norström)."
    ),
    "monte-carlo": AgentEntry(
        "bot.lab.papers.agents.monte_carlo:MonteCarloOptions",
        "Flat Monte Carlo with random playouts (Norström).",
    ),
    "mcts": AgentEntry(
        "bot.lab.papers.agents.monte_carlo:MctsOptions",
        "Tree search with softmax and epsilon selection (Norström).",
    ),
    "max-damage": AgentEntry(
        "bot.lab.papers.agents.max_damage:MaxDamageOptions",
        "The move with the highest power (hybrid report).",
    ),
    "max-damage-plan": AgentEntry(
        "bot.lab.papers.agents.max_damage:MaxDamagePlanOptions",
        "Highest power with STAB, types and switching (hybrid report).",
    ),
    "q-learning": AgentEntry(
        "bot.lab.papers.agents.q_learning:QLearningOptions", "Tabular Q-learning (hybrid report)."
    ),
    "bfs-plan": AgentEntry(
        "bot.lab.papers.agents.bfs_plan:BfsPlanOptions", "A plan from breadth-first search (hybrid report)."
    ),
    "hybrid": AgentEntry(
        "bot.lab.papers.agents.bfs_plan:HybridOptions", "Q-learning at first, then bfs-plan (hybrid report)."
    ),
    "donner": AgentEntry(
        "bot.lab.papers.agents.donner:DonnerOptions", "The hardest hit, with checks and counters (Schubert)."
    ),
    "gewitter": AgentEntry(
        "bot.lab.papers.agents.gewitter:GewitterOptions",
        "Rules to discover the foe's team, then a match plan (Schubert).",
    ),
    "expectiminimax": AgentEntry(
        "bot.lab.papers.agents.expectiminimax:ExpectiminimaxOptions",
        "Expectiminimax, two turns deep (Schubert).",
    ),
    "talon": AgentEntry(
        "bot.lab.papers.agents.talon:TalonOptions",
        "Search over teams weighted by the foe's past choices (Kutz).",
    ),
    "uct": AgentEntry(
        "bot.lab.papers.agents.uct:UctOptions",
        "UCT with chance nodes and a kept tree (Uhlenkamp and Chenhall).",
    ),
}


def make_agent(spec: str, workers: int | None = None, seed: int | None = None) -> Agent:
    """Build the agent that `spec` names. No process starts until it is started or asked to decide.

    `workers` is the number of search processes: None for one a core, 0 to think in the calling process.
    """
    if workers is not None and workers < 0:
        raise ForewarnError(f"the number of workers cannot be negative ({workers})")
    return parse_spec(spec).build(workers, seed)


def parse_spec(spec: str) -> Options:
    """Check a spec without building its agent."""
    name, _, parameters = (part.strip() for part in spec.partition(":"))
    entry = AGENTS.get(name.lower())
    if entry is None:
        raise ForewarnError(f"unknown agent {name!r}; {_hint(name, list(AGENTS))}")
    module, attribute = entry.options.split(":")
    options: type[Options] = getattr(import_module(module), attribute)
    values = _split_parameters(name, parameters, options.positional)
    known = list(options.model_fields)
    for key in values:
        if key not in known and options.model_config.get("extra") != "allow":
            hint = _hint(key, known) if known else "it takes none"
            raise ForewarnError(f"agent {name} has no parameter {key!r}; {hint}")
    try:
        return options.model_validate(values)
    except ValidationError as error:
        fault = error.errors()[0]
        cause = fault["msg"].removeprefix("Value error, ")
        raise ForewarnError(f"agent {name}: {fault['loc'][0]}={fault['input']}: {cause}") from None


def _split_parameters(name: str, text: str, positional: str) -> dict[str, str]:
    values: dict[str, str] = {}
    for pair in filter(str.strip, text.split(",")):
        key, equals, value = (part.strip() for part in pair.partition("="))
        if not equals:
            key, value = positional, key
        if not key or not value:
            raise ForewarnError(f"agent {name}: write a parameter as key=value, not {pair.strip()!r}")
        if key in values:
            raise ForewarnError(f"agent {name}: {key} is given twice")
        values[key] = value
    return values


def _hint(word: str, known: list[str]) -> str:
    near = difflib.get_close_matches(word.lower(), known, n=1)
    return f"did you mean {near[0]}?" if near else f"choose from {', '.join(known)}"
