"""Which species, moves, items and abilities a format allows, as exported from Showdown's validator."""

from pathlib import Path
from typing import Final

from engine.dex import load_dex
from engine.formats import Format
from engine.sets import HIDDEN_POWER, PokemonSet
from sets_db.format_facts import base_format
from sets_db.hidden_power import TYPED_MOVES, plain_move
from sets_db.learnsets import Learnsets, load_learnsets
from sets_db.megas import filed_species
from sets_db.table import DATA_DIR, read_document, table_path

_RESTRICTED_LIMITS: Final = {"limitonerestricted": 1, "limittworestricted": 2}


def legality_path(folder: Path, format: Format) -> Path:
    """A format that deals its teams has no bans of its own, and takes those of its base format."""
    return table_path(folder / "legality", (base_format(format) if format.random_teams else format).id)


class Legality:
    def __init__(self, format: Format, folder: Path = DATA_DIR) -> None:
        document = read_document(legality_path(folder, format))
        self.format = format
        self.dex = load_dex(format.mod)
        self._learnsets = (
            load_learnsets(base_format(format)) if folder == DATA_DIR else Learnsets(format, folder)
        )
        # Showdown's tier for each species that is allowed.
        self.species: dict[str, str] = document["species"]
        # A team may hold only so many of the restricted species. Most formats have none.
        self.most_restricted = sum(_RESTRICTED_LIMITS.get(rule, 0) for rule in format.team_rules)
        self.restricted = frozenset[str](document["restricted"] if self.most_restricted else ())
        self.banned_moves = frozenset[str](document["banned"]["moves"])
        self.banned_items = frozenset[str](document["banned"]["items"])
        self.banned_abilities = frozenset[str](document["banned"]["abilities"])
        # By species, the moves that come only from games older than the format accepts.
        self._too_old: dict[str, list[str]] = document["too_old"]

    def learnset(self, species: str) -> frozenset[str]:
        """Banned moves included. Empty for a species that the data lacks."""
        moves = self._learnsets.moves_of(species)
        return moves.difference(self._too_old[species]) if species in self._too_old else moves

    def listed_moves(self, species: str) -> frozenset[str]:
        """Its learnset as a table spells it, with a move for each type of Hidden Power."""
        moves = self.learnset(species)
        return moves - {HIDDEN_POWER} | TYPED_MOVES if HIDDEN_POWER in moves else moves

    def allows(self, pokemon: PokemonSet) -> bool:
        # A banned species is met only in games played under other rules.
        moves = set(map(plain_move, pokemon.moves))
        return pokemon.species not in self.species or (
            self.learnset(pokemon.species) >= moves
            and self.banned_moves.isdisjoint(moves)
            and filed_species(self.dex, pokemon.species, pokemon.item) in self.species
            and pokemon.item not in self.banned_items
            and pokemon.ability not in self.banned_abilities
        )
