"""The weighted sets that one Pokémon may have. Evidence makes a new posterior and leaves the old whole."""

import logging
import random
from bisect import bisect
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import accumulate
from typing import Final, NamedTuple

from bot.play.belief import variants
from bot.play.belief.clues import UNKNOWN, Clue
from bot.play.belief.tolerance import Tolerance
from engine.dex import Dex
from engine.formats import Format
from engine.sets import PokemonSet

# No weight falls below this, so that later evidence can bring any set back.
_LEAST_WEIGHT: Final = 1e-9
# Of the sets that a reveal contradicts, this many of the likeliest are altered to agree with it.
_ALTERED: Final = 24
_VARIED: Final = 2
_MOST_SETS: Final = 400
# A variant must also agree with this many of the latest clues.
_RECHECKED: Final = 3
_NOTES: Final = 8
_WORTH_A_NOTE: Final = 0.05


class Context(NamedTuple):
    dex: Dex
    format: Format
    tolerance: Tolerance


class Candidate(NamedTuple):
    set: PokemonSet
    weight: float
    # Evidence has contradicted it, so it lives on the floor.
    contradicted: bool = False


class Marginals(NamedTuple):
    items: dict[str, float]
    abilities: dict[str, float]
    moves: dict[str, float]
    tera_types: dict[str, float]


def _normalised(candidates: Iterable[Candidate]) -> tuple[Candidate, ...]:
    ranked = sorted(candidates, key=lambda it: -it.weight)[:_MOST_SETS]
    total = sum(it.weight for it in ranked)
    return tuple(Candidate(it.set, max(it.weight / total, _LEAST_WEIGHT), it.contradicted) for it in ranked)


def _merged(candidates: Iterable[Candidate]) -> Iterable[Candidate]:
    table: dict[PokemonSet, Candidate] = {}
    for it in candidates:
        twin = table.setdefault(it.set, it)
        if twin is not it:
            table[it.set] = Candidate(it.set, twin.weight + it.weight, twin.contradicted and it.contradicted)
    return table.values()


@dataclass(frozen=True, eq=False)
class Posterior:
    # Likeliest first, and never empty.
    candidates: tuple[Candidate, ...]
    seen_moves: frozenset[str] = frozenset()
    # The fields of the set that have been announced.
    fixed: frozenset[str] = frozenset()
    notes: tuple[str, ...] = ()
    recent: tuple[Clue, ...] = ()

    @staticmethod
    def of(prior: Iterable[Candidate]) -> "Posterior":
        return Posterior(_normalised(prior))

    @property
    def likeliest(self) -> PokemonSet:
        return self.candidates[0].set

    @cached_property
    def _cumulative(self) -> list[float]:
        return list(accumulate(it.weight for it in self.candidates))

    def sample(self, rng: random.Random) -> PokemonSet:
        return self.at_quantile(rng.random())

    def at_quantile(self, quantile: float) -> PokemonSet:
        place = bisect(self._cumulative, quantile * self._cumulative[-1])
        return self.candidates[min(place, len(self.candidates) - 1)].set

    @cached_property
    def holdings(self) -> tuple[dict[str, float], dict[str, float]]:
        """The chance of each item, and of each ability."""
        items: dict[str, float] = defaultdict(float)
        abilities: dict[str, float] = defaultdict(float)
        for guess, weight, _ in self.candidates:
            items[guess.item] += weight
            abilities[guess.ability] += weight
        return dict(items), dict(abilities)

    @cached_property
    def marginals(self) -> Marginals:
        moves: dict[str, float] = defaultdict(float)
        tera_types: dict[str, float] = defaultdict(float)
        for guess, weight, _ in self.candidates:
            tera_types[guess.tera_type] += weight
            for move in guess.moves:
                moves[move] += weight
        return Marginals(*self.holdings, dict(moves), dict(tera_types))

    @cached_property
    def hidden_power_types(self) -> dict[str, float]:
        """The chance that it has a Hidden Power of each type."""
        kinds: dict[str, float] = defaultdict(float)
        for guess, weight, _ in self.candidates:
            if guess.hidden_power_type:
                kinds[guess.hidden_power_type] += weight
        return dict(kinds)

    def mixed(self, other: "Posterior", share: float) -> "Posterior":
        """This with probability 1 - `share`, and `other` with the rest."""
        parts = [it._replace(weight=it.weight * (1 - share)) for it in self.candidates]
        parts += [it._replace(weight=it.weight * share) for it in other.candidates]
        return replace(self, candidates=_normalised(_merged(parts)))

    def tilted(self, factor: Callable[[PokemonSet], float]) -> "Posterior":
        """A change to the prior, which contradicts nothing."""
        tilted = (Candidate(it.set, it.weight * factor(it.set), it.contradicted) for it in self.candidates)
        return replace(self, candidates=_normalised(tilted))

    def at_level(self, context: Context, level: int) -> "Posterior":
        """A level that no set has says nothing about the set: the server's levels have moved on."""
        if any(it.set.level == level for it in self.candidates):
            return self.revealed(context, "level", level, context.tolerance.announcement_floor)[0]
        moved = (it._replace(set=replace(it.set, level=level)) for it in self.candidates)
        return replace(self, candidates=_normalised(_merged(moved)))

    def noted(self, text: str) -> "Posterior":
        return self if text in self.notes else replace(self, notes=(*self.notes, text)[-_NOTES:])

    def revealed(
        self, context: Context, name: str, value: str | int, floor: float
    ) -> tuple["Posterior", float]:
        """After a move or a field of the set is announced, and how likely that was."""
        alter: Callable[[PokemonSet], PokemonSet]
        if name == "move":
            move = str(value)
            known = replace(self, seen_moves=self.seen_moves | {move})
            fits = [move in it.set.moves for it in self.candidates]

            def alter(guess: PokemonSet) -> PokemonSet:
                return variants.with_move(context.dex, guess, move, self.seen_moves, self.marginals.moves)
        else:
            known = replace(self, fixed=self.fixed | {name})
            fits = [getattr(it.set, name) == value for it in self.candidates]

            def alter(guess: PokemonSet) -> PokemonSet:
                return variants.with_field(guess, name, value)

        if all(fits):
            return known, 1.0
        kept = [it for it, fit in zip(self.candidates, fits, strict=True) if fit]
        rest = [it for it, fit in zip(self.candidates, fits, strict=True) if not fit]
        # With no good set left, the altered ones are the best there is.
        expected = any(not it.contradicted for it in kept)
        scale = floor * sum(it.weight for it in rest) / sum(it.weight for it in rest[:_ALTERED])
        altered = [
            Candidate(alter(it.set), it.weight * scale, expected or it.contradicted) for it in rest[:_ALTERED]
        ]
        chance = sum(it.weight for it in (*kept, *altered))
        return replace(known, candidates=_normalised(_merged((*kept, *altered)))), chance

    def updated(
        self, context: Context, clue: Clue, *, add_variants: bool = True
    ) -> tuple["Posterior", float]:
        """After a clue, and how likely that clue was. `add_variants` allows sets that the prior lacks."""
        floor, least = clue.floor(context.tolerance), clue.least_fit(context.tolerance)
        likelihoods = _filled(self.candidates, _likelihoods(clue, [it.set for it in self.candidates]), least)
        recent = (*self.recent, clue)[-_RECHECKED:]
        best = max(likelihoods)
        if best > least and best == min(likelihoods):
            return self, best
        pairs = list(zip(self.candidates, likelihoods, strict=True))
        explained = any(likelihood > least and not it.contradicted for it, likelihood in pairs)
        new = [] if explained or not add_variants else self._fitting_variants(context, clue, floor)
        if best <= least and not new:
            return self, max(best, floor)
        weighed = [
            Candidate(
                it.set,
                it.weight * max(likelihood, floor),
                likelihood <= least or (it.contradicted and explained),
            )
            for it, likelihood in pairs
        ]
        chance = sum(it.weight for it in (*weighed, *new))
        after = replace(self, candidates=_normalised((*weighed, *new)), recent=recent)
        return after.noted(note) if (note := _note(context.dex, clue, self, after)) else after, chance

    def _fitting_variants(self, context: Context, clue: Clue, floor: float) -> list[Candidate]:
        held = {it.set for it in self.candidates}
        weights: dict[PokemonSet, float] = {}
        for parent in self.candidates[:_VARIED]:
            for variant in variants.with_one_change(context.dex, context.format, parent.set, self.fixed):
                if variant not in held:
                    weights.setdefault(variant, parent.weight)
        for test in (clue, *self.recent):
            if weights:
                results = zip(weights.items(), _likelihoods(test, list(weights)), strict=True)
                least = test.least_fit(context.tolerance)
                weights = {guess: weight for (guess, weight), likelihood in results if likelihood > least}
        total, mass = sum(weights.values()), context.tolerance.variant_odds * floor
        return [Candidate(guess, mass * weight / total) for guess, weight in weights.items()]


