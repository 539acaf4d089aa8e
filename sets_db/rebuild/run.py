"""Rebuilding every shipped file of a format."""

from pathlib import Path

from engine.formats import Format
from sets_db.learnsets import learnsets_path
from sets_db.names import ALIASES_FILE
from sets_db.progress import Progress
from sets_db.rebuild.ou_sets import build_ou_table
from sets_db.rebuild.random_sets import sample_generator
from sets_db.rebuild.showdown import Call, ask
from sets_db.table import write_document, write_table


def rebuild(format: Format, call: Call, folder: Path, *, teams: int, seed: int, progress: Progress) -> None:
    if format.random_teams:
        write_table(folder, sample_generator(format.id, call, teams, seed, progress))
    else:
        _export_learnsets(format.gen, call, folder)
        write_document(folder / ALIASES_FILE, {"aliases": ask(call, "aliases")})
        write_table(folder, build_ou_table(format, call, folder, progress))


def _export_learnsets(gen: int, call: Call, folder: Path) -> None:
    document = ask(call, "learnsets", gen=gen)
    moves = sorted({move for learnset in document["learnsets"].values() for move in learnset})
    bits = {move: 1 << place for place, move in enumerate(moves)}
    masks = {
        key: f"{sum(bits[move] for move in known):x}" for key, known in document["learnsets"].items() if known
    }
    write_document(learnsets_path(folder, gen), {**document, "moves": moves, "learnsets": masks})
