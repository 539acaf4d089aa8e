"""Beliefs as plain data, for display and storage."""

from dataclasses import dataclass


@dataclass(frozen=True)
class PokemonBelief:
    """Each table maps a display name to its probability, likeliest first."""

    species: str
    active: bool
    # The share of its HP that is left.
    hp: float
    status: str
    # The item that it began with; "No item" is a name too.
    items: dict[str, float]
    abilities: dict[str, float]
    moves: dict[str, float]
    tera_types: dict[str, float]
    revealed_moves: list[str]
    evidence: list[str]


@dataclass(frozen=True)
class Beliefs:
    # The foe's Pokémon that have been seen, in play or at team preview.
    pokemon: list[PokemonBelief]
    unseen: int
