"""Finding the teams of one format in a text, a file or a folder."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Final

from engine.dex import to_id
from engine.formats import Format, get_format
from sets_db.errors import SetsError
from sets_db.names import display_names
from sets_db.table import DATA_DIR
from sets_db.teams.export_form import ExportReader
from sets_db.teams.member import Member, Team
from sets_db.teams.packed_form import is_packed, read_packed
from sets_db.text import MEGABYTE, decode_text, quoted, read_limited

SIZE_LIMIT: Final = 4 * MEGABYTE
_TEAM_SUFFIXES: Final = ("", ".txt", ".team")
_MOST_PROBLEMS: Final = 10
_LONGEST_LINE: Final = 4000
_BACKUP_HEADING: Final = re.compile(r"=== ?(?:\[([^\]]*)\])?(.*)")
# How the web client stores a team: "format]name|packed".
_STORED_TEAM: Final = re.compile(r"(gen[0-9][\w-]*)\]([^|]*)\|(.*)")


class TeamFileError(SetsError):
    """Every mistake found, each with its file and line."""

    def __init__(self, problems: list[str]) -> None:
        super().__init__(problems)
        self.problems = problems

    def __str__(self) -> str:
        more = len(self.problems) - 1
        return self.problems[0] + (f" ({more} more: run forewarn team check)" if more else "")


@dataclass
class _Section:
    """The lines of one team, with their numbers."""

    name: str
    format_id: str = ""
    lines: list[tuple[int, str]] = field(default_factory=list)


def load_teams(path: Path | str | None, format: Format | str) -> list[Team]:
    """The teams in a file or folder, or the shipped ones. Empty only for a format with random teams."""
    format = get_format(format) if isinstance(format, str) else format
    if format.random_teams:
        if path is not None:
            raise SetsError(f"{format.id} deals its own teams, so it takes no team file")
        return []
    path = DATA_DIR / "teams" / f"{format.id}.txt" if path is None else Path(path).expanduser()
    teams: list[Team] = []
    problems: list[str] = []
    tags: set[str] = set()
    for file in team_files(path, format):
        try:
            sections = _sections(decode_text(read_limited(file, SIZE_LIMIT)), file.stem)
        except SetsError as error:
            problems.append(f"{file}: {error}")
            continue
        tags.update(section.format_id for section in sections)
        teams += _read_sections(sections, format, str(file), problems)
    return _checked(teams, problems, str(path), format, tags)


def parse_teams(text: str, format: Format, name: str = "team") -> list[Team]:
    """The teams in pasted text; at least one."""
    sections = _sections(decode_text(text.encode(errors="replace")), name)
    problems: list[str] = []
    teams = _read_sections(sections, format, name, problems)
    return _checked(teams, problems, name, format, {section.format_id for section in sections})


def team_files(path: Path, format: Format) -> list[Path]:
    try:
        if not path.is_dir():
            return [path]
        folder = path / format.id if (path / format.id).is_dir() else path
        files = [file for file in folder.iterdir() if file.is_file() and not file.name.startswith(".")]
    except OSError as error:
        raise SetsError(f"{path}: cannot be read: {error.strerror}") from error
    return sorted(file for file in files if file.suffix.lower() in _TEAM_SUFFIXES)


def _checked(
    teams: list[Team], problems: list[str], where: str, format: Format, tags: set[str]
) -> list[Team]:
    if problems:
        raise TeamFileError(problems)
    if not teams:
        others = ", ".join(sorted(tags - {""})[:5])
        raise TeamFileError([f"{where}: holds no {format.id} team" + (f", only {others}" if others else "")])
    return teams


def _sections(text: str, name: str) -> list[_Section]:
    sections = [_Section(name)]
    for number, raw in enumerate(text.split("\n"), 1):
        line = " ".join(raw.split())
        if len(line) > _LONGEST_LINE:
            raise SetsError(f"line {number} is too long for a team file")
        if not line.strip("-=") or (line.startswith(("#", "//", "```")) and not re.search(r"[(|]", line)):
            continue
        if heading := _BACKUP_HEADING.fullmatch(line):
            sections.append(_Section(heading[2].strip("= ") or name, to_id(heading[1] or "")))
        elif stored := _STORED_TEAM.fullmatch(line):
            sections.append(_Section(stored[2] or name, to_id(stored[1]), [(number, stored[3])]))
        elif is_packed(line) and sections[-1].lines:
            sections.append(_Section(f"{name} {len(sections) + 1}", sections[-1].format_id, [(number, line)]))
        else:
            sections[-1].lines.append((number, line))
    return [section for section in sections if section.lines]


def _read_sections(sections: list[_Section], format: Format, where: str, problems: list[str]) -> list[Team]:
    # Teams that are filed under no format are used only when none is filed under this one.
    wanted = [section for section in sections if section.format_id == format.id] or [
        section for section in sections if section.format_id in ("", f"gen{format.gen}")
    ]
    teams = []
    for section in wanted:
        known_problems = len(problems)
        members = _read_members(section, format, where, problems)
        if len(problems) > known_problems or len(problems) >= _MOST_PROBLEMS:
            continue
        if fault := _shape_fault(members, format):
            problems.append(f"{where}, line {section.lines[0][0]}: the team {quoted(section.name)} {fault}")
            continue
        name = "".join(filter(str.isprintable, section.name))
        teams.append(Team(name, tuple(m.as_set() for m in members), "]".join(m.packed() for m in members)))
    return teams


def _read_members(section: _Section, format: Format, where: str, problems: list[str]) -> list[Member]:
    reader = ExportReader(format)
    for number, line in section.lines:
        if len(problems) >= _MOST_PROBLEMS:
            break
        try:
            if is_packed(line):
                reader.members += read_packed(line, format)
            else:
                reader.read(line)
        except SetsError as error:
            problems.append(f"{where}, line {number}: {error}")
    return reader.members


def _shape_fault(members: list[Member], format: Format) -> str:
    if len(members) > 6:
        return f"has {len(members)} Pokémon; start each team with a line such as === [{format.id}] Name ==="
    names = display_names(format.gen, "species")
    return next((f"gives {names[member.species]} no moves" for member in members if not member.moves), "")
