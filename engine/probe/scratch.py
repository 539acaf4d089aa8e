"""A scratch battle between two plain Pokémon, on which any item, ability and types can be tried."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, lru_cache
from itertools import count
from math import prod
from typing import Final, NamedTuple, TypeVar

from engine.build import build_battle
from engine.chance import Chance
from engine.dex import Dex
from engine.pokemon import Pokemon
from engine.position import ActiveState, Effect, PokemonState, Position, SideState
from engine.rules.standing import refresh, refresh_types
from engine.sets import PokemonSet
from engine.species import Species

# It is in every generation, and no rule goes by its name.
PLAIN_SPECIES: Final = "mew"
# HP is counted in twelfths, which have every share at which something starts to act.
FULL_HP: Final = 12

_Result = TypeVar("_Result")


class Traits(NamedTuple):
    """What is in force for a Pokémon: "" for an item or an ability that is gone or switched off."""

    item: str = ""
    ability: str = ""
    types: tuple[str, ...] = ("Psychic",)


class Circumstances(NamedTuple):
    """The state of one of the two Pokémon, and of its side."""

    hp: int = FULL_HP
    status: str = ""
    boosts: tuple[tuple[str, int], ...] = ()
    volatiles: tuple[str, ...] = ()
    # Each with its layers.
    side_conditions: tuple[tuple[str, int], ...] = ()
    turns_active: int = 1
    fallen_allies: int = 0
    # Its only move, which it has just used.
    move: str = "splash"


class Situation(NamedTuple):
    """All but the traits of the subject, which is the first side's Pokémon."""

    format: str
    subject: Circumstances = Circumstances()
    opponent: Circumstances = Circumstances()
    opponent_traits: Traits = Traits()
    weather: str = ""
    terrain: str = ""
    field_effects: tuple[str, ...] = ()
    weather_lasts: bool = False


@cache
def even_seeds(*limits: int) -> tuple[int, ...]:
    """One seed for each way that a battle's first draws, below these limits, can fall."""
    seeds: dict[tuple[int, ...], int] = {}
    for seed in count():
        chance = Chance(seed)
        seeds.setdefault(tuple(chance.below(limit) for limit in limits), seed)
        if len(seeds) == prod(limits):
            break
    return tuple(seeds.values())


def _side(state: Circumstances, level: int) -> SideState:
    own = PokemonSet(PLAIN_SPECIES, (state.move,), level)
    active = ActiveState(dict(state.boosts), last_move=state.move, turns_active=state.turns_active)
    active.volatiles = {name: Effect(turns=2) for name in state.volatiles}
    conditions = {name: Effect(2, layers) for name, layers in state.side_conditions}
    team = [PokemonState(own, hp=None if state.hp else 0, status=state.status), PokemonState(own)]
    return SideState(team, active, conditions, total_fainted=state.fallen_allies)


@lru_cache(maxsize=1024)
def _plain_species(dex: Dex, types: tuple[str, ...]) -> Species:
    return Species(replace(dex.species(PLAIN_SPECIES), types=types))


def _equip(pokemon: Pokemon, traits: Traits) -> None:
    rules = pokemon.battle.rules
    pokemon.ability = pokemon.own_ability = rules.ability(traits.ability)
    pokemon.item = rules.item(traits.item)
    pokemon.species = pokemon.own_species = _plain_species(rules.dex, traits.types)
    pokemon.types = pokemon.species.types
    refresh_types(pokemon)
    refresh(pokemon.battle)


class Scratch:
    """For rule sets that have items or abilities."""

    def __init__(self, situation: Situation) -> None:
        # Their levels differ, so that no speed tie draws on the luck.
        sides = [_side(situation.subject, 100), _side(situation.opponent, 90)]
        position = Position(situation.format, sides, 2, True, situation.weather, 5, situation.terrain, 5)
        position.weather_turns *= not situation.weather_lasts
        position.field_effects = {name: Effect(5) for name in situation.field_effects}
        self._start = build_battle(position, Chance(0))
        for side, state in ((self._start.first, situation.subject), (self._start.second, situation.opponent)):
            side.active.hp = side.active.max_hp * state.hp // FULL_HP
        opponent = self._start.second.active
        _equip(opponent, situation.opponent_traits)
        # An ability such as Unnerve acts only once it has started.
        opponent.ability.recall(opponent)
        refresh(self._start)

    def subject(self, traits: Traits, seed: int = 0) -> Pokemon:
        """The subject with these traits, in a copy of the battle."""
        battle = self._start.clone()
        battle.chance = Chance(seed)
        _equip(battle.first.active, traits)
        return battle.first.active

    def outcomes(self, traits: Traits, trial: Callable[[Pokemon], _Result]) -> list[_Result]:
        """Equally likely results of a trial on the subject: one, or ten if luck has a part in it."""
        results = []
        for seed in even_seeds(10):
            subject = self.subject(traits, seed)
            results.append(trial(subject))
            if subject.battle.chance.state == Chance(seed).state:
                break
        return results


@lru_cache(maxsize=64)
def scratch(situation: Situation) -> Scratch:
    return Scratch(situation)
