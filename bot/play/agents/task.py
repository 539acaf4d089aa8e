"""One worker's share of a decision: what it is sent and what it reports."""

from dataclasses import dataclass, field

from engine.choices import CHOICE_COUNT
from engine.position import Position


@dataclass(frozen=True)
class Task:
    # We are side 0 of each.
    worlds: list[Position]
    # The mask of the choices that the request allows.
    allowed: int
    seed: int
    # Stop after this many; 0 to go on for as long as time is given.
    iterations: int = 0
    # "on", "off" or a file: see `choose_network`.
    network: str = "off"


@dataclass(frozen=True)
class Tally:
    """For each choice code: its visits, and the sum of the chooser's win chance over them."""

    visits: list[int] = field(default_factory=lambda: [0] * CHOICE_COUNT)
    wins: list[float] = field(default_factory=lambda: [0.0] * CHOICE_COUNT)


@dataclass(frozen=True)
class Report:
    """All that the search of one task has found so far."""

    own: Tally
    # By the index of the world, since a code means a different move in each.
    foe: dict[int, Tally]
    iterations: int
    cpu_seconds: float
    # More time would add nothing.
    finished: bool
    # The traceback of the first error in the engine, if there was one.
    fault: str = ""


Result = tuple[Task, Report]
