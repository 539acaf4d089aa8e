"""Games between policies, straight on the engine, and the learning curve that they measure."""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from bot.lab.papers.agents.worlds import AnyGame, Policy
from engine.build import new_battle, with_picks
from engine.chance import Chance
from engine.state import Battle
from engine.terms import Winner
from sets_db.teams import Team

_CHECKPOINTS = 20


def play(
    game: AnyGame, first: Policy[AnyGame], second: Policy[AnyGame], rng: random.Random, last_turn: int
) -> int:
    """The winner, which is undecided if the game outlasts `last_turn`. A forced choice asks no policy."""
    while game.winner == Winner.UNDECIDED and game.turn <= last_turn:
        one, other = game.legal(0), game.legal(1)
        game.step(
            first(game, 0, one, rng) if one & one - 1 else one.bit_length() - 1,
            second(game, 1, other, rng) if other & other - 1 else other.bit_length() - 1,
        )
    return game.winner


def battle_generator(format_id: str, teams: Sequence[Team]) -> Callable[[random.Random], Battle]:
    """Makes new battles between any two of the teams. Where the format picks, the picks are random."""

    def deal(rng: random.Random) -> Battle:
        first, second = rng.choices(teams, k=2)
        battle = new_battle(format_id, first.sets, second.sets, Chance(rng.getrandbits(62)))
        if size := battle.rules.format.picked_size:
            ours, theirs = (rng.sample(range(len(it.sets)), size) for it in (first, second))
            return with_picks(battle, ours, theirs)
        return battle

    return deal


class CurvePoint(NamedTuple):
    """After so many games of training, the share of the test games that were won."""

    games: int
    win_rate: float


@dataclass(frozen=True)
class TrainingPlan:
    """What to train on, and for how long."""

    deal: Callable[[random.Random], Battle]
    games: int
    test_games: int
    rng: random.Random
    on_point: Callable[[CurvePoint], None]

    def stages(self) -> list[tuple[int, int]]:
        """For each point of the curve: the games to play before it, and the games played by then."""
        ends = sorted({-(-self.games * part // _CHECKPOINTS) for part in range(1, _CHECKPOINTS + 1)})
        return [(end - start, end) for start, end in zip([0, *ends], ends, strict=False)]

    def measure(self, played: int, policy: Policy[Battle], foe: Policy[Battle], last_turn: int) -> CurvePoint:
        games = range(self.test_games)
        wins = sum(play(self.deal(self.rng), policy, foe, self.rng, last_turn) == 0 for _ in games)
        point = CurvePoint(played, wins / self.test_games)
        self.on_point(point)
        return point
