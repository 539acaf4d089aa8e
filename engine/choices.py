"""A player's choice is a small integer, and a set of choices is a bit mask."""

from typing import Final

# MOVE + i uses move slot i. Struggle, recharging and a locked move are slot 0, as in Showdown's request.
MOVE: Final = 0
# GIMMICK + i uses move slot i after Terastallizing or Dynamaxing.
GIMMICK: Final = 4
# MEGA + i uses it after a Mega Evolution or Ultra Burst, and Z_MOVE + i uses it as a Z-Move.
MEGA: Final = 8
Z_MOVE: Final = 12
# SWITCH + i brings in, leads with or revives `SideState.team[i]` of the position that the battle began from.
SWITCH: Final = 16
# The only choice of a side that waits for the other.
PASS: Final = 22
CHOICE_COUNT: Final = 23
# A choice fits in this many bits.
CHOICE_BITS: Final = 5


def choices_in(mask: int) -> list[int]:
    return [choice for choice in range(CHOICE_COUNT) if mask >> choice & 1]
