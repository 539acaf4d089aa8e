"""Reading Showdown's packed form: members joined by `]`, fields by `|`."""

from typing import Final

from engine.dex import load_dex
from engine.formats import Format
from sets_db.errors import SetsError
from sets_db.teams.member import Member, whole_number

_FIELDS: Final = 12
# Older exports name an ability by its slot.
_ABILITY_SLOTS: Final = {"": 0, "0": 0, "1": 1, "H": -1, "S": -1}
# These have a special ability after their hidden one.
_WITH_SLOT_S: Final = ("greninja", "rockruff")


def is_packed(line: str) -> bool:
    return line.count("|") >= _FIELDS // 2


def read_packed(line: str, format: Format) -> list[Member]:
    members = []
    for place, text in enumerate(line.rstrip("]").split("]"), 1):
        try:
            members.append(_read_member([field.strip() for field in text.split("|")], format))
        except SetsError as error:
            raise SetsError(f"Pokémon {place}: {error}") from None
    return members


def _read_member(fields: list[str], format: Format) -> Member:
    if len(fields) != _FIELDS:
        raise SetsError(f"a packed Pokémon has {_FIELDS} fields, and this has {len(fields)}")
    name, species, item, ability, moves, nature, evs, gender, ivs, shiny, level, rest = fields
    member = Member(format, nickname=name if species else "", gender=gender.upper(), shiny=bool(shiny))
    member.set_species(species or name)
    member.set_item(item)
    abilities = load_dex(format.gen).species(member.species).abilities
    if ability == "H" and member.species in _WITH_SLOT_S:
        ability = abilities[-2]
    elif ability in _ABILITY_SLOTS and abilities:
        ability = abilities[min(_ABILITY_SLOTS[ability], len(abilities) - 1)]
    member.set_ability(ability)
    for move in moves.split(","):
        member.add_move(move)
    member.set_nature(nature)
    member.evs = _six(evs, "an EV", 0, 255) if evs.strip(", ") else None
    member.ivs = _six(ivs, "an IV", 31, 31)
    member.set_level(level or "100")
    extras = [extra.strip() for extra in rest.split(",")] + [""] * 6
    member.gigantamax |= bool(extras[3])
    member.set_tera_type(extras[5])
    return member


def _six(text: str, what: str, default: int, most: int) -> tuple[int, ...]:
    values = (text.split(",") + [""] * 6)[:6]
    return tuple(whole_number(value, what, 0, most) if value.strip() else default for value in values)
