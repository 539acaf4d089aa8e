"""Whole battles of uniformly random choices."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from engine.chance import Chance
from engine.choices import choices_in
from engine.state import Battle
from engine.terms import Winner

# By a byte of a mask: how many choices it holds, and which they are, four bits each. A loop over the bits
# would be mispredicted twice a choice.
_COUNTS: Final = vec[i64]([len(choices_in(byte)) for byte in range(256)])
_LISTS: Final = vec[i64](
    [sum([choice << 4 * place for place, choice in enumerate(choices_in(byte))]) for byte in range(256)]
)


def random_choice(legal: i64, chance: Chance) -> i64:
    if not legal:
        raise ValueError("there is no legal choice")
    byte = legal & 255
    first: i64 = 0
    left = chance.below(_COUNTS[byte] + _COUNTS[legal >> 8 & 255] + _COUNTS[legal >> 16])
    while left >= _COUNTS[byte]:
        left -= _COUNTS[byte]
        first += 8
        byte = legal >> first & 255
    return first + (_LISTS[byte] >> 4 * left & 7)


def play_out(battle: Battle, chance: Chance) -> i64:
    """Play to the end, and return the number of steps."""
    steps: i64 = 0
    while battle.winner == Winner.UNDECIDED:
        battle.step(random_choice(battle.legal(0), chance), random_choice(battle.legal(1), chance))
        steps += 1
    return steps
