"""Finding the teams of one format in a text, a file or a folder."""

import logging
import re
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Final

from engine.dex import to_id
from engine.formats import Format, get_format
from sets_db.errors import SetsError
from sets_db.format_facts import full_team_size
from sets_db.names import display_names
from sets_db.table import DATA_DIR
from sets_db.teams.export_form import ExportReader
from sets_db.teams.json_form import is_json, read_json
from sets_db.teams.member import Member, Team
from sets_db.teams.packed_form import is_packed, read_packed
from sets_db.text import MEGABYTE, decode_text, quoted, read_limited, unwrapped

_LOG: Final = logging.getLogger("forewarn.sets")
SIZE_LIMIT: Final = 4 * MEGABYTE
_TEAM_SUFFIXES: Final = ("", ".txt", ".team")
_MOST_PROBLEMS: Final = 100
_LONGEST_LINE: Final = 4000
_BACKUP_HEADING: Final = re.compile(r"=== ?(?:\[([^\]]*)\])?(.*)")
# How the web client stores a team: "format]name|packed", after "number[" once it has been uploaded.
_STORED_TEAM: Final = re.compile(r"(?:[0-9]+\[)?(gen[0-9][\w-]*)\]([^|]*)\|(.*)")
_LINK: Final = re.compile(r"<?(https?://|www\.|[\w-]+\.[a-z.]{2,20}/)\S*", re.IGNORECASE)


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
    """The lines of one team, with their numbers. A JSON team is one line."""

    name: str
    format_id: str = ""
    lines: list[tuple[int, str]] = field(default_factory=list)


@dataclass
class _Problems:
    mistakes: list[str] = field(default_factory=list)
    # Teams that are only unfinished. They are passed over if there is a finished one.
    drafts: list[str] = field(default_factory=list)


def load_teams(path: Path | str | None, format: Format | str) -> list[Team]:
    """The teams in a file or folder, or the shipped ones. Empty only for a format with random teams."""
    format = get_format(format) if isinstance(format, str) else format
    if format.random_teams:
        if path is not None:
            raise SetsError(f"{format.id} deals its own teams, so it takes no team file")
        return []
    return list(_builtin_teams(format)) if path is None else _read_files(Path(path).expanduser(), format)


def teams_path(folder: Path, format: Format) -> Path:
    return folder / "teams" / f"{format.id}.txt"


@cache
def _builtin_teams(format: Format) -> list[Team]:
    return _read_files(teams_path(DATA_DIR, format), format)


def _read_files(path: Path, format: Format) -> list[Team]:
    teams: list[Team] = []
    problems = _Problems()
    tags: set[str] = set()
    for file in team_files(path, format):
        try:
            sections = _file_sections(file)
        except SetsError as error:
            problems.mistakes.append(f"{file}: {error}")
            continue
        tags.update(section.format_id for section in sections)
        teams += _read_sections(sections, format, str(file), problems)
    return _checked(teams, problems, str(path), format, tags)


def sift_teams(path: Path, format: Format, drafts: bool = False) -> tuple[list[Team], list[str]]:
    """The teams that can be read, and the first fault of each other one. `drafts` may lack moves."""
    teams: list[Team] = []
    faults: list[str] = []
    for file in team_files(path, format):
        try:
            sections = _file_sections(file)
        except SetsError as error:
            faults.append(f"{file}: {error}")
            continue
        for section in _of_format(sections, format):
            problems = _Problems()
            teams += _read_sections([section], format, str(file), problems, drafts)
            faults += [f"{quoted(section.name)} cannot be read: {it}" for it in problems.mistakes[:1]]
            faults += problems.drafts
    return teams, faults


