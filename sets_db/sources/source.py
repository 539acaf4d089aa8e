"""What one file of outside data comes to, whatever its shape."""

import math
from dataclasses import dataclass, field
from typing import Any, Final, Literal

from engine.dex import load_dex
from engine.formats import Format
from sets_db.errors import SetsError
from sets_db.format_facts import lacking_traits
from sets_db.names import Kind, find_id, held_species
from sets_db.text import quoted

SourceKind = Literal["statistics", "analyses", "counts"]

TITLES: Final = {"statistics": "usage statistics", "analyses": "analysis sets", "counts": "counted sets"}
_LARGEST_NUMBER: Final = 1e15


@dataclass
class Source:
    kind: SourceKind
    format: Format
    # The file name or address, and the day.
    origin: str = ""
    # By species, as plain JSON: see each reader for the rows.
    rows: dict[str, Any] = field(default_factory=dict)
    # The names that were passed over because the format lacks them.
    skipped_species: set[str] = field(default_factory=set)
    skipped_names: set[str] = field(default_factory=set)

    def species_id(self, name: str) -> str | None:
        key = held_species(self.format.mod, name)
        if key is None or self._is_left_out(load_dex(self.format.mod).species(key).raw):
            self.skipped_species.add(name)
            return None
        return key

    def check_generation(self, trait: str) -> None:
        """A file that speaks of a trait which the format lacks is for another format."""
        if trait in lacking_traits(self.format):
            what = "Tera types" if trait == "tera_types" else trait
            raise SetsError(f"it has {what}, which {self.format.id} does not; check --format")

    def name_id(self, kind: Kind, name: str) -> str | None:
        dex = load_dex(self.format.mod)
        key = find_id(dex.mod, kind, name)
        if key is None or (kind == "move" and self._is_left_out(dex.move(key).raw)):
            self.skipped_names.add(name)
            return None
        return key

    def _is_left_out(self, row: dict[str, Any]) -> bool:
        status = row.get("isNonstandard")
        return status == "CAP" or (status == "Past" and not self.format.allows_past)


def table_at(value: object, where: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise SetsError(f"{where} must be a JSON object")
    return value


def number_at(value: object, where: str) -> float:
    if isinstance(value, int | float) and abs(value) < _LARGEST_NUMBER and math.isfinite(value):
        return float(value)
    raise SetsError(f"{where} must be a number below {_LARGEST_NUMBER:g}, not {quoted(str(value))}")


def count_at(value: object, where: str) -> float:
    count = number_at(value, where)
    if count < 0:
        raise SetsError(f"{where} must be 0 or more, not {count:g}")
    return count
