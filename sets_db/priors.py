"""What a foe's sets and unseen teammates are likely to be, before the battle says anything."""

import logging
import math
import random
import weakref
from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache, partial
from pathlib import Path
from typing import Final

from engine.dex import SpeciesData, load_dex, to_id
from engine.formats import Format, get_format
from sets_db.cache import cache_dir
from sets_db.errors import SetsError
from sets_db.format_facts import (
    allows_anything,
    base_format,
    deals_generated_sets,
    in_format,
    shares_a_type,
    table_format,
)
from sets_db.hidden_power import as_played
from sets_db.improvise import improvise, required_item
from sets_db.legality import Legality
from sets_db.megas import is_mega, megas_of
from sets_db.table import (
    DATA_DIR,
    Table,
    WeightedSet,
    decode_set,
    mixture,
    normalised,
    read_table,
    table_path,
)
from sets_db.teammates import GeneratedTeammates, UsageTeammates

__all__ = ["Prior", "WeightedSet", "builtin_prior", "load_prior"]

_LOG: Final = logging.getLogger("forewarn.sets")
# The battle log shows these formes under their base species' name.
_HIDDEN_FORMES: Final = {"greninja": "greninjabond", "rockruff": "rockruffdusk"}
# A set that never led in the sample keeps this much of a chance to.
_LEAD_DOUBT: Final = 0.002
_RARE: Final = 1e-6
# A banned Mega Evolution is expected only where statistics give it this much usage.
_IN_USE: Final = 1e-3
# A service may play every format, and holds only this many priors of each origin at a time.
_PRIORS_KEPT: Final = 8


