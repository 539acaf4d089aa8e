"""What one world takes to be true: a set for each Pokémon, and a value for each hidden number."""

import random
from collections.abc import Callable, Sequence

from bot.play.belief.implications import moves_behind, stats_of
from bot.play.tracker.state import BattleState, Effect, Pokemon
from engine.sets import PokemonSet


class Assumptions:
    """Without `rng`, each hidden number is the middle one of those possible."""

    def __init__(
        self, state: BattleState, set_of: Callable[[Pokemon], PokemonSet], rng: random.Random | None = None
    ) -> None:
        self.state = state
        self.format = state.format
        self.dex = state.dex
        self.set_of = set_of
        self._rng = rng

    def pick(self, options: Sequence[int]) -> int:
        if self._rng is None or len(options) == 1:
            return options[len(options) // 2]
        return self._rng.choice(options)

    def max_hp(self, pokemon: Pokemon) -> int:
        return stats_of(self.dex, self.set_of(pokemon))[0]

    def damage(self, loss: tuple[Pokemon, float]) -> int:
        victim, share = loss
        return round(share * self.max_hp(victim))

    def last_damage(self) -> int:
        return self.damage(self.state.last_damage) if self.state.last_damage else 0

    def drawn_last_damage(self) -> int:
        return self.drawn_damage(self.state.last_damage) if self.state.last_damage else 0

    def drawn_damage(self, loss: tuple[Pokemon, float]) -> int:
        """Any that the victim's HP bar allows, where that was not exact."""
        victim, middle = loss[0], self.damage(loss)
        max_hp = self.max_hp(victim)
        step = -(-max_hp // victim.max_hp) if victim.max_hp != max_hp else 0
        return self.pick(range(max(0, middle - step), middle + step + 1))

    def source_item(self, effect: Effect) -> str:
        """What the Pokémon that began an effect was holding."""
        if effect.source_item is None and effect.source:
            return self.set_of(effect.source).item
        return effect.source_item or ""

    def move_behind(self, guess: PokemonSet, max_move: str) -> str:
        """The move of a set that became this Max move; empty if none can have."""
        moves = moves_behind(self.dex, guess, max_move)
        return moves[self.pick(range(len(moves)))] if moves else ""
