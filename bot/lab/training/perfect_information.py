"""Games on our engine with nothing hidden, which is the cheapest way to fit and compare evaluations."""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from bot.lab.arena.dealing import deal_team
from bot.play.network.network import Network
from bot.play.network.predictor import evaluators_for
from engine.build import new_battle, with_picks
from engine.chance import Chance
from engine.search.mcts import Search
from engine.state import Battle
from engine.terms import Winner

# Two walls can outlast any patience. Such a game counts as a tie.
MOST_STEPS = 250
_LUCK_SAMPLES = 8


def draw_battle(format_id: str, seed: int) -> Battle:
    teams = [deal_team(format_id, 2 * seed + side, tier_seed=seed) for side in (0, 1)]
    battle = new_battle(format_id, teams[0], teams[1], Chance(seed))
    # The teams are drawn at random, so their first members are as good a pick as any.
    picks = range(battle.rules.format.picked_size)
    return with_picks(battle, picks, picks) if picks else battle


def first_side_score(battle: Battle) -> float:
    return 0.5 if battle.winner in (Winner.TIE, Winner.UNDECIDED) else float(battle.winner == 0)


@dataclass(frozen=True)
class SearchSettings:
    """A way of searching. Without a network it evaluates by hand."""

    network: Network | None
    iterations: int
    # Attributes of `Search` to change.
    constants: dict[str, float] = field(default_factory=dict)


class Player:
    """It can play either side, or both, of one game at a time."""

    def __init__(self, settings: SearchSettings) -> None:
        self._settings = settings
        self.search = Search()
        for name, value in settings.constants.items():
            setattr(self.search, name, value)

    def start_game(self, battle: Battle) -> None:
        (self.evaluator,) = evaluators_for([battle], self._settings.network)
        self._outcomes = [battle.clone() for _ in range(_LUCK_SAMPLES - 1)]

    def think(self, battle: Battle, seed: int) -> None:
        self.search.begin([battle], [self.evaluator], seed)
        self.search.run(self._settings.iterations)
        self.search.finish()

    def most_visited(self, side: int) -> int:
        tallies = list(zip(self.search.visits(side), self.search.wins(side), strict=True))
        return tallies.index(max(tallies))

    def step(
        self,
        battle: Battle,
        choices: Sequence[int],
        rng: random.Random,
        play: Callable[[int, int], None] | None = None,
    ) -> float:
        """Play the choices, and return side 0's luck: how far the outcome beats the mean of several draws.

        Its mean is zero however wrong the evaluation is, so taking it off a result removes only noise.
        `play` stands in for the battle's own step.
        """
        chance = Chance(rng.getrandbits(60))
        for outcome in self._outcomes:
            outcome.copy_from(battle)
            outcome.chance = chance
            outcome.step(choices[0], choices[1])
        (play or battle.step)(choices[0], choices[1])
        values = self._values([battle, *self._outcomes])
        return values[0] - sum(values) / len(values)

    def _values(self, battles: Sequence[Battle]) -> list[float]:
        going = [battle for battle in battles if battle.winner == Winner.UNDECIDED]
        queue = self.evaluator.queue
        if queue is None or not going:
            chances = map(self.evaluator.win_chance, going)
        else:
            for battle in going:
                self.evaluator.write(battle, queue.leaves)
            chances = map(float, queue.take_win_chances())
        return [next(chances) if it.winner == Winner.UNDECIDED else first_side_score(it) for it in battles]
