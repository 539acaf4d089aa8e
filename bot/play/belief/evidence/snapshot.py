"""One moment of the battle, kept so that the engine can be asked about it for any set of the foe's."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Final, TypeVar

from bot.play.belief.clues import Clue
from bot.play.belief.evidence.watcher import Perspective
from bot.play.belief.implications import is_impostor, stats_of
from bot.play.belief.tolerance import Tolerance
from bot.play.belief.variants import with_extremes
from bot.play.belief.world import translate
from bot.play.belief.world.assumptions import Assumptions
from bot.play.tracker.state import Active, Pokemon
from engine.position import Position, SideState
from engine.probe import Probe
from engine.sets import PokemonSet

# The engine's side numbers in every probe.
OURS: Final = 0
THEIRS: Final = 1
# Sets come likeliest first. Past this many that the engine would tell apart, the rest are not asked about.
_MOST_PROBES: Final = 32

_Answer = TypeVar("_Answer")


class Snapshot:
    def __init__(self, view: Perspective, ours: Active, foe: Active) -> None:
        self._view = view
        self._own_stay = ours
        self.state = view.state.snapshot()
        self.far_miss = view.context.tolerance.far_miss
        sides = self.state.sides
        own, other = sides[ours.side].active, sides[foe.side].active
        assert own
        assert other
        self.ours, self.foe = own, other
        for active in (own, other):
            active.pokemon.moves, active.pokemon.max_moves, active.disguise = {}, {}, None
        self._own_side: SideState | None = None

    @staticmethod
    def of(view: Perspective, ours: Active | None, foe: Active | None) -> "Snapshot | None":
        """None if the moment depends on more than the sets of the two in play."""
        if ours is None or foe is None or ours.restatted or foe.restatted:
            return None
        if ours.ability_owner not in (ours.pokemon, foe.pokemon):
            return None
        if ours.transformed and ours.transformed.target is not foe.pokemon:
            return None
        return Snapshot(view, ours, foe)

    @property
    def own_set(self) -> PokemonSet:
        # By now a request may have shown that our own Illusion was in play.
        assert self._view.own
        return self._view.own.set_of(self._own_stay.pokemon)

    def no_spread_fits(self, guess: PokemonSet, stat: int, miss: Callable[[PokemonSet], int]) -> bool:
        """Whether both extremes of a stat miss on the same side. `miss` is a sign, and 0 for a fit."""
        if not self.far_miss:
            return False
        least, most = with_extremes(self.state.dex, guess, stat)
        return miss(least) * miss(most) > 0

    def stats(self, active: Active, guess: PokemonSet) -> tuple[int, ...]:
        dex = self.state.dex
        own_forme = not (active.transformed or is_impostor(dex, active.pokemon, guess))
        return stats_of(dex, guess, active.species if own_forme else "")

    def max_hp(self, active: Active, guess: PokemonSet) -> int:
        usual = self.stats(active, guess)[0]
        return usual * 2 if "dynamax" in active.volatiles and usual > 1 else usual

    def probe(self, guess: PokemonSet, foe_hp: int | None = None) -> Probe:
        return Probe(self.position(guess, foe_hp))

    def position(self, guess: PokemonSet, foe_hp: int | None = None) -> Position:
        own = self._view.own
        assert own

        def set_of(pokemon: Pokemon) -> PokemonSet:
            if pokemon.side == self.foe.side:
                return guess
            return (
                self.own_set
                if pokemon in (self.ours.pokemon, self._own_stay.pokemon)
                else own.set_of(pokemon)
            )

        assumed = Assumptions(self.state, set_of)
        if self._own_side is None or self.ours.transformed:
            self._own_side = translate.side(assumed, self.ours.side, [self.ours.pokemon])
        theirs = translate.side(assumed, self.foe.side, [self.foe.pokemon])
        if foe_hp is not None:
            theirs.team[0].hp = foe_hp
        return translate.position(assumed, [self._own_side, theirs])

    def ask(
        self,
        sets: Sequence[PokemonSet],
        stats: Sequence[int],
        question: Callable[[PokemonSet], _Answer],
        detail: Callable[[PokemonSet], Hashable] = lambda _: None,
    ) -> list[_Answer | None]:
        """Put a question once for each item, ability, `detail` and value of the stats that matter to it."""
        answers: dict[Hashable, _Answer] = {}
        results = []
        for guess in sets:
            all_stats = self.stats(self.foe, guess)
            key = (
                guess.item,
                guess.ability,
                guess.level,
                guess.gigantamax,
                detail(guess),
                *[all_stats[it] for it in stats],
            )
            if key not in answers and len(answers) < _MOST_PROBES:
                answers[key] = question(guess)
            results.append(answers.get(key))
        return results


@dataclass
class StatClue(Clue):
    """A clue that rests on stats, which the engine is asked about."""

    stay: Active
    text: str
    snapshot: Snapshot
    margin: float

    def floor(self, tolerance: Tolerance) -> float:
        return tolerance.stat_floor

    def least_fit(self, tolerance: Tolerance) -> float:
        return tolerance.far_miss
