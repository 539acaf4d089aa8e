"""Drawing the members of a team that have not been seen yet."""

import math
import random
from bisect import bisect
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from typing import Final

from engine.dex import Dex, SpeciesData
from sets_db.table import Entry

_TRIES: Final = 200
# Each limit has a counter of this many bits within one integer, so that one addition tests them all.
_BITS: Final = 5
_OVERFLOW: Final = 1 << (_BITS - 1)
_GEN1_COMMON_ATTACKS: Final = ("Electric", "Psychic", "Water", "Ice", "Ground", "Fire")


def generator_limits(dex: Dex, species: SpeciesData, level: int) -> dict[str, int]:
    """Each group that a species counts towards, and how many of that group the generator allows on a team."""
    limits = dict.fromkeys(species.types, 2)
    if level == 100:
        limits["level 100"] = 1
    if dex.gen == 1:
        for attack in _GEN1_COMMON_ATTACKS:
            if math.prod(dex.type_chart[attack][own] for own in species.types) > 1:
                limits[f"weak to {attack}"] = 2
        return limits
    # From gen 2 on the generator takes an immunity for a neutral match-up.
    factors = {
        attack: math.prod(row[own] or 1 for own in species.types) for attack, row in dex.type_chart.items()
    }
    limits.update({f"weak to {attack}": 3 for attack, factor in factors.items() if factor > 1})
    limits.update({f"doubly weak to {attack}": 1 for attack, factor in factors.items() if factor > 2})
    if factors["Ice"] > 1 or ("Water" in species.types and factors["Ice"] > 0.25):
        limits["weak to Freeze-Dry"] = 4
    return limits


class GeneratedTeammates:
    """Draws as the random-battle generator does: from its pool, passing over what its limits forbid."""

    def __init__(self, dex: Dex, entries: dict[str, Entry], levels: dict[str, int]) -> None:
        self._dex = dex
        self._keys = list(entries)
        self._cumulative = list(accumulate(entry.draw for entry in entries.values()))
        self._never_with = {key: entry.never_with for key, entry in entries.items()}
        self._base = {key: dex.species(key).base_species for key in entries}
        self._steps: dict[str, int] = {}
        self._empty = self._overflows = 0
        shifts: dict[str, int] = {}
        for key in entries:
            self._steps[key] = 0
            for group, limit in generator_limits(dex, dex.species(key), levels[key]).items():
                if group not in shifts:
                    shifts[group] = _BITS * len(shifts)
                    self._empty += (_OVERFLOW - 1 - limit) << shifts[group]
                    self._overflows += _OVERFLOW << shifts[group]
                self._steps[key] += 1 << shifts[group]

    def sample(self, seen: Sequence[str], count: int, rng: random.Random) -> list[str]:
        counters = self._empty + sum(self._steps.get(key, 0) for key in seen)
        # A limit that the seen team already breaks is not one that this server has.
        watched = self._overflows & ~counters
        bases = {self._dex.species(key).base_species for key in seen}
        barred = {other for key in seen for other in self._never_with.get(key, ())}
        drawn: list[str] = []
        tries = 0
        while len(drawn) < count and tries < 2 * _TRIES:
            tries += 1
            key = self._keys[bisect(self._cumulative, rng.random() * self._cumulative[-1])]
            forbidden = key in barred or (counters + self._steps[key]) & watched
            if self._base[key] in bases or (forbidden and tries < _TRIES):
                continue
            drawn.append(key)
            counters += self._steps[key]
            bases.add(self._base[key])
            barred.update(self._never_with[key])
            tries = 0
        return drawn


class UsageTeammates:
    """Draws by usage, tilted towards the usual partners of the species seen."""

    def __init__(self, dex: Dex, entries: dict[str, Entry], legal: Sequence[str]) -> None:
        self._dex = dex
        self._entries = entries
        self._keys = [key for key in legal if key in entries]
        self._places = {key: place for place, key in enumerate(self._keys)}
        self._bases = [dex.species(key).base_species for key in self._keys]
        # Drawn without replacement at these rates, a species ends up on about its share of the teams.
        self._rates = [-math.log1p(-min(entries[key].usage, 0.995)) for key in self._keys]
        self._cumulative_given = lru_cache(maxsize=64)(self._cumulative)

    def _cumulative(self, seen: frozenset[str]) -> list[float]:
        rates = self._rates.copy()
        for key in sorted(seen & self._entries.keys()):
            for mate, share in self._entries[key].teammates.items():
                if mate in self._places:
                    lift = min(20.0, max(0.05, share / self._entries[mate].usage))
                    # Partners say much the same about each other, so their lifts are not multiplied in full.
                    rates[self._places[mate]] *= lift ** (len(seen) ** -0.5)
        bases = {self._dex.species(key).base_species for key in seen}
        return list(
            accumulate(0 if base in bases else rate for base, rate in zip(self._bases, rates, strict=True))
        )

    def sample(self, seen: Sequence[str], count: int, rng: random.Random) -> list[str]:
        cumulative = self._cumulative_given(frozenset(seen))
        drawn: dict[str, str] = {}
        for _ in range(_TRIES * count):
            if len(drawn) == count:
                break
            place = bisect(cumulative, rng.random() * cumulative[-1])
            drawn.setdefault(self._bases[place], self._keys[place])
        return list(drawn.values())
