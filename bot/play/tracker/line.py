"""The grammar of one protocol line and of the fields inside it."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from engine.dex import to_id
from engine.terms import STATUS_NAMES

_EFFECT_KINDS = frozenset({"move", "ability", "item", "pokemon"})
# Custom Game allows level 9999, and with it HP of six digits.
_LEVEL = re.compile(r"L([1-9][0-9]{0,3})")
# A letter after the maximum is the colour of the bar.
_CONDITION = re.compile(r"([0-9]{1,6})(?:/([0-9]{1,6})([gyr])?)?(?: (.*))?")


class Name(NamedTuple):
    """An effect as the protocol writes it: `item: Life Orb` has the kind "item"; `psn` has none."""

    kind: str
    id: str


class Details(NamedTuple):
    species: str
    level: int
    gender: str
    tera_type: str


class Condition(NamedTuple):
    """`max_hp` is 0 for a fainted Pokémon, whose maximum the protocol leaves out."""

    hp: int
    max_hp: int
    status: str
    colour: str = ""


@dataclass(frozen=True, slots=True)
class Line:
    kind: str
    args: list[str]
    # The trailing `[from] ...` fields, by name.
    tags: dict[str, str]

    def arg(self, index: int) -> str:
        return self.args[index] if index < len(self.args) else ""

    @property
    def cause(self) -> Name:
        return parse_name(self.tags.get("from", ""))


def parse_line(text: str) -> Line | None:
    """None for plain text, which the protocol allows between its lines."""
    if not text.startswith("|"):
        return None
    kind, *args = text.rstrip("\r\n")[1:].split("|")
    tags = {}
    # The first field names a Pokémon or a player, so it is never a tag.
    while len(args) > 1 and args[-1].startswith("[") and "]" in args[-1]:
        key, _, value = args.pop()[1:].partition("]")
        tags[key] = value.strip()
    return Line(kind, args, tags)


def parse_name(text: str) -> Name:
    kind, colon, rest = text.partition(":")
    if colon and kind in _EFFECT_KINDS:
        return Name(kind, to_id(rest))
    return Name("", to_id(text))


def parse_side(text: str) -> int | None:
    """The side of `p1`, `p2: Name` or `p2a: Nickname`."""
    return {"p1": 0, "p2": 1}.get(text[:2]) if text[2:3] in ("", ":", "a") else None


def parse_nickname(ident: str) -> str:
    return ident.partition(": ")[2]


def parse_number(text: str, digits: int = 4) -> int:
    """`int` would also take numbers that overflow a float, the engine or the store."""
    if not (text.isascii() and text.isdecimal() and len(text) <= digits):
        raise ValueError(f"not a number of up to {digits} digits: {text[:20]!r}")
    return int(text)


def parse_status(text: str) -> str:
    """Empty for `fnt`, and for a status that the engine lacks."""
    return text if text in STATUS_NAMES else ""


def parse_details(text: str) -> Details:
    species, *fields = text.split(", ")
    level, gender, tera_type = 100, "", ""
    for field in fields:
        if field in ("M", "F"):
            gender = field
        elif field.startswith("tera:"):
            tera_type = field.removeprefix("tera:")
        elif shown := _LEVEL.fullmatch(field):
            level = int(shown[1])
    return Details(species, level, gender, tera_type)


def parse_condition(text: str) -> Condition:
    match = _CONDITION.fullmatch(text)
    if match is None or int(match[1]) > int(match[2] or 0):
        raise ValueError(f"not HP out of a maximum: {text[:20]!r}")
    return Condition(int(match[1]), int(match[2] or 0), parse_status(match[4] or ""), match[3] or "")
