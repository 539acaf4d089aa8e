"""Hidden Power's two spellings, and the IVs that give it a type.

Tables and statistics count each type as a move of its own, such as `hiddenpowerfire`. A set that is played
has the move `hiddenpower`, as the battle names it, and the type in a field.
"""

from dataclasses import replace
from typing import Final

from engine.dex import STAT_NAMES
from engine.mechanics import Mechanics
from engine.sets import HIDDEN_POWER, PokemonSet

# The IVs that the teambuilder lowers to 30, in the order in which the games number the types.
_EVEN_IVS: Final = {
    "Fighting": "def spa spd spe",
    "Flying": "hp atk def spa spd",
    "Poison": "def spa spd",
    "Ground": "spa spd",
    "Rock": "def spd spe",
    "Bug": "atk def spd",
    "Ghost": "def spd",
    "Steel": "spd",
    "Fire": "atk spa spe",
    "Water": "atk def spa",
    "Grass": "atk spa",
    "Electric": "spa",
    "Psychic": "atk spe",
    "Ice": "atk def",
    "Dragon": "atk",
    "Dark": "",
}
TYPES: Final = tuple(_EVEN_IVS)
TYPED_MOVES: Final = frozenset(HIDDEN_POWER + name.lower() for name in TYPES)
# From this level Hyper Training makes an IV count as 31 and leaves the type as it was.
_HYPER_TRAINING_LEVELS: Final = {"gen7": 100, "gen8": 100, "gen9": 50}


def plain_move(move: str) -> str:
    return HIDDEN_POWER if move in TYPED_MOVES else move


def named_type(pokemon: PokemonSet) -> str:
    """The type that a set asks for in either spelling, or ""."""
    typed = (move.removeprefix(HIDDEN_POWER).capitalize() for move in pokemon.moves if move in TYPED_MOVES)
    return next(typed, pokemon.hidden_power_type)


def as_played(pokemon: PokemonSet) -> PokemonSet:
    """A table's set, with the type in its field and the happiness that its moves want."""
    if "frustration" in pokemon.moves:
        pokemon = replace(pokemon, happiness=0)
    if TYPED_MOVES.isdisjoint(pokemon.moves):
        return pokemon
    moves = tuple(dict.fromkeys(map(plain_move, pokemon.moves)))
    return replace(pokemon, moves=moves, hidden_power_type=named_type(pokemon))


def as_listed(pokemon: PokemonSet) -> PokemonSet:
    """The reverse of `as_played`."""
    if pokemon.happiness == 255 and not pokemon.hidden_power_type:
        return pokemon
    typed = HIDDEN_POWER + pokemon.hidden_power_type.lower()
    moves = tuple(typed if move == HIDDEN_POWER else move for move in pokemon.moves)
    return replace(pokemon, moves=moves, hidden_power_type="", happiness=255)


def can_hyper_train(mechanics: Mechanics, level: int) -> bool:
    return level >= _HYPER_TRAINING_LEVELS.get(mechanics.mod, 101)


def best_ivs(mechanics: Mechanics, kind: str) -> tuple[int, ...]:
    """The IVs that the teambuilder gives for a type."""
    if not mechanics.has_dvs:
        return tuple(31 - (stat in _EVEN_IVS[kind].split()) for stat in STAT_NAMES)
    attack, defense = (12 + bits for bits in divmod(TYPES.index(kind), 4))
    # The HP DV is made of the lowest bits of the others.
    return 2 * (attack % 2 * 8 + defense % 2 * 4 + 3), 2 * attack, 2 * defense, 30, 30, 30


def with_fitting_ivs(mechanics: Mechanics, pokemon: PokemonSet) -> PokemonSet:
    """Move the IVs as little as will give the type that the set names, at full power."""
    kind = named_type(pokemon)
    if not kind:
        return pokemon
    best = best_ivs(mechanics, kind)
    if mechanics.has_dvs:
        return replace(pokemon, ivs=best)
    kept = 31 if can_hyper_train(mechanics, pokemon.level) else None
    bits = 3 if mechanics.hidden_power_varies else 1
    ivs = (iv if iv == kept else iv & ~bits | it & bits for iv, it in zip(pokemon.ivs, best, strict=True))
    return replace(pokemon, ivs=tuple(ivs))
