"""What every agent takes and gives, on a live server and in the arena alike."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bot.play.belief.observer import Observation
    from bot.play.tracker.request import Choice


@dataclass(frozen=True)
class Budget:
    """Seconds from the call: aim to think for `target`, and answer within `limit` whatever happens."""

    target: float
    limit: float


@dataclass(frozen=True)
class Candidate:
    """A choice that was weighed: its share of the visits and its mean win chance."""

    label: str
    share: float
    value: float


@dataclass(frozen=True)
class Decision:
    choice: Choice
    win_chance: float | None = None
    candidates: tuple[Candidate, ...] = ()
    # What the agent expects the foe to do.
    foe_candidates: tuple[Candidate, ...] = ()
    iterations: int = 0
    cpu_seconds: float = 0.0
    # Why this is a fallback rather than the agent's own answer; empty when it is not.
    fallback: str = ""
    # The traceback of an error that was met on the way, even if the search went on without that part.
    error: str = ""
    # What to send instead of the choice's command, where it says more: a whole team's order, not just a lead.
    command: str = ""


class Agent(ABC):
    """One agent may play several games at once."""

    @abstractmethod
    async def decide(self, observation: Observation, choices: Sequence[Choice], budget: Budget) -> Decision:
        """Pick one of `choices` without blocking the event loop."""

    async def start(self) -> None:  # noqa: B027
        """Get ready, so that the first decision is as quick as the rest."""

    async def close(self) -> None:  # noqa: B027
        """Release every process and file."""

    @property
    def worker_pids(self) -> list[int]:
        """The processes that think for it just now."""
        return []