class Prior:
    def __init__(self, table: Table, format: Format | None = None) -> None:
        """`format` may be any that shares the table."""
        self.format = format or get_format(table.format)
        self.source = table.source
        self.table = table
        self._dex = load_dex(self.format.mod)
        self._legality = Legality(self.format)
        self._entries = table.species
        self._formes: dict[str, list[SpeciesData]] = {}
        for key in self._entries:
            species = self._dex.species(key)
            self._formes.setdefault(species.base_species, []).append(species)
        # With no cycle through its caches, a prior that is dropped is freed even after `gc.freeze`.
        self._sets = lru_cache(maxsize=4096)(partial(Prior._find_sets, weakref.proxy(self)))
        self._key = lru_cache(maxsize=4096)(partial(Prior._find_key, weakref.proxy(self)))
        self._commonest_key = lru_cache(maxsize=4096)(partial(Prior._find_commonest_key, weakref.proxy(self)))
        self._highest_level = self.format.level
        self._teammates: GeneratedTeammates | UsageTeammates
        if deals_generated_sets(self.format):
            levels = {
                key: decode_set(entry.sets[0], key)[0].set.level for key, entry in self._entries.items()
            }
            self._highest_level = max(levels.values())
            self._teammates = GeneratedTeammates(self._dex, self.format, self._entries, levels)
        else:
            self._teammates = UsageTeammates(self._legality, self._entries)

    @cached_property
    def tiers(self) -> dict[str, "Prior"]:
        """Where both teams are dealt from one of several tiers, the prior of each. Otherwise empty."""
        return {
            name: Prior(Table(self.table.format, f"{self.source} ({name})", entries), self.format)
            for name, entries in self.table.tiers.items()
        }

    def for_teams(self, species: Iterable[str]) -> "Prior":
        """The one of `tiers` that best explains the species of both teams; itself if there are none."""
        names = list(species)

        def likelihood(tier: Prior) -> float:
            return sum(math.log(sum(map(tier.usage, tier._formes_shown_as(name))) or _RARE) for name in names)

        return max(self.tiers.values(), key=likelihood, default=self) if names else self

    def sets_for(self, species: str, lead: bool | None = None) -> Sequence[WeightedSet]:
        """Whole sets, with weights that add up to 1. Never empty.

        `species` is any spelling of any forme, or team preview's "Urshifu-*". Each set has the forme that a
        team holds: Zacian with its sword for Zacian-Crowned. A species that can Mega Evolve has the sets of
        its Mega Evolutions among its own. The generator builds a lead differently, so say whether it led if
        that is known; the sets and their order stay the same.
        """
        return self._sets(species, lead)

    def sample_teammates(self, seen_species: Iterable[str], count: int, rng: random.Random) -> list[str]:
        """`count` more species for a team that holds those seen, as ids to pass to `sets_for`."""
        seen = list(seen_species)
        if self.tiers:
            tier = self.for_teams(seen) if seen else rng.choice(list(self.tiers.values()))
            return tier.sample_teammates(seen, count, rng)
        drawn = self._teammates.sample([self._commonest_key(name) for name in seen], count, rng)
        return [self._before_mega.get(key, key) for key in drawn]

    @cached_property
    def _before_mega(self) -> dict[str, str]:
        return {mega: held for held, megas in megas_of(self._dex).items() for mega in megas.values()}

    def _find_commonest_key(self, name: str) -> str:
        """The entry that says most of the teammates of a species that was seen."""
        key = self._key(name)
        # A Mega Evolution may lack the type that its team shares.
        return key if shares_a_type(self.format) else max([key, *self._megas(key)], key=self.usage)

    def _megas(self, held: str) -> list[str]:
        """Those that a foe who shows this forme may become."""
        allowed = self._legality.species
        unbound = self.format.random_teams or held not in allowed
        megas = [key for key in megas_of(self._dex).get(held, {}).values() if key in self._entries]
        return [key for key in megas if unbound or key in allowed or self.usage(key) >= _IN_USE]

    def learnable(self, species: str) -> frozenset[str]:
        """The ids of the moves that it can have, whether or not a set has them."""
        if allows_anything(self.format):
            return self._every_move
        in_sets = {move for entry in self.sets_for(species) for move in entry.set.moves}
        return self._legality.learnset(self._key(species)) | in_sets

    @cached_property
    def _every_move(self) -> frozenset[str]:
        return frozenset(self._dex.all_moves)

    def usage(self, species: str) -> float:
        """The share of teams that hold it."""
        entry = self._entries.get(self._key(species))
        return entry.usage if entry else 0.0

    def usage_with_megas(self, species: str) -> float:
        """The share of teams that show it at team preview, whether or not it holds a stone."""
        key = self._key(species)
        return min(1.0, sum(map(self.usage, (key, *self._megas(key)))))

    def knows(self, species: str) -> bool:
        """Whether its sets come from data rather than from its learnset."""
        key = self._key(species)
        return any(map(self.knows_forme, (key, *self._megas(key))))

    def knows_forme(self, forme: str) -> bool:
        """As `knows`, but without its Mega Evolutions."""
        key = self._key(forme)
        return key in self._entries and bool(self._entries[key].sets or self._borrowed_sets(key))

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
        if species.id in self._entries or is_mega(species):
            return species.id
        if species.battle_only:
            return self._key(species.battle_only)
        twins = [forme for forme in self._formes.get(species.base_species, ()) if _plays_like(forme, species)]
        return twins[0].id if twins else species.id

    def _formes_shown_as(self, name: str) -> list[str]:
        species = self._species(name)
        if name.endswith("-*"):
            formes = [forme.id for forme in self._formes.get(species.base_species, [species])]
            return [
                key
                for key in formes
                if key not in self._before_mega or key in self._megas(self._before_mega[key])
            ]
        hidden = _HIDDEN_FORMES.get(species.id)
        formes = [species.id, hidden] if hidden in self._entries else [species.id]
        known = [forme for forme in formes if forme in self._entries]
        if megas := self._megas(species.id):
            return sorted(known + megas, key=self.usage, reverse=True)
        return known or [species.id]

    def _find_sets(self, name: str, lead: bool | None) -> tuple[WeightedSet, ...]:
        sets = [
            WeightedSet(entry.set, entry.weight * (self.usage(forme) or _RARE))
            for forme in self._formes_shown_as(name)
            for entry in self.sets_of_forme(forme, lead)
        ]
        if to_id(name).endswith("gmax"):
            sets = [entry for entry in sets if entry.set.gigantamax] or sets
        return normalised(sets)

    def sets_of_forme(self, forme: str, lead: bool | None = None) -> tuple[WeightedSet, ...]:
        """As `sets_for`, but without the other formes that look the same in battle."""
        species = self._dex.species(forme)
        held = self._dex.species(species.battle_only or species.id)
        entry = self._entries.get(self._key(species.id))
        if entry is None or not entry.sets:
            return self._borrowed_sets(species.id) or improvise(
                self._legality, held, required_item(species), self._highest_level
            )
        gender = held.raw.get("gender", "")
        sets = []
        for row in entry.sets:
            found, led = decode_set(row, held.id, gender if gender in ("M", "F") else "")
            fit = 1.0 if lead is None or led is None else (led if lead else 1 - led) + _LEAD_DOUBT
            sets.append(WeightedSet(as_played(found.set), found.weight * fit))
        return normalised(sets)

    def _borrowed_sets(self, forme: str) -> tuple[WeightedSet, ...]:
        """A tier stores sets only for its common species, and takes the others' from its base format."""
        base = base_format(self.format)
        if self.format == base or self.format.random_teams or not builtin_prior(base.id).knows_forme(forme):
            return ()
        theirs = builtin_prior(base.id).sets_of_forme(forme)
        allowed = [entry for entry in theirs if self._legality.allows(entry.set)]
        return mixture((1, [WeightedSet(in_format(it.set, self.format), it.weight) for it in allowed]))


def _plays_like(one: SpeciesData, other: SpeciesData) -> bool:
    return (one.types, one.base_stats) == (other.types, other.base_stats)


def load_prior(format: Format | str) -> Prior:
    """The user's imported sets if there are any, else the built-in ones. Notices a new import."""
    format = get_format(format) if isinstance(format, str) else format
    path = table_path(cache_dir(), table_format(format).id)
    try:
        status = path.stat()
    except OSError:
        return builtin_prior(format.id)
    return _cached_prior(format.id, path, (status.st_mtime_ns, status.st_size, status.st_ino))


@lru_cache(maxsize=_PRIORS_KEPT)
def builtin_prior(format_id: str) -> Prior:
    format = get_format(format_id)
    path = table_path(DATA_DIR, table_format(format).id)
    if not path.exists():
        raise SetsError(f"{format.id} has no built-in sets; run forewarn sets rebuild --format {format.id}")
    return Prior(read_table(path), format)


@lru_cache(maxsize=_PRIORS_KEPT)
def _cached_prior(format_id: str, path: Path, _stamp: tuple[int, ...]) -> Prior:
    # Imported here, since pydantic would slow every start that has no cache to check.
    from sets_db.cache_check import read_checked

    format = get_format(format_id)
    try:
        return Prior(read_checked(path, table_format(format)), format)
    except SetsError as error:
        _LOG.warning("%s; using the built-in sets", error)
        return builtin_prior(format_id)
