"""What follows for a Pokémon from a guess at its set, for clues and worlds alike."""

from typing import Final

from bot.play.tracker.lookup import family
from bot.play.tracker.state import Pokemon
from engine.dex import Dex
from engine.sets import PokemonSet

_RETYPING_ABILITIES: Final = frozenset({"aerilate", "galvanize", "liquidvoice", "pixilate", "refrigerate"})
_RETYPED_MOVES: Final = frozenset(
    {"aurawheel", "multiattack", "technoblast", "terrainpulse", "weatherball", "revelationdance"}
)


def is_impostor(dex: Dex, pokemon: Pokemon, guess: PokemonSet) -> bool:
    """Whether a set is that of another species, which an Illusion would be showing as this Pokémon."""
    return family(dex, guess.species) != family(dex, pokemon.species)


def changed_item(pokemon: Pokemon, since: Pokemon | None = None) -> str | None:
    """What it holds if that is not what it began with. With `since`, only a change after that counts."""
    unchanged = pokemon.item == pokemon.first_item or (since is not None and since.item == pokemon.item)
    return None if unchanged else pokemon.item


def paying_moves(dex: Dex, guess: PokemonSet, max_move: str) -> list[str]:
    """The moves of a set that can have become this Max move."""
    wanted = dex.move(max_move)
    moves = [dex.move(move) for move in guess.moves]
    if wanted.category == "Status":
        return [move.id for move in moves if move.category == "Status"]
    attacks = [move for move in moves if move.category != "Status"]
    changeable = guess.ability in _RETYPING_ABILITIES
    return [
        move.id
        for move in attacks
        if move.type == wanted.type or move.id in _RETYPED_MOVES or (changeable and move.type == "Normal")
    ]
