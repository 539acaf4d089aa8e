"""Reading the teambuilder's export form, one line at a time."""

import logging
import re
from collections.abc import Callable
from typing import Final

from engine.dex import STAT_NAMES, load_dex, to_id
from engine.formats import Format
from sets_db.errors import SetsError
from sets_db.names import display_names, find_id, suggestion
from sets_db.spreads import SPA, SPD, SPE
from sets_db.teams.member import Member, whole_number
from sets_db.text import quoted

_LOG: Final = logging.getLogger("forewarn.sets")
_MOVE: Final = re.compile(r"[-~*•\u2010-\u2015\u2212](.*)")
_NATURE: Final = re.compile(r"(\w+) nature\b.*", re.IGNORECASE)
# The newer teambuilder writes "[Ability] @ Item", and the nature within the EV line.
_ABILITY_AND_ITEM: Final = re.compile(r"\[([^\]]*)\] ?(?:@(.*))?")
_GENDER: Final = re.compile(r"(.*?) ?\(([MF])\)", re.IGNORECASE)
_BRACKETS_AT_END: Final = re.compile(r"(.*)\(([^()]*)\)")
_STAT: Final = re.compile(r"([0-9]*)([+-]?) ?([a-z. ]+)", re.IGNORECASE)
# How alike a word must be to a known one to count as a slip of the hand, and not as a note.
_TYPO_LIKENESS: Final = 0.8
_YES: Final = ("yes", "true", "")
_STAT_SPELLINGS: Final = {
    spelling: place
    for place, spellings in enumerate(
        (
            ("hp", "hitpoints"),
            ("atk", "attack"),
            ("def", "defense", "defence"),
            ("spa", "spatk", "satk", "spattack", "specialatk", "specialattack", "spc", "special"),
            ("spd", "spdef", "sdef", "spdefense", "specialdef", "specialdefense"),
            ("spe", "speed"),
        )
    )
    for spelling in spellings
}


def _read_stats(member: Member, text: str, what: str, default: int, most: int) -> tuple[int, ...]:
    values: dict[int, int] = {}
    signs: dict[str, str] = {}
    for part in filter(None, map(str.strip, re.split("[/,]", text))):
        match = _STAT.fullmatch(part)
        if match is None or to_id(match[3]) not in _STAT_SPELLINGS or not (match[1] or match[2]):
            raise SetsError(f"{quoted(part)} is not a number and one of HP, Atk, Def, SpA, SpD and Spe")
        # Old exports wrote Speed as "Spd", and Showdown still reads that one spelling so.
        place = SPE if match[3] == "Spd" else _STAT_SPELLINGS[to_id(match[3])]
        if place in values:
            _LOG.warning("%s gives a stat twice, and the last stands (Spd is Speed)", quoted(text))
        values[place] = whole_number(match[1] or "0", what, 0, most)
        signs[match[2]] = STAT_NAMES[place]
    for key, nature in load_dex(member.format.mod).all_natures.items():
        if "+" in signs and (nature.get("plus"), nature.get("minus")) == (signs["+"], signs.get("-")):
            member.set_nature(key)
    if member.format.mechanics.has_one_special and SPA in values:
        values.setdefault(SPD, values[SPA])
    return tuple(values.get(place, default) for place in range(6))


def _read_evs(member: Member, text: str) -> None:
    if with_nature := _BRACKETS_AT_END.fullmatch(text):
        text = with_nature[1]
        member.set_nature(with_nature[2])
    member.set_evs(_read_stats(member, text, "an EV", 0, 255) if text else None)


def _read_ivs(member: Member, text: str) -> None:
    member.ivs = _read_stats(member, text, "an IV", 31, 31)


def _read_shiny(member: Member, text: str) -> None:
    member.shiny = to_id(text) in _YES


def _read_gigantamax(member: Member, text: str) -> None:
    member.gigantamax = to_id(text) in _YES


def _left_out(_member: Member, _text: str) -> None:
    """A ball changes nothing in battle, and the engine always plays at the highest Dynamax level."""


