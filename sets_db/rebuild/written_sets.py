"""The sets that the Showdown package has for a format's species: its factories' and its generators'."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Final

from engine.dex import SpeciesData, to_id
from engine.formats import FORMATS
from sets_db.composition.templates import expand
from sets_db.format_facts import deals_generated_sets, in_format, shares_a_type, table_format
from sets_db.legality import Legality
from sets_db.megas import before_mega
from sets_db.names import find_id, held_species
from sets_db.rebuild.showdown import Call, ask
from sets_db.spreads import likely_spreads, with_spread
from sets_db.table import (
    DATA_DIR,
    Entry,
    WeightedSet,
    by_species,
    decode_set,
    mixture,
    read_table,
    table_path,
)

# How much each source says of a species, where it has sets for it.
_OWN_LIST: Final = 1.0
_OTHER_TIER: Final = 0.4
_RANDOM_BATTLE: Final = 0.25
_OTHER_GAME: Final = 0.1
# National Dex has no sets of its own. It takes those of these mods, each with its share.
_NATIONAL_SOURCES: Final = {
    "gen9": {"gen9": 1.0, "gen8": 0.3, "gen7": 0.4},
    "gen8": {"gen8": 1.0, "gen7": 0.5},
}
# The factories for games in which fewer are picked than are brought, by that number.
_PICKED_FACTORIES: Final = {3: "bss-factory-sets.json", 1: "1v1-factory-sets.json"}
# Its spreads are made for level 5, and suit no other tier.
_LOW_LEVEL_TIER: Final = "LC"
_MONOTYPE_LIST: Final = "Mono"

_Rows = dict[str, dict[str, Any]]


class WrittenSets:
    def __init__(self, legality: Legality, tier: str, call: Call, folder: Path) -> None:
        """`folder` may hold random-battle tables, to be used in place of the shipped ones."""
        self._legality = legality
        self._format = legality.format
        self._tier = tier
        self._sources: dict[str, list[tuple[float, Sequence[WeightedSet]]]] = defaultdict(list)
        self._levels: dict[str, int] = {}
        self._own_list: _Rows = {}
        self.has_factory = False
        format = self._format
        mods = _NATIONAL_SOURCES[format.mod] if format.allows_past else {format.mod: 1.0}
        for mod, share in mods.items():
            self._add_mod(mod, share, call, folder)
        for key in legality.species:
            if key not in self._sources:
                self._add_twins_sets(legality.dex.species(key))

    def _add_twins_sets(self, species: SpeciesData) -> None:
        """A forme that differs only in looks, such as Keldeo-Resolute, takes the sets of its base."""
        base = self._legality.dex.species(species.base_species)
        is_twin = all(
            getattr(species, it) == getattr(base, it) for it in ("types", "base_stats", "abilities")
        )
        if not is_twin or "requiredItems" in species.raw:
            return
        needed = {to_id(species.raw.get("requiredMove", ""))} - {""}
        for share, sets in self._sources.get(base.id, ()):
            fitting = [it for it in sets if needed.issubset(it.set.moves)]
            self._add(
                species.id,
                share,
                [WeightedSet(replace(it.set, species=species.id), it.weight) for it in fitting],
            )

    def _add_mod(self, mod: str, mod_share: float, call: Call, folder: Path) -> None:
        lists, own = self._factory_lists(mod, call)
        # A list's ranks are for its own generation's tier.
        if not self._format.allows_past:
            self._own_list = {held_species(mod, name) or name: row for name, row in own.items()}
        self.has_factory |= bool(lists)
        for share, rows in lists:
            self._add_factory_sets(share * mod_share, rows)
        for place, entries in enumerate(self._generator_tables(mod, folder)):
            if self._covers_tier(entries):
                levels = {key: decode_set(it.sets[0], key)[0].set.level for key, it in entries.items()}
                self._levels = levels | self._levels if mod != self._format.mod else levels
            if place == 0 or self._covers_tier(entries):
                self._add_generated_sets(mod_share, entries)

    def ranks(self) -> dict[str, float]:
        """The ranking in the format's own list, from 1 to 10, where it has one."""
        ranks = {key: row.get("weight") or row.get("usage") for key, row in self._own_list.items()}
        return {key: rank for key, rank in ranks.items() if rank}

    def by_strength(self) -> list[str]:
        """Those on the format's own list first. Random battles give a strong species a low level."""

        def weakness(key: str) -> tuple[bool, int, int]:
            stats = self._legality.dex.species(key).base_stats
            return key not in self._own_list, self._levels.get(key, 101), -sum(stats)

        return sorted(self._legality.species, key=weakness)

    def sets(self, *, only_allowed: bool = True) -> dict[str, tuple[WeightedSet, ...]]:
        def kept(sets: Sequence[WeightedSet]) -> list[WeightedSet]:
            return [entry for entry in sets if not only_allowed or self._legality.allows(entry.set)]

        mixed = {
            key: mixture(*((share, kept(sets)) for share, sets in parts))
            for key, parts in self._sources.items()
        }
        return {key: sets for key, sets in mixed.items() if sets}

    def best_sets(self, species: str) -> tuple[WeightedSet, ...]:
        """Those of the source that says most of the species."""
        for _, sets in sorted(self._sources.get(species, ()), key=lambda part: -part[0]):
            if allowed := [entry for entry in sets if self._legality.allows(entry.set)]:
                return mixture((1, allowed))
        return ()

    def _factory_lists(self, mod: str, call: Call) -> tuple[list[tuple[float, _Rows]], _Rows]:
        """Each list with its share, and the list that was written for this format."""

        def read(name: str) -> Any:
            return ask(call, "file", name=f"{mod}/{name}") or {}

        tiers: dict[str, _Rows] = read("factory-sets.json")
        if self._tier != _LOW_LEVEL_TIER:
            tiers.pop(_LOW_LEVEL_TIER, None)
        stadium = read(_PICKED_FACTORIES[3])
        if self._format.picked_size:
            own = read(_PICKED_FACTORIES.get(self._format.picked_size, _PICKED_FACTORIES[3])) or stadium
            others = [(_OTHER_GAME, rows) for rows in (*tiers.values(), stadium) if rows != own]
            lists = [(_OWN_LIST, own), *others]
        else:
            own = (shares_a_type(self._format) and tiers.get(_MONOTYPE_LIST)) or tiers.get(self._tier, {})
            lists = [(_OWN_LIST if rows is own else _OTHER_TIER, rows) for rows in tiers.values()]
            lists.append((_OTHER_GAME, stadium))
        return [(share, rows) for share, rows in lists if rows], own

    def _add_factory_sets(self, share: float, rows: _Rows) -> None:
        find = partial(find_id, self._format.mod)
        for name, row in rows.items():
            if key := held_species(self._format.mod, name):
                parts = ((raw.get("weight", 1), expand(self._format, key, raw, find)) for raw in row["sets"])
                for filed, sets in by_species(mixture(*parts)).items():
                    self._add(filed, share, sets)

    def _add(self, key: str, share: float, sets: Sequence[WeightedSet]) -> None:
        """A set from an older generation may have an ability that the species has lost since."""
        abilities = before_mega(self._legality.dex, key).abilities
        if self._format.allows_past:
            sets = [
                it
                if it.set.ability in abilities
                else WeightedSet(replace(it.set, ability=abilities[0]), it.weight)
                for it in sets
            ]
        self._sources[key].append((share, sets))

    def _generator_tables(self, mod: str, folder: Path) -> list[dict[str, Entry]]:
        paths = [
            table_path(folder, it.id)
            for it in FORMATS.values()
            if it.mod == mod and deals_generated_sets(it) and table_format(it) == it
        ]
        return [read_table(path if path.exists() else DATA_DIR / path.name).species for path in paths]

    def _covers_tier(self, entries: dict[str, Entry]) -> bool:
        own = [key for key, tier in self._legality.species.items() if tier == self._tier]
        return 2 * sum(key in entries for key in own) > len(own)

    def _add_generated_sets(self, mod_share: float, entries: dict[str, Entry]) -> None:
        dex, format = self._legality.dex, self._format
        share = _OTHER_GAME / 2 if format.picked_size else _RANDOM_BATTLE
        for key, entry in entries.items():
            sets = []
            for row in entry.sets:
                found, _ = decode_set(row, key)
                pokemon = replace(in_format(found.set, format), gigantamax=False)
                if format.tera and not pokemon.tera_type:
                    pokemon = replace(pokemon, tera_type=dex.species(key).types[0])
                for spread, weight in likely_spreads(dex, pokemon).items():
                    sets.append(WeightedSet(with_spread(dex, pokemon, spread), found.weight * weight))
            self._add(key, share * mod_share, sets)
