"""Smogon's monthly usage statistics: the chaos JSON and the moveset report.

A row holds a species' `usage`, weighted `count`, `teammates`, and the `shares` of its traits (`Marginals`).
"""

import re
from dataclasses import dataclass, field
from typing import Any, Final

from engine.dex import to_id
from engine.formats import Format
from sets_db.errors import SetsError
from sets_db.format_facts import full_team_size, lacking_traits
from sets_db.marginals import likeliest
from sets_db.names import Kind, find_id
from sets_db.sources.source import Source, count_at, number_at, table_at
from sets_db.spreads import Spread
from sets_db.text import quoted

# Smogon's heading -> our kind of trait.
_KINDS: Final = {
    "Moves": "moves",
    "Abilities": "abilities",
    "Items": "items",
    "Spreads": "spreads",
    "Tera Types": "tera_types",
}
_HEADINGS: Final = {to_id(heading): heading for heading in (*_KINDS, "Teammates")}
_UNUSED_HEADINGS: Final = ("checksandcounters", "happiness")
_NAME_KINDS: Final[dict[str, Kind]] = {"moves": "move", "abilities": "ability", "items": "item"}
_MOST_TRAITS: Final = 24
_MOST_TEAMMATES: Final = 60
_LEAST_SHARE: Final = 0.003
_LEAST_USAGE: Final = 1e-6
_SPREAD: Final = re.compile(r"([A-Za-z]+): ?((?:[0-9]{1,3}/){5}[0-9]{1,3})")
_SHARE: Final = re.compile(r"([+-]?)([0-9]{1,4}(?:\.[0-9]{1,20})?) ?%")
_FIGURE: Final = re.compile(r"(raw count|avg\. weight): ?(-?[0-9]+(?:\.[0-9]*)?(?:e-[0-9]+)?)", re.I)
_LONGEST_LINE: Final = 400


@dataclass
class _Tally:
    """One species as a file has it: its weighted count, and shares by heading and name."""

    count: float = 1.0
    tables: dict[str, dict[str, float]] = field(default_factory=dict)
    # Older files give each teammate's share less that teammate's usage.
    relative_teammates: bool = False
    # The share of teams that hold it, where the file says so. Otherwise it follows from the counts.
    usage: float = 0.0


def read_chaos(data: dict[str, Any], format: Format) -> Source:
    tallies = {}
    for name, raw in data.items():
        row = table_at(raw, quoted(name))
        count_at(row.get("Raw count", 0), f"{quoted(name)}: Raw count")
        usage = count_at(row.get("usage", 0), f"{quoted(name)}: usage")
        tables = {}
        for heading in _HEADINGS.values():
            where = f"{quoted(name)}: {heading}"
            counts = table_at(row.get(heading, {}), where)
            read = number_at if heading == "Teammates" else count_at
            tables[heading] = {key: read(count, f"{where}: each count") for key, count in counts.items()}
        count = sum(tables["Abilities"].values()) or sum(tables["Moves"].values()) / 4
        if count > 1e-9:
            shares = {title: {key: n / count for key, n in table.items()} for title, table in tables.items()}
            tallies[name] = _Tally(count, shares, min(tables["Teammates"].values(), default=0) < 0, usage)
    return _as_source(tallies, format)


def read_report(text: str, format: Format) -> Source:
    tallies: dict[str, _Tally] = {}
    tally: _Tally | None = None
    table: dict[str, float] | None = None
    starts_box = True
    for number, raw in enumerate(text.split("\n"), 1):
        if len(raw) > _LONGEST_LINE:
            raise SetsError(f"line {number} is longer than the limit of {_LONGEST_LINE} characters")
        line = " ".join(raw.replace("|", " ").split())
        if line.startswith("+-"):
            starts_box = True
        if not line or not raw.lstrip().startswith("|"):
            continue
        if (figure := _FIGURE.fullmatch(line)) and tally:
            tally.count = count_at(tally.count * float(figure[2]), f"line {number}: the weighted count")
            table = None
        elif starts_box and to_id(line) in _HEADINGS and tally:
            table = tally.tables.setdefault(_HEADINGS[to_id(line)], {})
        elif starts_box:
            table = None
            if to_id(line) not in _UNUSED_HEADINGS:
                tally = tallies[line] = _Tally()
        elif table is not None and tally:
            name, _, last = line.replace(" %", "%").rpartition(" ")
            if not (share := _SHARE.fullmatch(last)):
                raise SetsError(f"line {number}: {quoted(line)} is not a name and a percentage")
            if table is tally.tables.get("Teammates"):
                tally.relative_teammates |= bool(share[1])
            else:
                count_at(float(share[1] + share[2]), f"line {number}: the percentage")
            if name.lower() != "other":
                table[name] = float(share[1] + share[2]) / 100
        starts_box = False
    return _as_source(tallies, format)


def _as_source(tallies: dict[str, _Tally], format: Format) -> Source:
    source = Source("statistics", format)
    teams = sum(tally.count for tally in tallies.values()) / full_team_size(format) or 1
    usage = {name: min(1.0, max(_LEAST_USAGE, it.usage or it.count / teams)) for name, it in tallies.items()}
    keys = {name: source.species_id(name) for name in tallies}
    # Where two names are one species to us, the commoner comes last and stands.
    for name in sorted(tallies, key=usage.__getitem__):
        tally = tallies[name]
        shares = {kind: _shares(source, kind, tally.tables.get(title, {})) for title, kind in _KINDS.items()}
        if not {"Mega", "Primal", "Ultra"}.isdisjoint(name.split("-")):
            # The file gives the ability that it gains, and a set has the one that it starts with.
            shares["abilities"] = {}
        teammates = {
            mate_key: min(1.0, max(0.0, share + usage[mate] * tally.relative_teammates))
            for mate, share in tally.tables.get("Teammates", {}).items()
            if (mate_key := keys.get(mate))
        }
        if (key := keys[name]) and shares["moves"]:
            source.rows[key] = {
                "usage": float(f"{usage[name]:.4g}"),
                "count": round(tally.count, 2),
                "shares": shares,
                "teammates": _rounded(likeliest(teammates, _MOST_TEAMMATES)),
            }
    return source


def _shares(source: Source, kind: str, listed: dict[str, float]) -> dict[str, float]:
    if kind in lacking_traits(source.format) & {"abilities", "spreads"}:
        return {}
    shares: dict[str, float] = {}
    for name, share in listed.items():
        if share >= _LEAST_SHARE and (key := _trait(source, kind, name)) is not None:
            shares[key] = min(1.0, shares.get(key, 0.0) + share)
    return _rounded(likeliest(shares, _MOST_TRAITS))


def _trait(source: Source, kind: str, name: str) -> str | None:
    if to_id(name) in ("", "nothing", "noability", "none"):
        return "" if kind == "items" else None
    source.check_generation(kind)
    if kind == "tera_types":
        return (source.name_id("type", name) or "").capitalize() or None
    if kind != "spreads":
        return source.name_id(_NAME_KINDS[kind], name)
    match = _SPREAD.fullmatch(name)
    if match and (nature := find_id(source.format.mod, "nature", match[1])):
        return str(Spread(nature, tuple(min(255, int(ev)) for ev in match[2].split("/"))))
    source.skipped_names.add(name)
    return None


def _rounded(shares: dict[str, float]) -> dict[str, float]:
    return {name: round(share, 4) for name, share in shares.items()}
