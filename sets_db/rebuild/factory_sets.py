"""The prior of a format that deals written sets: every set of each tier's list, weighted as it is dealt."""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any, Final

from engine.formats import Format
from engine.sets import PokemonSet, set_from_showdown
from sets_db.names import held_species, require_id
from sets_db.progress import Progress
from sets_db.rebuild.showdown import Call, ask
from sets_db.table import Entry, Table, WeightedSet, decode_set, encode_set, mixture

# The list's own weights count as this many dealt sets of a species, so that a set never dealt stays possible.
_LIST_COUNT: Final = 50
_ALTERNATIVES: Final = ("item", "ability", "nature", "teraType")


def sample_factory(format: Format, call: Call, teams: int, seed: int, progress: Progress) -> Table:
    lists = ask(call, "factoryLists", format=format.id)
    teams_a_tier = math.ceil(teams / len(lists))
    tiers = {}
    for done, (tier, rows) in enumerate(lists.items()):
        progress(f"{format.id}: tiers", done, len(lists))
        dealt = ask(call, "factorySets", format=format.id, tier=tier, count=teams_a_tier, seed=seed)
        tiers[tier] = _tier_entries(format, rows, dealt, teams_a_tier)
    source = f"built in: the factory sets of Showdown {ask(call, 'version')}, as dealt with seed {seed}"
    return Table(format.id, source, _over_all_tiers(tiers), tiers=tiers)


def _tier_entries(
    format: Format, rows: dict[str, Any], dealt: dict[str, list[dict[str, Any]]], teams: int
) -> dict[str, Entry]:
    entries = {}
    for name, row in rows.items():
        key = held_species(format.mod, name) or require_id(format.mod, "species", name)
        listed = mixture(*((raw["weight"], list(_variants(format, key, raw))) for raw in row["sets"]))
        counts = Counter(_as_set(format, key, raw) for raw in dealt.get(name, ()))
        sets = mixture((_LIST_COUNT, listed), (counts.total(), [WeightedSet(*it) for it in counts.items()]))
        usage = round(max(1, counts.total()) / teams, 5)
        entries[key] = Entry(usage, [encode_set(entry.set, entry.weight) for entry in sets])
    return entries


def _variants(format: Format, species: str, template: dict[str, Any]) -> Iterator[WeightedSet]:
    for moves in itertools.product(*template["moves"]):
        for picks in itertools.product(*(template[field] for field in _ALTERNATIVES)):
            raw = {**template, **dict(zip(_ALTERNATIVES, picks, strict=True)), "moves": moves}
            yield WeightedSet(_as_set(format, species, raw), 1)


def _as_set(format: Format, species: str, raw: dict[str, Any]) -> PokemonSet:
    shared = {"species": species, "level": format.level, "gender": "", "moves": sorted(raw["moves"])}
    return set_from_showdown({**raw, **shared})


def _over_all_tiers(tiers: dict[str, dict[str, Entry]]) -> dict[str, Entry]:
    """For as long as the tier is not known. Each is as likely as the next."""
    by_species = defaultdict(list)
    for entries in tiers.values():
        for key, entry in entries.items():
            by_species[key].append((entry.usage, [decode_set(row, key)[0] for row in entry.sets]))
    return {
        key: Entry(
            round(sum(usage for usage, _ in parts) / len(tiers), 6),
            [encode_set(entry.set, entry.weight) for entry in mixture(*parts)],
        )
        for key, parts in by_species.items()
    }
