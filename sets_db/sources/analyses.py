"""The sets of Smogon's analyses, as data.pkmn.cc serves them. A row is a species' encoded sets."""

from typing import Any

from engine.formats import Format
from sets_db.composition.templates import expand
from sets_db.errors import SetsError
from sets_db.sources.source import Source, table_at
from sets_db.table import by_species, encode_set, mixture
from sets_db.text import quoted


def read_analyses(data: dict[str, Any], format: Format) -> Source:
    source = Source("analyses", format)
    for name, row in data.items():
        templates = table_at(row, quoted(name))
        key = source.species_id(name)
        if key is None:
            continue
        parts = []
        for title, template in templates.items():
            try:
                for field, trait in (("teratypes", "tera_types"), ("item", "items")):
                    if table_at(template, "a set").get(field):
                        source.check_generation(trait)
                parts.append((1.0, expand(format, key, template, source.name_id)))
            except SetsError as error:
                raise SetsError(f"{quoted(name)}, {quoted(title)}: {error}") from None
        for filed, sets in by_species(mixture(*parts)).items():
            source.rows.setdefault(filed, []).extend(encode_set(entry.set, entry.weight) for entry in sets)
    return source
