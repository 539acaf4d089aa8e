"""The moves that each species of a pool of formats can learn."""

from functools import cache
from pathlib import Path

from engine.dex import load_dex
from engine.formats import Format
from sets_db.format_facts import pool_of
from sets_db.table import DATA_DIR, read_document


def learnsets_path(folder: Path, format: Format) -> Path:
    return folder / f"{pool_of(format)}learnsets.json.gz"


class Learnsets:
    def __init__(self, format: Format, folder: Path = DATA_DIR) -> None:
        document = read_document(learnsets_path(folder, format))
        self._dex = load_dex(format.mod)
        self._moves: list[str] = document["moves"]
        # A hexadecimal bit mask over `_moves`.
        self._masks: dict[str, str] = document["learnsets"]
        self._decoded: dict[str, frozenset[str]] = {}

    def moves_of(self, species: str) -> frozenset[str]:
        """Empty for a species that the data lacks."""
        data = self._dex.species(species)
        if data.id not in self._decoded:
            mask = int(self._masks.get(data.id) or self._masks.get(data.base_species, "0"), 16)
            self._decoded[data.id] = frozenset(
                move for bit, move in enumerate(self._moves) if mask >> bit & 1
            )
        return self._decoded[data.id]


@cache
def load_learnsets(base_format: Format) -> Learnsets:
    return Learnsets(base_format)