def parse_teams(text: str, format: Format, name: str = "team", drafts: bool = False) -> list[Team]:
    """The teams in pasted text; at least one. `drafts` may lack moves."""
    try:
        sections = _sections(decode_text(text.encode(errors="replace")), name)
    except SetsError as error:
        raise TeamFileError([f"{name}: {error}"]) from None
    if not text.strip():
        raise TeamFileError([f"{name}: is blank; paste a team as the teambuilder exports it"])
    problems = _Problems()
    teams = _read_sections(sections, format, name, problems, drafts)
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
    teams: list[Team], problems: _Problems, where: str, format: Format, tags: set[str]
) -> list[Team]:
    if problems.mistakes or (problems.drafts and not teams):
        found = problems.mistakes + problems.drafts
        if len(found) >= _MOST_PROBLEMS:
            found[_MOST_PROBLEMS:] = [f"{where}: reading stopped after {_MOST_PROBLEMS} mistakes"]
        raise TeamFileError(found)
    if not teams:
        others = ", ".join(sorted(tags - {""})[:5])
        raise TeamFileError([f"{where}: holds no {format.id} team" + (f", only {others}" if others else "")])
    for draft in problems.drafts:
        _LOG.warning("%s, so it is passed over", draft)
    return teams


def _file_sections(file: Path) -> list[_Section]:
    return _sections(decode_text(read_limited(file, SIZE_LIMIT)), file.stem)


def _sections(text: str, name: str) -> list[_Section]:
    bare = unwrapped(text)
    if is_json(bare):
        return [_Section(name, lines=[(1, bare)])]
    if _LINK.fullmatch(bare):
        raise SetsError("is a link, and Forewarn opens none; open it yourself and copy the team's text")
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
            lines = [(number, stored[3])] if stored[3] else []
            sections.append(_Section(stored[2] or name, to_id(stored[1]), lines))
        elif is_packed(line) and sections[-1].lines:
            sections.append(_Section(f"{name} {len(sections) + 1}", sections[-1].format_id, [(number, line)]))
        else:
            sections[-1].lines.append((number, line))
    return [section for section in sections if section.lines]


def _of_format(sections: list[_Section], format: Format) -> list[_Section]:
    # Teams that are filed under no format are used only when none is filed under this one.
    return [section for section in sections if section.format_id == format.id] or [
        section for section in sections if section.format_id in ("", f"gen{format.gen}")
    ]


def _read_sections(
    sections: list[_Section], format: Format, where: str, problems: _Problems, drafts: bool = False
) -> list[Team]:
    teams = []
    for section in _of_format(sections, format):
        known_mistakes = len(problems.mistakes)
        members = _read_members(section, format, where, problems.mistakes)
        if len(problems.mistakes) >= _MOST_PROBLEMS:
            break
        is_readable = len(problems.mistakes) == known_mistakes
        subject = f"{where}, line {section.lines[0][0]}: the team {quoted(section.name)}"
        if fault := _size_fault(len(members), format):
            problems.mistakes.append(f"{subject} {fault}")
        elif is_readable and not (drafts and members) and (gap := _unfinished_part(members, format)):
            problems.drafts.append(f"{subject} {gap}")
        elif is_readable:
            name = "".join(filter(str.isprintable, section.name))
            teams.append(
                Team(name, tuple(m.as_set() for m in members), "]".join(m.packed() for m in members))
            )
    return teams


def _read_members(section: _Section, format: Format, where: str, mistakes: list[str]) -> list[Member]:
    def report(cause: str) -> None:
        mistakes.append(f"{where}, line {number}: {cause}")

    reader = ExportReader(format, report)
    previous = -1
    for number, line in section.lines:
        if len(mistakes) >= _MOST_PROBLEMS:
            break
        try:
            if is_json(line):
                reader.members += read_json(line, format, report)
            elif is_packed(line):
                reader.members += read_packed(line, format, report)
            else:
                reader.read(line, after_gap=number > previous + 1)
        except SetsError as error:
            report(str(error))
        previous = number
    return reader.members


def _size_fault(count: int, format: Format) -> str:
    most = full_team_size(format)
    if count <= most:
        return ""
    hint = f"; start each team with a line such as === [{format.id}] Name ===" if count >= 2 * most else ""
    return f"has {count} Pokémon, and the most in {format.id} is {most}{hint}"


def _unfinished_part(members: list[Member], format: Format) -> str:
    if not members:
        return "has no Pokémon"
    names = display_names(format.mod, "species")
    idle = [names[member.species] for member in members if not member.moves]
    return f"gives {' and '.join(idle)} no moves" if idle else ""
