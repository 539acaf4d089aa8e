"""Drawing the members of a team that have not been seen yet."""

import math
import random
import weakref
from bisect import bisect
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache, partial
from itertools import accumulate
from typing import Final

from engine.dex import Dex, SpeciesData
from engine.formats import Format
from sets_db.format_facts import shares_a_type
from sets_db.legality import Legality
from sets_db.megas import uses_the_teams_mega
from sets_db.table import Entry

_TRIES: Final = 200
# Each limit has a counter of this many bits within one integer, so that one addition tests them all.
_BITS: Final = 5
_OVERFLOW: Final = 1 << (_BITS - 1)
_GEN1_COMMON_ATTACKS: Final = ("Electric", "Psychic", "Water", "Ice", "Ground", "Fire")
# Without Species Clause, the chance that a species drawn a second time stays.
_REPEAT_CHANCE: Final = 0.2


def _gen1_weakness_limits(dex: Dex, species: SpeciesData) -> dict[str, int]:
    return {
        f"weak to {attack}": 2
        for attack in _GEN1_COMMON_ATTACKS
        if math.prod(dex.type_chart[attack][own] for own in species.types) > 1
    }


def _weakness_limits(dex: Dex, species: SpeciesData) -> dict[str, int]:
    # This generator takes an immunity for a neutral match-up.
    factors = {
        attack: math.prod(row[own] or 1 for own in species.types) for attack, row in dex.type_chart.items()
    }
    limits = {f"weak to {attack}": 3 for attack, factor in factors.items() if factor > 1}
    limits.update({f"doubly weak to {attack}": 1 for attack, factor in factors.items() if factor > 2})
    fears_freeze_dry = factors["Ice"] > 1 or ("Water" in species.types and factors["Ice"] > 0.25)
    if fears_freeze_dry and "freezedry" in dex.all_moves:
        limits["weak to Freeze-Dry"] = 4
    return limits


_WEAKNESS_LIMITS: Final = {"gen1": _gen1_weakness_limits, "rules": _weakness_limits}


def generator_limits(dex: Dex, format: Format, species: SpeciesData, level: int) -> dict[str, int]:
    """Each group that a species counts towards, and how many of that group the generator allows on a team."""
    if shares_a_type(format):
        return {"/".join(sorted(species.types)): 3}
    limits = dict.fromkeys(species.types, 2) | _WEAKNESS_LIMITS[dex.mechanics.rule_set](dex, species)
    if level == 100:
        limits["level 100"] = 1
    if uses_the_teams_mega(species):
        limits["Mega"] = 1
    return limits


def _held_types(dex: Dex, key: str) -> set[str]:
    """A forme taken in battle counts only for the types that it had before."""
    species = dex.species(key)
    return set(species.types).intersection(dex.species(species.battle_only or key).types)


def _team_type(dex: Dex, seen: Sequence[str], masses: dict[str, float], rng: random.Random) -> str:
    """A type that those seen share, or "". Each stands out the more in a type with few others."""
    possible = [name for name in masses if all(name in _held_types(dex, key) for key in seen)]
    return rng.choices(possible, [masses[name] ** -len(seen) for name in possible])[0] if possible else ""


def _rates_by_type(dex: Dex, rates: dict[str, float]) -> dict[str, dict[str, float]]:
    by_type: dict[str, dict[str, float]] = {}
    for key, rate in rates.items():
        for name in sorted(_held_types(dex, key)):
            by_type.setdefault(name, {})[key] = rate
    return by_type


