"""What follows for a Pokémon from a guess at its set, for clues and worlds alike."""

from functools import lru_cache
from typing import Final

from bot.play.tracker.lookup import family
from bot.play.tracker.state import Pokemon
from engine.dex import Dex, to_id
from engine.sets import PokemonSet, compute_stats

_RETYPING_ABILITIES: Final = frozenset({"aerilate", "galvanize", "liquidvoice", "pixilate", "refrigerate"})
_RETYPED_MOVES: Final = frozenset(
    {"aurawheel", "multiattack", "technoblast", "terrainpulse", "weatherball", "revelationdance"}
)


def is_impostor(dex: Dex, pokemon: Pokemon, guess: PokemonSet) -> bool:
    """Whether a set is that of another species, which an Illusion would be showing as this Pokémon."""
    return family(dex, guess.species) != family(dex, pokemon.species)


def stats_of(dex: Dex, guess: PokemonSet, forme: str = "") -> tuple[int, ...]:
    """`compute_stats`, remembered by spread, since most sets of a species share a few."""
    return _stats(dex, forme or guess.species, guess.level, guess.nature, guess.evs, guess.ivs)


@lru_cache(maxsize=2048)
def _stats(
    dex: Dex, species: str, level: int, nature: str, evs: tuple[int, ...], ivs: tuple[int, ...]
) -> tuple[int, ...]:
    return compute_stats(dex, PokemonSet(species, (), level, nature=nature, evs=evs, ivs=ivs))


def moves_behind(dex: Dex, guess: PokemonSet, max_move: str) -> list[str]:
    """The moves of a set that can have become this Max move or Z-Move."""
    wanted = dex.move(max_move)
    moves = [dex.move(move) for move in guess.moves]
    if crystal := dex.all_items.get(wanted.raw.get("isZ", "")):
        if "zMoveFrom" in crystal:
            return [move.id for move in moves if move.id == to_id(crystal["zMoveFrom"])]
        attacks = [move for move in moves if move.category != "Status"]
        return [move.id for move in attacks if move.type == wanted.type or move.id == "weatherball"]
    if wanted.category == "Status":
        return [move.id for move in moves if move.category == "Status"]
    attacks = [move for move in moves if move.category != "Status"]
    changeable = guess.ability in _RETYPING_ABILITIES
    return [
        move.id
        for move in attacks
        if move.type == wanted.type or move.id in _RETYPED_MOVES or (changeable and move.type == "Normal")
    ]
