"""A paired match between two search settings: each pair has the same teams, with the sides swapped."""

import random
import statistics
from collections.abc import Sequence
from typing import NamedTuple

from bot.lab.training.perfect_information import (
    MOST_STEPS,
    Player,
    SearchSettings,
    draw_battle,
    first_side_score,
)
from engine.terms import Winner


class Pair(NamedTuple):
    """The first player's mean score, as played and with the measured luck taken off."""

    score: float
    skill: float


class Estimate(NamedTuple):
    mean: float
    # Half the width of the 95% interval.
    margin: float

    def __str__(self) -> str:
        return f"{self.mean:.1%} ± {self.margin:.1%}"


def estimate(scores: Sequence[float]) -> Estimate:
    spread = statistics.stdev(scores) if len(scores) > 1 else 0.5
    return Estimate(statistics.fmean(scores), 1.96 * spread / len(scores) ** 0.5)


def play_pairs(
    format_id: str, seeds: Sequence[int], first: SearchSettings, second: SearchSettings
) -> list[Pair]:
    """The first player measures the luck."""
    one, other = Player(first), Player(second)
    pairs = []
    for seed in seeds:
        score, luck = _play(format_id, seed, (one, other), one)
        foe_score, foe_luck = _play(format_id, seed, (other, one), one)
        mean = (score + 1 - foe_score) / 2
        pairs.append(Pair(mean, mean - (luck - foe_luck) / 2))
    return pairs


def _play(
    format_id: str, seed: int, players: tuple[Player, Player], luck_meter: Player
) -> tuple[float, float]:
    battle, rng, luck = draw_battle(format_id, seed), random.Random(seed), 0.0
    for player in players:
        player.start_game(battle)
    for _ in range(MOST_STEPS):
        choices = []
        for side, player in enumerate(players):
            legal, search_seed = int(battle.legal(side)), rng.getrandbits(60)
            if legal.bit_count() > 1:
                player.think(battle, search_seed)
            choices.append(player.most_visited(side) if legal.bit_count() > 1 else legal.bit_length() - 1)
        luck += luck_meter.step(battle, choices, rng)
        if battle.winner != Winner.UNDECIDED:
            break
    return first_side_score(battle), luck
