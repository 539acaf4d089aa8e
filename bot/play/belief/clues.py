"""A clue is one thing that was seen, and how likely each set would have made it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Final

from bot.play.belief.implications import is_impostor, moves_behind, stats_of
from bot.play.belief.tolerance import Tolerance
from bot.play.tracker.lookup import abilities_off
from bot.play.tracker.state import Active, BattleState
from engine.dex import Dex
from engine.probe.scratch import Traits
from engine.sets import PokemonSet

# For a set that a clue cannot be worked out for.
UNKNOWN: Final = -1.0


class Clue(ABC):
    stay: Active
    # What was seen, in words.
    text: str

    @abstractmethod
    def likelihoods(self, sets: Sequence[PokemonSet]) -> list[float]:
        """One for each set: 0 if it is contradicted, or `UNKNOWN`. The sets are all of one Pokémon."""

    def floor(self, tolerance: Tolerance) -> float:
        return tolerance.inference_floor

    def least_fit(self, tolerance: Tolerance) -> float:
        """A set is contradicted unless its likelihood is above this."""
        return 0.0


class TraitClue(Clue):
    """A statement about the item, ability and types that the Pokémon has at this moment."""

    def __init__(
        self, state: BattleState, stay: Active, text: str, chance: Callable[[Traits], float]
    ) -> None:
        self.stay, self.text, self._chance = stay, text, chance
        self._dex = state.dex
        self._shown = stay.pokemon
        self._types = stay.current_types
        self._natural_types = not (stay.retyped or stay.pokemon.tera_type)
        self._ability = "" if abilities_off(state, stay) else stay.ability
        if stay.transformed and self._ability is None:
            self._ability = stay.known_ability or ""
        items_off = "magicroom" in state.field_effects or "embargo" in stay.volatiles
        self._item = "" if items_off else stay.pokemon.changed_item()
        self._impostor_item = "" if items_off else stay.pokemon.changed_item(stay.before)

    def likelihoods(self, sets: Sequence[PokemonSet]) -> list[float]:
        item, types = self._item, self._types
        if is_impostor(self._dex, self._shown, sets[0]):
            item = self._impostor_item
            types = self._dex.species(sets[0].species).types if self._natural_types else types
        chances: dict[tuple[str, str], float] = {}
        for key in {(guess.item, guess.ability) for guess in sets}:
            ability = key[1] if self._ability is None else self._ability
            held = "" if ability == "klutz" else key[0] if item is None else item
            chances[key] = float(self._chance(Traits(held, ability, types)))
        return [chances[guess.item, guess.ability] for guess in sets]


class SetClue(Clue):
    """A statement about the set itself."""

    def __init__(self, stay: Active, text: str, chance: Callable[[PokemonSet], float]) -> None:
        self.stay, self.text, self._chance = stay, text, chance

    def likelihoods(self, sets: Sequence[PokemonSet]) -> list[float]:
        return [float(self._chance(guess)) for guess in sets]


def max_move_clue(dex: Dex, stay: Active, move_id: str) -> Clue:
    gigantamax = move_id.startswith("gmax")

    def chance(guess: PokemonSet) -> float:
        return len(moves_behind(dex, guess, move_id)) / 4 if guess.gigantamax or not gigantamax else 0.0

    return SetClue(stay, f"used {dex.move(move_id).name}", chance)


def max_hp_clue(dex: Dex, stay: Active) -> Clue:
    """For a format that shows the foe's HP exactly."""
    shown, max_hp = stay.pokemon.snapshot(), stay.pokemon.max_hp

    def fits(guess: PokemonSet) -> bool:
        return stats_of(dex, guess, "" if is_impostor(dex, shown, guess) else shown.species)[0] == max_hp

    return SetClue(stay, f"has {max_hp} HP", fits)
