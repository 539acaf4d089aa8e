"""What the search asks about a state. A network can answer in place of the hand-written evaluation."""

from librt.vecs import vec
from mypy_extensions import i64

from engine.choices import CHOICE_COUNT
from engine.state import Battle


class Evaluator:
    """One serves one world, so it may keep what it learns of those teams. It never changes a battle."""

    def win_chance(self, battle: Battle) -> float:
        """Side 0's chance, in a battle that is not over."""
        raise NotImplementedError

    def weigh_choices(self, battle: Battle, first: vec[float], second: vec[float]) -> None:
        """Give each side's legal choices a positive weight, by code. The search scales them to priors."""
        for choice in range(i64(CHOICE_COUNT)):
            first[choice] = second[choice] = 1.0
