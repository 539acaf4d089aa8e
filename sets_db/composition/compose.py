"""Whole sets that hang together and, taken as a group, match the shares of each move, item and spread.

Known sets are varied and new ones drawn, trait by trait, under the rules of `coherence`. Their weights are
then raked (iterative proportional fitting) until the shares come out as asked.
"""

import math
import random
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Final

import numpy as np

from engine.dex import Dex
from engine.sets import PokemonSet
from sets_db.composition.coherence import item_fit, move_fit, spread_fit
from sets_db.marginals import KINDS, Marginals, marginals_of, traits
from sets_db.spreads import parse_spread, with_spread
from sets_db.table import WeightedSet, mixture

# In turn, the chance that a rare trait of a known set is drawn anew.
_CHURNS: Final = (0.0, 0.4, 0.0, 0.4, 1.0)
# A trait at least this common gets a set even if the draws missed it.
_WORTH_A_SET: Final = 0.01
_RAKING_ROUNDS: Final = 80
_RAKING_STEP: Final = 0.15
# No trait moves a set's weight by more than e to this power, so shares that cannot be met do no harm.
_RAKING_LIMIT: Final = 3.5


def draws_for(usage: float) -> int:
    """The more often a species is met, the finer its sets."""
    return min(320, max(30, round(1200 * math.sqrt(usage))))


def compose(dex: Dex, known: Sequence[WeightedSet], target: Marginals, draws: int) -> tuple[WeightedSet, ...]:
    """`known` holds sets of one species, with weights that add up to 1. The same answer every time."""
    builder = _Builder(dex, known, target)
    counts = Counter(
        builder.vary(entry.set, _CHURNS[place % len(_CHURNS)])
        for place, entry in enumerate(builder.rng.choices(known, [entry.weight for entry in known], k=draws))
    )
    present = marginals_of(WeightedSet(pokemon, 1) for pokemon in counts)
    drawn = list(counts)
    for kind in KINDS:
        for name, share in target[kind].items():
            if share >= _WORTH_A_SET and name not in present[kind]:
                counts.update(builder.with_trait(drawn, kind, name))
    weights = _raked(counts, target)
    return mixture((1, [WeightedSet(*pair) for pair in zip(counts, weights, strict=True)]))


class _Builder:
    def __init__(self, dex: Dex, known: Sequence[WeightedSet], target: Marginals) -> None:
        self.rng = random.Random(known[0].set.species)
        self._dex = dex
        self._target = target
        self._known = marginals_of(known)
        self._move_odds = {move: share / (1.02 - share) for move, share in target["moves"].items() if share}
        self._made = 0
        self._made_with: Counter[tuple[str, str]] = Counter()

    def vary(self, pokemon: PokemonSet, churn: float) -> PokemonSet:
        """Keep each trait as far as the target has room for it, and draw the others."""

        def stays(kind: str, name: str) -> bool:
            share = self._target[kind].get(name, 0.0)
            return self.rng.random() < min(1, share / self._known[kind][name]) * (1 - churn * (1 - share))

        kept = {
            kind: [name for name in names if stays(kind, name)] for kind, names in traits(pokemon).items()
        }
        varied = self._complete(pokemon, kept)
        self._made += 1
        self._made_with.update((kind, name) for kind, names in traits(varied).items() for name in names)
        return varied

    def _shortage(self, kind: str, name: str) -> float:
        """Favours what the sets so far have too little of, so that raking need not inflate a few odd ones."""
        due = self._target[kind][name] * self._made
        return min(8.0, ((due + 1) / (self._made_with[kind, name] + 1)) ** 3)

    def with_trait(self, sets: Sequence[PokemonSet], kind: str, name: str) -> list[PokemonSet]:
        """One of `sets`, changed to have the trait; none if it suits none."""
        fits = [self._fit(kind, name, pokemon) for pokemon in sets]
        if not any(fits):
            return []
        pokemon = self.rng.choices(sets, fits)[0]
        kept = {key: list(names) for key, names in traits(pokemon).items()}
        return [self._complete(pokemon, {**kept, kind: [name]})]

    def _fit(self, kind: str, name: str, pokemon: PokemonSet) -> float:
        if kind == "items":
            return item_fit(self._dex, name, pokemon.moves)
        if kind == "spreads":
            return spread_fit(self._dex, parse_spread(name), pokemon.item, pokemon.moves)
        return 1.0

    def _complete(self, origin: PokemonSet, kept: dict[str, list[str]]) -> PokemonSet:
        dex = self._dex
        moves = self._fill_moves(kept["moves"])
        # What a known set paired with its moves stands, even against our rules.
        trusted = moves == origin.moves
        item = self._pick("items", kept["items"], trusted, lambda name: item_fit(dex, name, moves))
        spread = parse_spread(
            self._pick(
                "spreads",
                kept["spreads"],
                trusted and item == origin.item,
                lambda name: spread_fit(dex, parse_spread(name), item, moves),
            )
        )
        pokemon = replace(
            origin,
            moves=moves,
            item=item,
            ability=self._pick("abilities", kept["abilities"], True, lambda _: 1.0),
            tera_type=self._pick("tera_types", kept["tera_types"], True, lambda _: 1.0),
        )
        same_build = trusted and (spread.nature, spread.evs) == (origin.nature, origin.evs)
        return pokemon if same_build else with_spread(dex, pokemon, spread)

    def _fill_moves(self, kept: list[str]) -> tuple[str, ...]:
        moves = list(kept)
        if len(moves) == 4:
            return tuple(moves)
        odds = {
            move: value * self._shortage("moves", move)
            for move, value in self._move_odds.items()
            if move not in moves
        }
        weighed = 0
        while len(moves) < 4 and odds:
            for chosen in moves[weighed:]:
                odds = {move: value * move_fit(self._dex, chosen, move) for move, value in odds.items()}
            if not any(odds.values()):
                break
            weighed = len(moves)
            moves += self.rng.choices(list(odds), list(odds.values()))
            del odds[moves[-1]]
        return tuple(sorted(moves))

    def _pick(self, kind: str, kept: list[str], trusted: bool, fit: Callable[[str], float]) -> str:
        if kept and (trusted or self.rng.random() < fit(kept[0])):
            return kept[0]
        shares = self._target[kind]
        weights = [share * fit(name) * self._shortage(kind, name) for name, share in shares.items()]
        # Only an item can fit nothing, and holding none is always allowed.
        return self.rng.choices(list(shares), weights)[0] if any(weights) else ""


def _raked(counts: Counter[PokemonSet], target: Marginals) -> list[float]:
    columns: dict[tuple[str, str], int] = {}
    cells = [
        (row, columns.setdefault((kind, name), len(columns)))
        for row, pokemon in enumerate(counts)
        for kind, names in traits(pokemon).items()
        for name in names
    ]
    has = np.zeros((len(counts), len(columns)))
    has[tuple(zip(*cells, strict=True))] = 1
    wanted = np.array([target[kind].get(name, 0.0) for kind, name in columns]).clip(1e-4, 1 - 1e-4)
    start = np.array(list(counts.values()), dtype=float)
    pulls = np.zeros(len(columns))
    for _ in range(_RAKING_ROUNDS):
        weights = start * np.exp(has @ pulls)
        weights /= weights.sum()
        shares = (weights @ has).clip(1e-4, 1 - 1e-4)
        gaps = np.log(wanted / (1 - wanted) * (1 - shares) / shares)
        pulls = (pulls + _RAKING_STEP * gaps.clip(-2, 2)).clip(-_RAKING_LIMIT, _RAKING_LIMIT)
    return [float(weight) for weight in weights]