@lru_cache(maxsize=64)
def _warn_once(error: str) -> None:
    logging.getLogger("forewarn.belief").warning("passing over evidence that the engine failed on: %s", error)


def _likelihoods(clue: Clue, sets: Sequence[PokemonSet]) -> list[float]:
    try:
        return clue.likelihoods(sets)
    except Exception as error:
        # One clue is not worth a battle.
        _warn_once(repr(error))
        return [UNKNOWN] * len(sets)


def _filled(candidates: Sequence[Candidate], likelihoods: list[float], least: float) -> list[float]:
    """A set that the clue cannot be worked out for is neither favoured nor harmed."""
    if UNKNOWN not in likelihoods:
        return likelihoods
    fitting = [
        (it.weight, chance) for it, chance in zip(candidates, likelihoods, strict=True) if chance > least
    ]
    mass = sum(weight for weight, _ in fitting)
    usual = sum(weight * chance for weight, chance in fitting) / mass if fitting else 0.1
    return [usual if chance == UNKNOWN else chance for chance in likelihoods]


def item_label(dex: Dex, item: str) -> str:
    return dex.item_name(item) if item else "No item"


def _note(dex: Dex, clue: Clue, before: Posterior, after: Posterior) -> str:
    """The clue in words, with the item, ability or Hidden Power whose odds it moved the most."""
    old, new = before.holdings, after.holdings
    changes = [
        (abs(now.get(key, 0.0) - then.get(key, 0.0)), now.get(key, 0.0), label(key))
        for then, now, label in (
            (old[0], new[0], lambda key: item_label(dex, key)),
            (old[1], new[1], dex.ability_name),
            (before.hidden_power_types, after.hidden_power_types, "Hidden Power {}".format),
        )
        for key in now
    ]
    # Of two that moved as far, name the one that rose.
    change, share, name = max(changes, key=lambda it: (round(it[0], 2), it[1]))
    if change >= _WORTH_A_NOTE:
        return f"{clue.text}: {name} {share:.0%}"
    narrowed = sum(it.contradicted for it in after.candidates) > sum(
        it.contradicted for it in before.candidates
    )
    return f"{clue.text}: fewer sets fit" if narrowed else ""
