"""Folding outside data into the built-in prior, and keeping the result in the user's cache."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Final

from engine.dex import load_dex
from engine.formats import Format
from sets_db.cache import cache_dir
from sets_db.cache_check import read_checked
from sets_db.composition.compose import compose, draws_for
from sets_db.errors import SetsError
from sets_db.format_facts import table_format
from sets_db.hidden_power import as_listed
from sets_db.marginals import completed, marginals_of
from sets_db.priors import Prior, builtin_prior
from sets_db.progress import Progress
from sets_db.sources.source import TITLES, Source
from sets_db.table import Entry, Table, WeightedSet, decode_set, encode_set, mixture, table_path, write_table

_LOG: Final = logging.getLogger("forewarn.sets")
# Against the built-in sets of a species that both cover.
_ANALYSES_SHARE: Final = 0.65
# Statistics of a few games are a few players' habits. The known sets count as this many games beside them,
# and always keep a little, for the foe who is not like last month's.
_KNOWN_SETS_COUNT: Final = 20
_MOST_TRUST: Final = 0.97
# The built-in random-battle sets stay in with this share, for servers that still run that generator.
_OLD_SETS_SHARE: Final = 0.02
# A species that the data leaves out is at most this common.
_UNLISTED_USAGE: Final = 1e-4
_UNLISTED_DRAW: Final = 0.05


def install(format: Format, sources: Sequence[Source], progress: Progress = lambda *_: None) -> Table:
    """Each source takes the place of the last of its kind. Nothing is written until all is ready."""
    table = _merged(format, sources, _earlier_inputs(table_format(format)), progress)
    write_table(cache_dir(), table)
    return table


def merged_prior(format: Format, sources: Sequence[Source]) -> Prior:
    """The built-in prior with these sources, in memory alone."""
    return Prior(_merged(format, sources, {}, lambda *_: None), format)


def _merged(format: Format, sources: Sequence[Source], earlier: dict[str, Any], progress: Progress) -> Table:
    inputs = earlier | {source.kind: {"origin": source.origin, "rows": source.rows} for source in sources}
    builtin = builtin_prior(table_format(format).id)
    rows: dict[str, Any] = {kind: inputs[kind]["rows"] if kind in inputs else {} for kind in TITLES}
    if format.random_teams:
        entries = _random_entries(builtin, rows["counts"])
    else:
        entries = _composed_entries(builtin, rows["statistics"], rows["analyses"], progress)
    origins = [f"{title} from {inputs[kind]['origin']}" for kind, title in TITLES.items() if kind in inputs]
    return Table(builtin.format.id, "; ".join([*origins, f"the rest {builtin.source}"]), entries, inputs)


def reset(format: Format) -> bool:
    """Go back to the built-in prior. Says whether there was anything to remove."""
    path = table_path(cache_dir(), table_format(format).id)
    try:
        path.unlink()
    except FileNotFoundError:
        return False
    except OSError as error:
        raise SetsError(f"cannot remove {path}: {error.strerror}") from error
    return True


def _earlier_inputs(format: Format) -> dict[str, Any]:
    path = table_path(cache_dir(), format.id)
    try:
        return read_checked(path, format).inputs if path.is_file() else {}
    except (SetsError, OSError) as error:
        _LOG.warning("%s; starting again from the built-in sets", error)
        return {}


def _composed_entries(
    builtin: Prior, statistics: dict[str, Any], analyses: dict[str, list[str]], progress: Progress
) -> dict[str, Entry]:
    dex = load_dex(builtin.format.mod)
    entries = {
        key: replace(entry, usage=min(entry.usage, _UNLISTED_USAGE)) if statistics else entry
        for key, entry in builtin.table.species.items()
    }
    covered = sorted(statistics.keys() | analyses.keys())
    for done, key in enumerate(covered):
        progress(f"{builtin.format.id}: species", done, len(covered))
        analysed = [decode_set(row, key)[0] for row in analyses.get(key, ())]
        # What is improvised from a learnset deserves little beside a written set.
        share = 1 - _ANALYSES_SHARE if builtin.knows_forme(key) else 0.1
        listed = [WeightedSet(as_listed(it.set), it.weight) for it in builtin.sets_of_forme(key)]
        known = mixture((_ANALYSES_SHARE, analysed), (share, listed))
        row = statistics.get(key, {})
        usage = row.get("usage") or (entries[key].usage if key in entries else _UNLISTED_USAGE)
        count = row.get("count", 0)
        trust = _MOST_TRUST * count / (count + _KNOWN_SETS_COUNT)
        sets = compose(
            dex, known, completed(row.get("shares", {}), marginals_of(known), trust), draws_for(usage)
        )
        entries[key] = Entry(usage, [encode_set(e.set, e.weight) for e in sets], row.get("teammates", {}))
    return entries


def _random_entries(builtin: Prior, counts: dict[str, list[str]]) -> dict[str, Entry]:
    old = builtin.table.species
    entries = {key: replace(entry, draw=entry.draw * _UNLISTED_DRAW) for key, entry in old.items()}
    for key, rows in counts.items():
        entry = old.get(key) or Entry(round(6 / len(counts), 5), [])
        current, earlier = ([decode_set(row, key) for row in part] for part in (rows, entry.sets))
        leads = {found.set: led for found, led in (*earlier, *current)}
        sets = mixture(
            (1 - _OLD_SETS_SHARE, [found for found, _ in current]),
            (_OLD_SETS_SHARE, [found for found, _ in earlier]),
        )
        entries[key] = replace(entry, sets=[encode_set(e.set, e.weight, leads[e.set]) for e in sets])
    return entries
