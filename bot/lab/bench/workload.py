"""What is measured: battles between teams from Showdown's generator, and positions from those battles."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bot.client.local.bridge import Bridge
from engine.build import new_battle
from engine.chance import Chance
from engine.describe import describe
from engine.position import Position
from engine.search.hand import HandEvaluator
from engine.search.mcts import Search
from engine.sets import set_from_showdown
from engine.state import Battle

SCRIPT = Path(__file__).with_name("showdown.js")
FORMAT = "gen9randombattle"
_PAIRS = 16
_POSITIONS = 8
# Position i comes this many steps times i into its battle, played by a short search.
_STEPS_APART = 3
_ITERATIONS_TO_GET_THERE = 20
# Near a battle's end the tree is soon whole, and walking it again is tens of times faster than searching.
_FEWEST_STANDING = 3


@dataclass(frozen=True)
class Workload:
    seed: int
    # Pairs of teams, in Showdown's shape.
    pairs: Sequence[Sequence[Sequence[dict[str, Any]]]]

    def battles(self) -> list[Battle]:
        chance = Chance(self.seed)
        teams = [[[set_from_showdown(raw) for raw in team] for team in pair] for pair in self.pairs]
        return [new_battle(FORMAT, first, second, chance) for first, second in teams]

    def positions(self) -> list[Position]:
        """From the first turn to the middle game, each at the start of a turn."""
        search = Search()
        battles = self.battles()[:_POSITIONS]
        return [self._advance(search, battle, _STEPS_APART * place) for place, battle in enumerate(battles)]

    def _advance(self, search: Search, battle: Battle, steps: int) -> Position:
        position = describe(battle)
        evaluator = HandEvaluator(battle)
        for step in range(steps):
            search.begin([battle], [evaluator], self.seed + step)
            search.run(_ITERATIONS_TO_GET_THERE)
            first, second = (visits.index(max(visits)) for visits in (search.visits(0), search.visits(1)))
            battle.step(first, second)
            if min(int(battle.side(side).standing).bit_count() for side in (0, 1)) < _FEWEST_STANDING:
                break
            if not (battle.first.must_switch or battle.second.must_switch):
                position = describe(battle)
        return position


def draw_workload(showdown: Bridge, seed: int) -> Workload:
    teams = showdown.call({"op": "teams", "format": FORMAT, "seed": seed, "count": 2 * _PAIRS})
    return Workload(seed, list(zip(teams[::2], teams[1::2], strict=True)))
