"""A species or forme, as the rules read it."""

from typing import final

from mypy_extensions import i64

from engine.dex import SpeciesData
from engine.terms import pack_types


@final
class Species:
    def __init__(self, data: SpeciesData) -> None:
        self.id: str = data.id
        # The id that all its formes share.
        self.family: str = data.base_species
        self.battle_only: str = data.battle_only
        self.types: i64 = pack_types(data.types)
        self.base_hp: i64 = data.base_stats[0]
        # Packed like `Pokemon.stats`.
        self.base_stats: i64 = sum([value << 12 * stat for stat, value in enumerate(data.base_stats[1:])])
        self.fixed_hp: i64 = data.raw.get("maxHP", 0)
        # In tenths of a kilogram.
        self.weight: i64 = data.raw.get("weighthg", 500)
        self.first_ability: str = data.abilities[0] if data.abilities else ""
        self.evolves: bool = bool(data.raw.get("nfe"))
        self.can_dynamax: bool = not data.raw.get("cannotDynamax")
        self.gigantamax_move: str = data.raw.get("canGigantamax", "")
        self.paradox: bool = "Paradox" in data.raw.get("tags", [])
        # A Mega Evolution, a Primal Reversion or Ultra Necrozma.
        self.is_mega: bool = bool(data.battle_only) and any(
            part in ("Mega", "Primal", "Ultra") for part in data.name.split("-")
        )
        self.fixed_type: bool = data.base_species in ("arceus", "silvally")
