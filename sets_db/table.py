"""The stored form of a prior, the same for the shipped files and the user's cache. See docs/sets.md."""

import gzip
import json
import zlib
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any, Final

from engine.sets import PokemonSet
from sets_db.errors import SetsError
from sets_db.whole_file import replace_whole

DATA_DIR: Final = Path(__file__).parent / "data"
VERSION: Final = 1


@dataclass(frozen=True)
class WeightedSet:
    set: PokemonSet
    weight: float


@dataclass
class Entry:
    """One species. Its sets stay text until it is met, which keeps loading quick."""

    # The share of teams that hold it.
    usage: float
    sets: list[str]
    # Of the teams that hold it, the share that hold each teammate.
    teammates: dict[str, float] = field(default_factory=dict)
    # Species that the generator never puts beside it.
    never_with: list[str] = field(default_factory=list)
    # Its relative chance of being drawn by the generator, before the team rules are applied.
    draw: float = 1.0


@dataclass
class Table:
    format: str
    source: str
    species: dict[str, Entry]
    # What the user imported, by kind, so that importing one kind keeps the others.
    inputs: dict[str, Any] = field(default_factory=dict)
    # Where a game's teams all come from one of several tiers, the species of each.
    tiers: dict[str, dict[str, Entry]] = field(default_factory=dict)


def encode_set(pokemon: PokemonSet, weight: float, lead_share: float | None = None) -> str:
    return "|".join(
        (
            f"{weight:.4g}",
            "" if lead_share is None else f"{lead_share:.2g}",
            str(pokemon.level),
            pokemon.item,
            pokemon.ability,
            ",".join(pokemon.moves),
            pokemon.tera_type,
            pokemon.nature,
            ",".join(map(str, pokemon.evs)),
            ",".join(map(str, pokemon.ivs)),
            "G" if pokemon.gigantamax else "",
        )
    )


# So that a species' sets are held once, however many spellings and lead weightings ask for them.
@lru_cache(maxsize=16384)
def decode_set(row: str, species: str, gender: str = "") -> tuple[WeightedSet, float | None]:
    """A set, and the share of its sightings in which it led, where that is known."""
    weight, lead, level, item, ability, moves, tera, nature, evs, ivs, gmax = row.split("|")
    pokemon = PokemonSet(
        species,
        tuple(moves.split(",")),
        int(level),
        ability,
        item,
        tera,
        nature,
        tuple(map(int, evs.split(","))),
        tuple(map(int, ivs.split(","))),
        gender,
        bool(gmax),
    )
    return WeightedSet(pokemon, float(weight)), float(lead) if lead else None


def normalised(sets: Sequence[WeightedSet]) -> tuple[WeightedSet, ...]:
    total = sum(entry.weight for entry in sets)
    return tuple(WeightedSet(entry.set, entry.weight / total) for entry in sets)


def mixture(*parts: tuple[float, Sequence[WeightedSet]]) -> tuple[WeightedSet, ...]:
    """Sets from several sources, each source with its share, likeliest first. An empty source has none."""
    weights: dict[PokemonSet, float] = {}
    for share, sets in parts:
        for entry in normalised(sets):
            weights[entry.set] = weights.get(entry.set, 0.0) + share * entry.weight
    return normalised([WeightedSet(*pair) for pair in sorted(weights.items(), key=lambda pair: -pair[1])])


def by_species(sets: Sequence[WeightedSet]) -> dict[str, list[WeightedSet]]:
    groups: dict[str, list[WeightedSet]] = {}
    for entry in sets:
        groups.setdefault(entry.set.species, []).append(entry)
    return groups


def read_document(path: Path) -> dict[str, Any]:
    try:
        document = json.loads(gzip.decompress(path.read_bytes()))
    except (OSError, EOFError, RecursionError, ValueError, zlib.error) as error:
        raise SetsError(f"{path} cannot be read: {error}") from error
    if not isinstance(document, dict) or document.pop("version", None) != VERSION:
        raise SetsError(f"{path} is not in version {VERSION} of the sets format")
    return document


def write_document(path: Path, document: dict[str, Any]) -> None:
    text = json.dumps({"version": VERSION, **document}, separators=(",", ":"), allow_nan=False)
    write_file(path, gzip.compress(text.encode(), mtime=0))


def write_file(path: Path, data: bytes) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        replace_whole(path, data)
    except OSError as error:
        raise SetsError(f"cannot write {path}: {error.strerror or error}") from error


def table_path(folder: Path, format_id: str) -> Path:
    return folder / f"{format_id}.json.gz"


def read_table(path: Path) -> Table:
    document = read_document(path)
    try:
        tiers = {name: _entries(rows) for name, rows in document.get("tiers", {}).items()}
        species = _entries(document["species"])
        return Table(document["format"], document["source"], species, document.get("inputs", {}), tiers)
    except (KeyError, TypeError, AttributeError) as error:
        raise SetsError(f"{path} is not a table of sets") from error


def _entries(rows: dict[str, Any]) -> dict[str, Entry]:
    return {key: Entry(**row) for key, row in rows.items()}


def write_table(folder: Path, table: Table) -> None:
    document = asdict(table)
    if not table.tiers:
        del document["tiers"]
    write_document(table_path(folder, table.format), document)
