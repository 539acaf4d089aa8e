"""Reading Showdown's packed form: members joined by `]`, fields by `|`."""

from collections.abc import Callable
from functools import partial
from typing import Final

from engine.dex import load_dex
from engine.formats import Format
from sets_db.teams.member import Member, whole_number

_FIELDS: Final = 12
# Older exports name an ability by its slot.
_ABILITY_SLOTS: Final = {"": 0, "0": 0, "1": 1, "H": -1, "S": -1}
# These have a special ability after their hidden one.
_WITH_SLOT_S: Final = ("greninja", "rockruff")


def is_packed(line: str) -> bool:
    return line.count("|") >= _FIELDS // 2


def read_packed(line: str, format: Format, report: Callable[[str], None]) -> list[Member]:
    members = []
    for place, text in enumerate(line.rstrip("]").split("]"), 1):
        fields = [field.strip() for field in text.split("|")]
        if len(fields) != _FIELDS:
            report(f"Pokémon {place}: a packed Pokémon has {_FIELDS} fields, and this has {len(fields)}")
            continue
        members.append(Member(format))
        members[-1].fill(_steps(members[-1], fields), place, report)
    return members


def _steps(member: Member, fields: list[str]) -> list[Callable[[], None]]:
    name, species, item, ability, moves, nature, evs, gender, ivs, shiny, level, rest = fields
    happiness, hidden_power, _ball, gigantamax, _dynamax_level, tera_type = _split_six(rest)
    member.nickname = name if species else ""
    member.gender = gender.upper()
    member.shiny = bool(shiny)
    member.gigantamax = bool(gigantamax)

    def read_stats() -> None:
        member.set_evs(_six_numbers(evs, "an EV", 0, 255) if evs.strip(", ") else None)
        member.ivs = _six_numbers(ivs, "an IV", 31, 31)

    return [
        partial(member.set_species, species or name),
        partial(member.set_item, item),
        partial(_read_ability, member, ability),
        partial(member.set_hidden_power_type, hidden_power),
        *(partial(member.add_move, move) for move in moves.split(",")),
        partial(member.set_nature, nature),
        read_stats,
        partial(member.set_level, level or "100"),
        partial(member.set_happiness, happiness or "255"),
        partial(member.set_tera_type, tera_type),
    ]


def _read_ability(member: Member, ability: str) -> None:
    if ability in _ABILITY_SLOTS:
        abilities = load_dex(member.format.mod).species(member.species).abilities if member.species else ()
        slot = -2 if ability == "H" and member.species in _WITH_SLOT_S else _ABILITY_SLOTS[ability]
        ability = abilities[min(slot, len(abilities) - 1)] if abilities else ""
    member.set_ability(ability)


def _split_six(text: str) -> list[str]:
    return [value.strip() for value in (text.split(",") + [""] * 6)[:6]]


def _six_numbers(text: str, what: str, default: int, most: int) -> tuple[int, ...]:
    return tuple(whole_number(value, what, 0, most) if value else default for value in _split_six(text))