_FIELDS: Final[dict[str, Callable[[Member, str], None]]] = {
    "Ability": Member.set_ability,
    "Trait": Member.set_ability,
    "Item": Member.set_item,
    "Nature": Member.set_nature,
    "Level": Member.set_level,
    "Tera Type": Member.set_tera_type,
    "EVs": _read_evs,
    "IVs": _read_ivs,
    "Shiny": _read_shiny,
    "Gigantamax": _read_gigantamax,
    "Happiness": Member.set_happiness,
    "Pokeball": _left_out,
    "Hidden Power": Member.set_hidden_power_type,
    "Dynamax Level": _left_out,
}
_LABELS: Final = {to_id(label): label for label in _FIELDS}


class ExportReader:
    """A member starts wherever a line names a species, whether or not a blank line comes before it."""

    def __init__(self, format: Format, report: Callable[[str], None]) -> None:
        self._format = format
        self._report = report
        self.members: list[Member] = []

    def read(self, line: str, after_gap: bool) -> None:
        """`line` has single spaces, and none at its ends."""
        nickname, species, gender, item = self._split_heading(line)
        label, colon, value = line.partition(":")
        # "Ability: As One (Spectrier)" has the shape of a nickname and a species.
        is_ability = to_id(label) in _LABELS and find_id(self._format.mod, "ability", value)
        is_move = _MOVE.match(line) and not nickname
        if find_id(self._format.mod, "species", species) and not (is_ability or is_move):
            self._start(nickname, species, gender, item)
        elif move := _MOVE.fullmatch(line):
            self._add_move(move[1].strip())
        elif to_id(label) in _LABELS:
            _FIELDS[_LABELS[to_id(label)]](self._current(), value.strip())
        elif nature := _NATURE.fullmatch(line):
            self._current().set_nature(nature[1])
        elif both := _ABILITY_AND_ITEM.fullmatch(line):
            self._current().set_ability(both[1])
            if both[2]:
                self._current().set_item(both[2].strip())
        elif colon and not (nickname or item):
            # Other tools write fields of their own, which Showdown passes over.
            if hint := suggestion(label, _LABELS, _TYPO_LIKENESS):
                raise SetsError(f"unknown field {quoted(label)}{hint}")
        elif find_id(self._format.mod, "move", line):
            raise SetsError(f"a move needs a dash before it, as in {quoted('- ' + line)}")
        elif (meant := find_id(self._format.mod, "nature", line.split()[0])) and not (nickname or item):
            raise SetsError(f"cannot read {quoted(line)}; did you mean {meant.capitalize()} Nature?")
        elif after_gap or item or self._is_nearly_a_species(species):
            self._start(nickname, species, gender, item)

    def _is_nearly_a_species(self, name: str) -> bool:
        return bool(suggestion(name, display_names(self._format.mod, "species"), _TYPO_LIKENESS))

    def _add_move(self, name: str) -> None:
        member = self._current()
        member.add_move(name)
        # Only in this form does Showdown choose the happiness that suits the move.
        if member.happiness is None and "frustration" in member.moves:
            member.happiness = 0

    @staticmethod
    def _split_heading(line: str) -> tuple[str, str, str, str]:
        """Split "Nickname (Species) (F) @ Item", where all but the species may be missing."""
        name, at, item = line.rpartition("@")
        # An @ that comes before the bracketed species is part of the nickname.
        if not at or (item.endswith(")") and to_id(item) != "noitem"):
            name, item = line, ""
        name, gender = name.strip(), ""
        if gendered := _GENDER.fullmatch(name):
            name, gender = gendered[1], gendered[2].upper()
        nicknamed = _BRACKETS_AT_END.fullmatch(name)
        nickname, species = nicknamed.groups() if nicknamed else ("", name)
        return nickname.strip(), species.strip(), gender, item.strip()

    def _start(self, nickname: str, species: str, gender: str, item: str) -> None:
        # It joins the team first, so that a mistake here does not make mistakes of the lines below.
        self.members.append(Member(self._format, nickname=nickname, gender=gender))
        for setter, name in ((Member.set_species, species), (Member.set_item, item)):
            try:
                setter(self.members[-1], name)
            except SetsError as error:
                self._report(str(error))

    def _current(self) -> Member:
        if not self.members:
            raise SetsError("a Pokémon's name must come before this line")
        return self.members[-1]
