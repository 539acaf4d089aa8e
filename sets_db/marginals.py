"""How often each move, item, ability, Tera type and spread occurs, taken one at a time."""

from collections.abc import Iterable
from typing import Final

from engine.sets import PokemonSet
from sets_db.spreads import Spread
from sets_db.table import WeightedSet

# Kind of trait -> trait -> the share of sets that have it. Moves add up to 4, and each other kind to 1.
Marginals = dict[str, dict[str, float]]

KINDS: Final = ("moves", "abilities", "items", "spreads", "tera_types")


def slots(kind: str) -> int:
    return 4 if kind == "moves" else 1


def traits(pokemon: PokemonSet) -> dict[str, tuple[str, ...]]:
    return {
        "moves": pokemon.moves,
        "abilities": (pokemon.ability,),
        "items": (pokemon.item,),
        "spreads": (str(Spread(pokemon.nature, pokemon.evs)),),
        "tera_types": (pokemon.tera_type,),
    }


def likeliest(shares: dict[str, float], count: int | None = None) -> dict[str, float]:
    return dict(sorted(shares.items(), key=lambda pair: (-pair[1], pair[0]))[:count])


def scaled(shares: dict[str, float], total: float) -> dict[str, float]:
    factor = total / (sum(shares.values()) or 1)
    return {name: share * factor for name, share in shares.items()}


def added(*tables: dict[str, float]) -> dict[str, float]:
    total: dict[str, float] = {}
    for table in tables:
        for name, share in table.items():
            total[name] = total.get(name, 0.0) + share
    return total


def marginals_of(sets: Iterable[WeightedSet]) -> Marginals:
    found: Marginals = {kind: {} for kind in KINDS}
    for entry in sets:
        for kind, names in traits(entry.set).items():
            for name in names:
                found[kind][name] = found[kind].get(name, 0.0) + entry.weight
    return {kind: likeliest(shares) for kind, shares in found.items()}


def completed(listed: Marginals, background: Marginals, trust: float) -> Marginals:
    """Statistics list only the common traits. Share what they leave over among those of `background`.

    The result is then mixed with `background`, which gets the share 1 - `trust`.
    """
    result = {}
    for kind in KINDS:
        known = listed.get(kind, {})
        spare = max(slots(kind) - sum(known.values()), 0.001)
        if not known or kind == "spreads":
            # The unlisted spreads are many small variations, for which the usual ones stand in.
            rest = scaled(background[kind], spare)
        else:
            unlisted = {name: share for name, share in background[kind].items() if name not in known}
            ceiling = min(0.1, *known.values())
            rest = {name: min(share, ceiling) for name, share in scaled(unlisted, spare).items()}
        whole = scaled(added(known, rest), slots(kind) * trust)
        shares = added(whole, scaled(background[kind], slots(kind) * (1 - trust)))
        result[kind] = {name: min(share, 1.0) for name, share in shares.items()}
    return result
