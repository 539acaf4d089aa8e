"""Usage statistics as data.pkmn.cc serves them under `stats`: shares by display name, under `pokemon`."""

from typing import Any, Final

from sets_db.errors import SetsError
from sets_db.sources.source import number_at, table_at
from sets_db.text import quoted

# Its key -> the heading in Smogon's chaos files.
_HEADINGS: Final = {
    "moves": "Moves",
    "abilities": "Abilities",
    "items": "Items",
    "spreads": "Spreads",
    "teraTypes": "Tera Types",
    "teammates": "Teammates",
}


def is_pkmn_stats(document: dict[str, Any]) -> bool:
    return "pokemon" in document and "battles" in document


def as_chaos(document: dict[str, Any]) -> dict[str, Any]:
    """The `data` member of a chaos file, which has weighted counts in place of shares."""
    species = {
        name: table_at(row, quoted(name)) for name, row in table_at(document["pokemon"], "pokemon").items()
    }
    usage = {name: _usage(name, row) for name, row in species.items()}
    # `weight` may be null, so the weighted number of teams comes from those that give one.
    weighed = [name for name, row in species.items() if row.get("weight") and usage[name]]
    count = sum(
        _figure(name, species[name], "count") * _figure(name, species[name], "weight") for name in weighed
    )
    teams = (
        count / sum(map(usage.__getitem__, weighed))
        if count
        else 2 * _figure("the file", document, "battles")
    )
    return {name: _counts(name, row, usage[name] * teams) for name, row in species.items()}


def _figure(name: str, row: dict[str, Any], key: str) -> float:
    number = number_at(row.get(key), f"{quoted(name)}: {key}")
    if number < 0:
        raise SetsError(f"{quoted(name)}: {key} cannot be negative")
    return number


def _usage(name: str, row: dict[str, Any]) -> float:
    return _figure(name, table_at(row.get("usage"), f"{quoted(name)}: usage"), "weighted")


def _counts(name: str, row: dict[str, Any], count: float) -> dict[str, dict[str, float]]:
    tables = {}
    for key, heading in _HEADINGS.items():
        where = f"{quoted(name)}: {key}"
        shares = table_at(row.get(key) or {}, where)
        tables[heading] = {
            trait: count * number_at(it, f"{where}: each share") for trait, it in shares.items()
        }
    return tables