class GeneratedTeammates:
    """Draws as the random-battle generator does: from its pool, passing over what its limits forbid."""

    def __init__(self, dex: Dex, format: Format, entries: dict[str, Entry], levels: dict[str, int]) -> None:
        self._dex = dex
        self._base = {key: dex.species(key).base_species for key in entries}
        self._never_with = {
            key: [] if shares_a_type(format) else it.never_with for key, it in entries.items()
        }
        draws = {key: entry.draw for key, entry in entries.items()}
        by_type = _rates_by_type(dex, draws) if shares_a_type(format) else {}
        for pool in by_type.values():
            # The generator draws a species first, and then one of its formes that has the type.
            formes = Counter(self._base[key] for key in pool)
            pool.update({key: 1 / formes[self._base[key]] for key in pool})
        self._masses = {name: sum(pool.values()) for name, pool in by_type.items()}
        self._pools = {
            name: (list(pool), list(accumulate(pool.values())))
            for name, pool in {"": draws, **by_type}.items()
        }
        self._steps: dict[str, int] = {}
        self._empty = self._overflows = 0
        shifts: dict[str, int] = {}
        for key in entries:
            self._steps[key] = 0
            for group, limit in generator_limits(dex, format, dex.species(key), levels[key]).items():
                if group not in shifts:
                    shifts[group] = _BITS * len(shifts)
                    self._empty += (_OVERFLOW - 1 - limit) << shifts[group]
                    self._overflows += _OVERFLOW << shifts[group]
                self._steps[key] += 1 << shifts[group]

    def sample(self, seen: Sequence[str], count: int, rng: random.Random) -> list[str]:
        keys, cumulative = self._pools[_team_type(self._dex, seen, self._masses, rng)]
        counters = self._empty + sum(self._steps.get(key, 0) for key in seen)
        # A limit that the seen team already breaks is not one that this server has.
        watched = self._overflows & ~counters
        bases = {self._dex.species(key).base_species for key in seen}
        barred = {other for key in seen for other in self._never_with.get(key, ())}
        drawn: list[str] = []
        tries = 0
        while len(drawn) < count and tries < 2 * _TRIES:
            tries += 1
            key = keys[bisect(cumulative, rng.random() * cumulative[-1])]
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
    """Draws by usage within the team rules, tilted towards the usual partners of the species seen."""

    def __init__(self, legality: Legality, entries: dict[str, Entry]) -> None:
        dex, format = legality.dex, legality.format
        self._dex = dex
        self._entries = entries
        self._keys = (
            list(entries) if format.random_teams else [it for it in legality.species if it in entries]
        )
        self._places = {key: place for place, key in enumerate(self._keys)}
        self._bases = [dex.species(key).base_species for key in self._keys]
        # Drawn without replacement at these rates, a species ends up on about its share of the teams.
        self._rates = [-math.log1p(-min(entries[key].usage, 0.995)) for key in self._keys]
        rates = dict(zip(self._keys, self._rates, strict=True))
        self._by_type = _rates_by_type(dex, rates) if shares_a_type(format) else {}
        self._masses = {name: sum(pool.values()) for name, pool in self._by_type.items()}
        self._may_repeat = "speciesclause" not in format.team_rules
        self._restricted, self._most_restricted = legality.restricted, legality.most_restricted
        self._cumulative_given = lru_cache(64)(partial(UsageTeammates._cumulative, weakref.proxy(self)))

    def _cumulative(self, seen: frozenset[str], team_type: str, has_room: bool) -> list[float]:
        """`has_room` is for one more restricted species."""
        rates = self._rates.copy()
        for key in sorted(seen & self._entries.keys()):
            for mate, share in self._entries[key].teammates.items():
                if mate in self._places:
                    lift = min(20.0, max(0.05, share / self._entries[mate].usage))
                    # Partners say much the same about each other, so their lifts are not multiplied in full.
                    rates[self._places[mate]] *= lift ** (len(seen) ** -0.5)
        taken = set() if self._may_repeat else {self._dex.species(key).base_species for key in seen}
        pool = self._by_type.get(team_type, self._places)
        barred = frozenset() if has_room else self._restricted
        return list(
            accumulate(
                rate if key in pool and key not in barred and base not in taken else 0
                for key, base, rate in zip(self._keys, self._bases, rates, strict=True)
            )
        )

    def sample(self, seen: Sequence[str], count: int, rng: random.Random) -> list[str]:
        given, team_type = frozenset(seen), _team_type(self._dex, seen, self._masses, rng)
        room = self._most_restricted - sum(key in self._restricted for key in seen)
        bases = {self._dex.species(key).base_species for key in seen} if self._may_repeat else set()
        drawn: list[str] = []
        for _ in range(_TRIES * count):
            cumulative = self._cumulative_given(given, team_type, room > 0)
            if len(drawn) == count or not (cumulative and cumulative[-1]):
                break
            place = bisect(cumulative, rng.random() * cumulative[-1])
            if self._bases[place] not in bases or (self._may_repeat and rng.random() < _REPEAT_CHANCE):
                drawn.append(self._keys[place])
                bases.add(self._bases[place])
                room -= self._keys[place] in self._restricted
        return drawn
