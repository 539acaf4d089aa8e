"""How often each species is used in a format, estimated without statistics.

Showdown gives each species a tier, and most tiers are bands of usage. So a species is the commoner, the
nearer its tier is to the highest one that the format allows.
"""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Final

from sets_db.format_facts import full_team_size
from sets_db.legality import Legality
from sets_db.marginals import scaled
from sets_db.megas import uses_the_teams_mega

_TIERS: Final = ("AG", "Uber", "OU", "UU", "RU", "NU", "PU", "ZU", "NFE", "LC")
# Just above each tier stand the species that it bans, such as UUBL.
_LADDER: Final = tuple(name for tier in _TIERS for name in (f"{tier}BL", tier))
# These are what the others leave over, strong and weak alike, and not bands of usage.
_CATCH_ALLS: Final = ("Uber", "ZU", "NFE", "LC")
# Relative usage, by the steps down the ladder from the format's own tier.
_BY_STEPS: Final = (100.0, 20.0, 12.0, 6.0, 4.0, 3.0, 2.0, 1.0)
_NEXT_TIER_STEPS: Final = 2
_FAR_BELOW: Final = {"NFE": 0.1, "LC": 0.05}
# A tier in brackets holds a species for a technical reason, though it is used too little.
_BRACKETED: Final = 0.3
# Tiers say little of a game in which fewer are picked than brought, beside a ranking made for it.
_OTHER_GAME: Final = 0.2
# Mega Evolutions compete for one place on a team.
_MEGA: Final = 0.6
_BANNED: Final = 0.01
# Within a catch-all tier, usage falls by a factor of e over this many places.
_PLACES_A_FOLD: Final = 25
_MOST_USAGE: Final = 0.9


def _rung(tier: str) -> int:
    name = tier.strip("()")
    return _LADDER.index(name) if name in _LADDER else 0


def own_tier(legality: Legality, tier_sizes: dict[str, int]) -> str:
    """The highest tier of whose species the format allows most. The first is too small to count."""
    allowed = Counter(legality.species.values())
    return next(tier for tier in _TIERS[1:] if 2 * allowed[tier] > tier_sizes.get(tier, 0))


def estimate_usage(
    legality: Legality,
    tier: str,
    ranks: dict[str, float],
    by_strength: Sequence[str],
    with_sets: Sequence[str],
) -> dict[str, float]:
    """The share of teams that hold each species.

    `ranks` are a factory's own, from 1 to 10. `by_strength` has every allowed species, strongest first.
    """
    relative = dict.fromkeys(with_sets, _BANNED)
    places = Counter[int]()
    relative.update(dict.fromkeys(legality.species, 0.0))
    for key in by_strength:
        own = legality.species[key]
        steps = max(0, _rung(own) - _rung(tier))
        weight = _BY_STEPS[min(steps, len(_BY_STEPS) - 1)] * (_BRACKETED if own.startswith("(") else 1)
        if steps > _NEXT_TIER_STEPS:
            weight = _FAR_BELOW.get(own, weight)
        elif _LADDER[_rung(own)] in _CATCH_ALLS:
            weight *= math.exp(-places[steps] / _PLACES_A_FOLD)
            places[steps] += 1
        if uses_the_teams_mega(legality.dex.species(key)):
            weight *= _MEGA
        if ranks and legality.format.picked_size:
            weight *= _OTHER_GAME
        relative[key] = (weight + 4 * ranks[key] ** 2) / 2 if key in ranks else weight
    # Restricted species are the strongest, so a team brings as many as it may.
    restricted = {key: relative.pop(key) for key in legality.species if key in legality.restricted}
    shares = _capped(relative, full_team_size(legality.format) - legality.most_restricted)
    return shares | _capped(restricted, legality.most_restricted) if restricted else shares


def _capped(relative: dict[str, float], total: float) -> dict[str, float]:
    shares = scaled(relative, total)
    top = max(shares, key=shares.__getitem__)
    if shares[top] <= _MOST_USAGE:
        return shares
    rest = {key: weight for key, weight in relative.items() if key != top}
    return {top: _MOST_USAGE, **_capped(rest, total - _MOST_USAGE)}
