"""What the search asks about a state: one at a time by hand, or in batches of a network."""

from typing import Final, Protocol, final

from librt.vecs import vec
from mypy_extensions import i64

from engine.choices import CHOICE_COUNT
from engine.search.batch import TRAITS, Batch
from engine.state import Battle

LEAVES_PER_BATCH: Final = 64
_NODES_PER_BATCH: Final = 32


class Predictor(Protocol):
    """A network at work on one roster."""

    def win_chances(self, batch: Batch, roster: list[list[str]]) -> list[float]:
        """Side 0's, for each state."""

    def action_weights(self, batch: Batch, roster: list[list[str]]) -> list[float]:
        """Positive, by state, then side, then action."""


@final
class InferenceQueue:
    """The states that wait for a network's word. The worlds of one search share it."""

    def __init__(self, predictor: Predictor, prior_weights: dict[str, float]) -> None:
        self.predictor = predictor
        # For the quick priors of nodes that the network has not seen.
        self.prior_weights = prior_weights
        self.roster = [[""] * TRAITS]
        self.leaves = Batch(LEAVES_PER_BATCH, False)
        self.nodes = Batch(_NODES_PER_BATCH, True)

    def take_win_chances(self) -> list[float]:
        chances = self.predictor.win_chances(self.leaves, self.roster)
        self.leaves.count = 0
        return chances

    def take_action_weights(self) -> list[float]:
        weights = self.predictor.action_weights(self.nodes, self.roster)
        self.nodes.count = 0
        return weights


class Evaluator:
    """One serves one world, so it may keep what it learns of those teams. It never changes a battle."""

    def __init__(self, queue: InferenceQueue | None = None) -> None:
        self.queue = queue

    def win_chance(self, battle: Battle) -> float:
        """Side 0's chance, in a battle that is not over."""
        raise NotImplementedError

    def weigh_choices(self, battle: Battle, first: vec[float], second: vec[float]) -> None:
        """Give each side's legal choices a positive weight, by code. The search scales them to priors."""
        for choice in range(i64(CHOICE_COUNT)):
            first[choice] = second[choice] = 1.0

    def write(self, battle: Battle, batch: Batch) -> None:
        """Add a state that is not over to a batch with room for it. Only called if there is a queue."""
        raise NotImplementedError
