"""Whole battles of uniformly random choices."""

from mypy_extensions import i64

from engine.chance import Chance
from engine.choices import CHOICE_COUNT
from engine.state import Battle
from engine.terms import Winner


def random_choice(legal: i64, chance: Chance) -> i64:
    count: i64 = 0
    rest = legal
    while rest:
        rest &= rest - 1
        count += 1
    skip = chance.below(count)
    for choice in range(i64(CHOICE_COUNT)):
        skip -= legal >> choice & 1
        if skip < 0:
            return choice
    raise ValueError("there is no legal choice")


def play_out(battle: Battle, chance: Chance) -> i64:
    """Play to the end, and return the number of steps."""
    steps: i64 = 0
    while battle.winner == Winner.UNDECIDED:
        battle.step(random_choice(battle.legal(0), chance), random_choice(battle.legal(1), chance))
        steps += 1
    return steps
