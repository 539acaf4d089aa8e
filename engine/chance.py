"""Sources of luck. No product overflows 63 bits, so compiled and interpreted runs draw the same numbers."""

from typing import Final, final

from mypy_extensions import i64

_MASK: Final = 0x7FFFFFFF
# Multiply-with-carry: this times 2**31, less one, is a safe prime, so the period is about 2**60.
_MULTIPLIER: Final = 1791397638


def _mix(value: i64) -> i64:
    for _round in range(i64(3)):
        value = ((value ^ (value >> 15)) * 0x2C1B3C6D + 0x297A2D39) & _MASK
    return value ^ (value >> 15)


class Chance:
    """Seeded real randomness."""

    def __init__(self, seed: int) -> None:
        low = _mix(seed & _MASK)
        carry = _mix(low ^ (seed >> 31 & _MASK)) % (_MULTIPLIER - 2) + 1
        # Save and restore it to replay the same luck. Only values that it has held are valid.
        self.state: i64 = carry << 31 | low

    def below(self, limit: i64) -> i64:
        """Showdown's `random(limit)`; also the index that its `sample` takes from `limit` entries."""
        state = _MULTIPLIER * (self.state & _MASK) + (self.state >> 31)
        self.state = state
        return (state & _MASK) * limit >> 31

    def odds(self, wins: i64, total: i64) -> bool:
        """Showdown's `randomChance`."""
        return self.below(total) < wins

    def tie(self) -> i64:
        """The side that goes first when speeds are equal."""
        return self.below(2)


@final
class ForcedChance(Chance):
    """Order-free luck for checks against Showdown: a draw depends only on the step and on its range."""

    def __init__(self, seed: int) -> None:
        super().__init__(seed)
        self._seed: i64 = _mix(seed & _MASK)
        self._base: i64 = _mix(self._seed)

    def begin_step(self, step: i64) -> None:
        self._base = _mix((self._seed + step) & _MASK)

    def _draw(self, key: i64) -> i64:
        return _mix((self._base + key * 7919) & _MASK)

    def below(self, limit: i64) -> i64:
        return self._draw(limit) % limit

    def odds(self, wins: i64, total: i64) -> bool:
        return self._draw(1000 + 1009 * wins + total) % total < wins

    def tie(self) -> i64:
        return self._draw(0) & 1
