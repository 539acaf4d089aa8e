"""Rebuilding every shipped file of a format."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from engine.formats import Format
from sets_db.format_facts import base_format, deals_written_sets, table_format
from sets_db.learnsets import learnsets_path
from sets_db.legality import Legality, legality_path
from sets_db.names import ALIASES_FILE
from sets_db.progress import Progress
from sets_db.rebuild.factory_sets import sample_factory
from sets_db.rebuild.random_sets import sample_generator
from sets_db.rebuild.screening import screened
from sets_db.rebuild.showdown import Call, ask
from sets_db.rebuild.teams import BUILT_MARK, build_teams
from sets_db.rebuild.tier_sets import TierSets
from sets_db.table import DATA_DIR, table_path, write_document, write_file, write_table
from sets_db.teams.files import teams_path


def rebuild(
    formats: Iterable[Format], call: Call, folder: Path, *, teams: int, seed: int, progress: Progress
) -> Iterator[Path]:
    """Yields each table as it is written."""
    # A tier draws on the random-battle sets, and leaves to its base format what that has.
    tables = {table_format(format) for format in formats}
    for format in sorted(tables, key=lambda it: (not it.random_teams, it != base_format(it), it.id)):
        if deals_written_sets(format):
            write_table(folder, sample_factory(format, call, teams, seed, progress))
        elif format.random_teams:
            write_table(folder, sample_generator(format.id, call, teams, seed, progress))
        else:
            _rebuild_tier(format, call, folder, progress)
        yield table_path(folder, format.id)


def _rebuild_tier(format: Format, call: Call, folder: Path, progress: Progress) -> None:
    if format == base_format(format) or not learnsets_path(folder, format).exists():
        _export_learnsets(base_format(format), call, folder)
        write_document(folder / ALIASES_FILE, {"aliases": ask(call, "aliases")})
    write_document(
        legality_path(folder, format), ask(call, "legality", format=format.id, base=base_format(format).id)
    )
    legality = Legality(format, folder)
    sets = TierSets(legality, call, folder)
    write_table(folder, screened(sets.table(progress), format, list(legality.species), call))
    shipped = teams_path(DATA_DIR, format)
    if not shipped.exists() or shipped.read_bytes().startswith(BUILT_MARK.encode()):
        write_file(
            teams_path(folder, format), build_teams(legality, sets.usage, sets.best_sets, call).encode()
        )


def _export_learnsets(format: Format, call: Call, folder: Path) -> None:
    learnsets = ask(call, "learnsets", format=format.id)
    moves = sorted({move for learnset in learnsets.values() for move in learnset})
    bits = {move: 1 << place for place, move in enumerate(moves)}
    masks = {key: f"{sum(bits[move] for move in known):x}" for key, known in learnsets.items() if known}
    write_document(learnsets_path(folder, format), {"moves": moves, "learnsets": masks})
