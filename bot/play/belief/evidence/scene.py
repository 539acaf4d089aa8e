"""One moment of the battle, kept so that the engine can be asked about it for any set of the foe's."""

import logging
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Final, TypeVar

from bot.play.belief import hidden
from bot.play.belief.clues import Clue, Trust
from bot.play.belief.evidence.watcher import Seat
from bot.play.belief.guesses import is_impostor
from bot.play.belief.worlds import WorldBuilder
from bot.play.tracker.state import Active, Pokemon
from engine.position import SideState
from engine.probe import Probe
from engine.sets import PokemonSet

# The engine's side numbers in every probe.
OURS: Final = 0
THEIRS: Final = 1
# Sets come likeliest first. Past this many that the engine would tell apart, the rest are not asked about.
_MOST_PROBES: Final = 32

_Answer = TypeVar("_Answer")


@lru_cache(maxsize=64)
def _warn_once(error: str) -> None:
    logging.getLogger("forewarn.belief").warning("passing over evidence that the engine failed on: %s", error)


class Scene:
    def __init__(self, seat: Seat, ours: Active, foe: Active) -> None:
        self._seat = seat
        self._own_stay = ours
        self.state = seat.state.snapshot()
        sides = self.state.sides
        own, other = sides[ours.side].active, sides[foe.side].active
        assert own
        assert other
        self.ours, self.foe = own, other
        for active in (own, other):
            active.pokemon.moves, active.pokemon.max_moves, active.disguise = {}, {}, None
        self._own_side: SideState | None = None

    @staticmethod
    def of(seat: Seat, ours: Active | None, foe: Active | None) -> "Scene | None":
        """None if the moment depends on more than the sets of the two in play."""
        if ours is None or foe is None or ours.restatted or foe.restatted:
            return None
        if ours.transformed and ours.transformed.target is not foe.pokemon:
            return None
        return Scene(seat, ours, foe)

    @property
    def own_set(self) -> PokemonSet:
        # By now a request may have shown that our own Illusion was in play.
        assert self._seat.own
        return self._seat.own.set_of(self._own_stay.pokemon)

    def stats(self, active: Active, guess: PokemonSet) -> tuple[int, ...]:
        dex = self.state.dex
        own_forme = not (active.transformed or is_impostor(dex, active.pokemon, guess))
        return hidden.stats_of(dex, guess, active.species if own_forme else "")

    def max_hp(self, active: Active, guess: PokemonSet) -> int:
        usual = self.stats(active, guess)[0]
        return usual * 2 if "dynamax" in active.volatiles and usual > 1 else usual

    def probe(self, guess: PokemonSet, foe_hp: int | None = None) -> Probe:
        own = self._seat.own
        assert own

        def set_of(pokemon: Pokemon) -> PokemonSet:
            if pokemon.side == self.foe.side:
                return guess
            return self.own_set if pokemon is self.ours.pokemon else own.set_of(pokemon)

        builder = WorldBuilder(self._seat.context.format, self.state, set_of)
        if self._own_side is None or self.ours.transformed:
            self._own_side = builder.side(self.ours.side, [self.ours.pokemon])
        theirs = builder.side(self.foe.side, [self.foe.pokemon])
        if foe_hp is not None:
            theirs.team[0].hp = foe_hp
        return Probe(builder.position([self._own_side, theirs]))

    def ask(
        self, sets: Sequence[PokemonSet], stats: Sequence[int], question: Callable[[PokemonSet], _Answer]
    ) -> list[_Answer | None]:
        """Put a question once for each item, ability and value of the stats that matter to it."""
        try:
            return self._ask(sets, stats, question)
        except Exception as error:
            # One clue is not worth a battle.
            _warn_once(repr(error))
            return [None] * len(sets)

    def _ask(
        self, sets: Sequence[PokemonSet], stats: Sequence[int], question: Callable[[PokemonSet], _Answer]
    ) -> list[_Answer | None]:
        answers: dict[Hashable, _Answer] = {}
        results = []
        for guess in sets:
            all_stats = self.stats(self.foe, guess)
            key = (guess.item, guess.ability, guess.level, guess.gigantamax, *[all_stats[it] for it in stats])
            if key not in answers and len(answers) < _MOST_PROBES:
                answers[key] = question(guess)
            results.append(answers.get(key))
        return results


@dataclass
class Measurement(Clue):
    """A clue that rests on stats, which the engine is asked about."""

    stay: Active
    text: str
    scene: Scene
    slack: float

    def floor(self, trust: Trust) -> float:
        return trust.measure_floor
