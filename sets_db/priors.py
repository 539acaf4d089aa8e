"""What a foe's sets and unseen teammates are likely to be, before the battle says anything."""

import logging
import random
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Final

from engine.dex import SpeciesData, load_dex, to_id
from engine.formats import Format, get_format
from sets_db.cache import cache_dir
from sets_db.errors import SetsError
from sets_db.improvise import improvise, required_item
from sets_db.learnsets import load_learnsets
from sets_db.table import DATA_DIR, Table, WeightedSet, decode_set, normalised, read_table, table_path
from sets_db.teammates import GeneratedTeammates, UsageTeammates

__all__ = ["Prior", "WeightedSet", "builtin_prior", "load_prior"]

_LOG: Final = logging.getLogger("forewarn.sets")
# The battle log shows these formes under their base species' name.
_HIDDEN_FORMES: Final = {"greninja": "greninjabond", "rockruff": "rockruffdusk"}
# A set that never led in the sample keeps this much of a chance to.
_LEAD_DOUBT: Final = 0.002
_RARE: Final = 1e-6


class Prior:
    def __init__(self, table: Table) -> None:
        self.format = get_format(table.format)
        self.source = table.source
        self.table = table
        self._dex = load_dex(self.format.gen)
        self._learnsets = load_learnsets(self.format.gen)
        self._entries = table.species
        self._formes: dict[str, list[SpeciesData]] = {}
        for key in self._entries:
            species = self._dex.species(key)
            self._formes.setdefault(species.base_species, []).append(species)
        self._sets = lru_cache(maxsize=4096)(self._find_sets)
        self._key = lru_cache(maxsize=4096)(self._find_key)
        self._teammates: GeneratedTeammates | UsageTeammates
        if self.format.random_teams and not self.format.team_preview:
            levels = {
                key: decode_set(entry.sets[0], key)[0].set.level for key, entry in self._entries.items()
            }
            self._teammates = GeneratedTeammates(self._dex, self._entries, levels)
        else:
            self._teammates = UsageTeammates(self._dex, self._entries, list(self._learnsets.ou_tiers))

    def sets_for(self, species: str, lead: bool | None = None) -> Sequence[WeightedSet]:
        """Whole sets, with weights that add up to 1. Never empty.

        `species` is any spelling of any forme, or team preview's "Urshifu-*". Each set has the forme that a
        team holds: Zacian with its sword for Zacian-Crowned. The generator builds a lead differently, so say
        whether it led if that is known; the sets and their order stay the same.
        """
        return self._sets(species, lead)

    def sample_teammates(self, seen_species: Iterable[str], count: int, rng: random.Random) -> list[str]:
        """`count` more species for a team that holds those seen, as ids to pass to `sets_for`."""
        return self._teammates.sample([self._key(name) for name in seen_species], count, rng)

    def learnable(self, species: str) -> frozenset[str]:
        """The ids of the moves that it can have, whether or not a set has them."""
        in_sets = {move for entry in self.sets_for(species) for move in entry.set.moves}
        return self._learnsets.moves_of(self._key(species)) | in_sets

    def usage(self, species: str) -> float:
        """The share of teams that hold it."""
        entry = self._entries.get(self._key(species))
        return entry.usage if entry else 0.0

    def knows(self, species: str) -> bool:
        """Whether its sets come from data rather than from its learnset."""
        entry = self._entries.get(self._key(species))
        return bool(entry and entry.sets)

    def teammates(self, species: str) -> dict[str, float]:
        entry = self._entries.get(self._key(species))
        return entry.teammates if entry else {}

    def _species(self, name: str) -> SpeciesData:
        """A forme that the data lacks, such as an old or a new spelling, plays as the nearest that it has."""
        parts = name.split("-")
        keys = [to_id("".join(parts[:end])).removesuffix("gmax") for end in range(len(parts), 0, -1)]
        known = (key for key in keys if key in self._dex.all_species or key in self._dex.cosmetic_formes)
        return self._dex.species(next(known, keys[0]))

    def _find_key(self, name: str) -> str:
        """The entry that holds a forme's sets; its own id when there is none."""
        species = self._species(name)
        if species.id in self._entries:
            return species.id
        if species.battle_only:
            return self._key(species.battle_only)
        twins = [forme for forme in self._formes.get(species.base_species, ()) if _plays_like(forme, species)]
        return twins[0].id if twins else species.id

    def _find_sets(self, name: str, lead: bool | None) -> tuple[WeightedSet, ...]:
        species = self._species(name)
        if name.endswith("-*"):
            formes = [forme.id for forme in self._formes.get(species.base_species, [species])]
        else:
            hidden = _HIDDEN_FORMES.get(species.id)
            formes = [species.id, hidden] if hidden in self._entries else [species.id]
            formes = [forme for forme in formes if forme in self._entries] or [species.id]
        sets = [
            WeightedSet(entry.set, entry.weight * (self.usage(forme) or _RARE))
            for forme in formes
            for entry in self.sets_of_forme(forme, lead)
        ]
        if self.format.level != 100:
            sets = [WeightedSet(replace(it.set, level=self.format.level), it.weight) for it in sets]
        if to_id(name).endswith("gmax"):
            sets = [entry for entry in sets if entry.set.gigantamax] or sets
        return normalised(sets)

    def sets_of_forme(self, forme: str, lead: bool | None = None) -> tuple[WeightedSet, ...]:
        """As `sets_for`, but without the other formes that look the same in battle."""
        species = self._dex.species(forme)
        held = self._dex.species(species.battle_only or species.id)
        entry = self._entries.get(self._key(species.id))
        if entry is None or not entry.sets:
            return improvise(self._dex, self.format, held, required_item(species))
        gender = held.raw.get("gender", "")
        sets = []
        for row in entry.sets:
            found, led = decode_set(row, held.id, gender if gender in ("M", "F") else "")
            fit = 1.0 if lead is None or led is None else (led if lead else 1 - led) + _LEAD_DOUBT
            sets.append(WeightedSet(found.set, found.weight * fit))
        return normalised(sets)


def _plays_like(one: SpeciesData, other: SpeciesData) -> bool:
    return (one.types, one.base_stats) == (other.types, other.base_stats)


def load_prior(format: Format | str) -> Prior:
    """The user's imported sets if there are any, else the built-in ones. Notices a new import."""
    format_id = get_format(format).id if isinstance(format, str) else format.id
    path = table_path(cache_dir(), format_id)
    try:
        status = path.stat()
    except OSError:
        return builtin_prior(format_id)
    return _cached_prior(format_id, path, (status.st_mtime_ns, status.st_size, status.st_ino))


@lru_cache(maxsize=6)
def builtin_prior(format_id: str) -> Prior:
    format = get_format(format_id)
    if table_path(DATA_DIR, format_id).exists():
        return Prior(read_table(table_path(DATA_DIR, format_id)))
    nearest = "randombattle" if format.random_teams and not format.team_preview else "ou"
    table = read_table(table_path(DATA_DIR, f"gen{format.gen}{nearest}"))
    table.format = format_id
    return Prior(table)


@lru_cache(maxsize=6)
def _cached_prior(format_id: str, path: Path, _stamp: tuple[int, ...]) -> Prior:
    # Imported here, since pydantic would slow every start that has no cache to check.
    from sets_db.cache_check import read_checked

    try:
        return Prior(read_checked(path, get_format(format_id)))
    except SetsError as error:
        _LOG.warning("%s; using the built-in sets", error)
        return builtin_prior(format_id)
