"""The formats that the engine plays."""

from dataclasses import dataclass
from typing import Final


class UnsupportedFormatError(ValueError):
    """A format that the engine has no rules for."""


@dataclass(frozen=True)
class Format:
    id: str
    gen: int
    random_teams: bool
    team_preview: bool = False
    sleep_clause: bool = True
    dynamax: bool = False
    tera: bool = False


FORMATS: Final = {
    entry.id: entry
    for entry in (
        Format("gen9randombattle", 9, random_teams=True, tera=True),
        Format("gen9ou", 9, random_teams=False, team_preview=True, sleep_clause=False, tera=True),
        Format("gen8randombattle", 8, random_teams=True, dynamax=True),
        Format("gen8ou", 8, random_teams=False, team_preview=True),
        Format("gen1randombattle", 1, random_teams=True),
        Format("gen1ou", 1, random_teams=False),
    )
}


def get_format(name: str) -> Format:
    """Look a format up by id or by title, such as `[Gen 9] Random Battle`."""
    found = FORMATS.get("".join(letter for letter in name.lower() if letter.isalnum()))
    if found is None:
        raise UnsupportedFormatError(f"unsupported format {name!r}; choose one of {', '.join(FORMATS)}")
    return found
