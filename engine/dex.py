"""Species, moves, abilities, items, natures and types of one generation, as plain data.

A name that the pinned data lacks gets a plain stand-in and one warning, because the public server moves on.
"""

import json
import logging
import re
from dataclasses import dataclass
from importlib import resources
from typing import Any, Final

from engine.mechanics import Mechanics, mechanics_of

STAT_NAMES: Final = ("hp", "atk", "def", "spa", "spd", "spe")

_NOT_IN_IDS: Final = re.compile(r"[^a-z0-9]+")
_LOG: Final = logging.getLogger("forewarn.dex")


def to_id(name: str) -> str:
    """Showdown's form of a name: lower-case letters and digits."""
    return _NOT_IN_IDS.sub("", name.lower())


@dataclass(frozen=True)
class SpeciesData:
    id: str
    name: str
    base_species: str
    types: tuple[str, ...]
    base_stats: tuple[int, ...]
    abilities: tuple[str, ...]
    # The id of the forme that a team holds, when this one exists only in battle.
    battle_only: str
    # Every exported field, under Showdown's names.
    raw: dict[str, Any]


@dataclass(frozen=True)
class MoveData:
    id: str
    name: str
    type: str
    category: str
    power: int
    # 0 for a move that cannot miss.
    accuracy: int
    max_pp: int
    priority: int
    target: str
    flags: frozenset[str]
    raw: dict[str, Any]


def _species_data(species_id: str, raw: dict[str, Any]) -> SpeciesData:
    origin = raw.get("battleOnly", "")
    return SpeciesData(
        species_id,
        raw["name"],
        to_id(raw["baseSpecies"]),
        tuple(raw["types"]),
        tuple(raw["baseStats"]),
        tuple(raw["abilities"]),
        to_id(origin if isinstance(origin, str) else origin[0]),
        raw,
    )


def _move_data(move_id: str, raw: dict[str, Any], mechanics: Mechanics) -> MoveData:
    base_pp: int = raw["pp"]
    max_pp = base_pp if raw.get("noPPBoosts") or move_id == "trumpcard" else base_pp * 8 // 5
    if mechanics.pp_comes_in_fours and not raw.get("noPPBoosts"):
        max_pp = (base_pp + 5) * 4 // 5
    accuracy = raw.get("accuracy", True)
    return MoveData(
        move_id,
        raw["name"],
        raw["type"],
        raw["category"],
        raw.get("basePower", 0),
        0 if accuracy is True else accuracy,
        min(max_pp, mechanics.most_pp),
        raw.get("priority", 0),
        raw["target"],
        frozenset(raw["flags"]),
        raw,
    )


class Dex:
    """The `all_*` tables hold what the data knows, by id. The methods take any spelling and never fail."""

    def __init__(self, mod: str) -> None:
        tables = json.loads(resources.files("engine").joinpath("data").joinpath(f"{mod}.json").read_bytes())
        self.mod = mod
        self.mechanics = mechanics_of(mod)
        self.gen = self.mechanics.gen
        self.all_species = {key: _species_data(key, raw) for key, raw in tables["species"].items()}
        self.all_moves = {key: _move_data(key, raw, self.mechanics) for key, raw in tables["moves"].items()}
        self.all_abilities: dict[str, dict[str, Any]] = tables["abilities"]
        self.all_items: dict[str, dict[str, Any]] = tables["items"]
        self.all_natures: dict[str, dict[str, str]] = tables["natures"]
        # type_chart[attacking][defending], by type name, is 0, 0.5, 1 or 2.
        self.type_chart: dict[str, dict[str, float]] = {
            row["name"]: {name: float(factor) for name, factor in row["against"].items()}
            for row in tables["types"].values()
        }
        # By type name: the statuses that it cannot have, and "powder", "prankster" and "trapped".
        self.type_immunities: dict[str, list[str]] = {
            row["name"]: row["immuneTo"] for row in tables["types"].values()
        }
        # A cosmetic forme's id leads to the species that it plays as.
        self.cosmetic_formes = {
            to_id(name): species.id
            for species in self.all_species.values()
            for name in species.raw.get("cosmeticFormes", [])
            if to_id(name) not in self.all_species
        }
        self._warned: set[str] = set()

    def species(self, name: str) -> SpeciesData:
        key = to_id(name)
        found = self.all_species.get(self.cosmetic_formes.get(key, key))
        if found is not None:
            return found
        self.warn_unknown("species", key)
        plain = {
            "name": name,
            "baseSpecies": name,
            "types": ["Normal"],
            "baseStats": [85] * 6,
            "abilities": [],
        }
        return _species_data(key, plain)

    def move(self, name: str) -> MoveData:
        key = to_id(name)
        found = self.all_moves.get(key)
        if found is not None:
            return found
        self.warn_unknown("move", key)
        plain = {
            "name": name,
            "type": "Normal",
            "category": "Physical",
            "basePower": 70,
            "accuracy": 100,
            "pp": 15,
            "target": "normal",
            "flags": ["protect"],
        }
        return _move_data(key, plain, self.mechanics)

    def ability_name(self, name: str) -> str:
        return str(self.all_abilities.get(to_id(name), {}).get("name", name))

    def item_name(self, name: str) -> str:
        return str(self.all_items.get(to_id(name), {}).get("name", name))

    def warn_unknown(self, kind: str, key: str) -> None:
        label = f"{kind} {key}"
        if label not in self._warned:
            self._warned.add(label)
            _LOG.warning("the gen %d data has no %s; treating it as plain", self.gen, label)


_LOADED: Final[dict[str, Dex]] = {}


def load_dex(mod: str | int) -> Dex:
    """By a format's `mod`, or by the number of a generation."""
    key = mod if isinstance(mod, str) else f"gen{mod}"
    return _LOADED.get(key) or _LOADED.setdefault(key, Dex(key))
