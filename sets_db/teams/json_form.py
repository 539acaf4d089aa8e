"""Reading a team as JSON: a list of sets in the shape that Showdown's simulator uses."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any, Final

from engine.dex import STAT_NAMES
from engine.formats import Format
from sets_db.errors import SetsError
from sets_db.teams.member import Member, whole_number
from sets_db.text import parse_json

_START: Final = re.compile(r"\[\s*(\{|\]$)")
# As in Showdown, for both Pokémon and moves. It also bounds the search for near names.
_LONGEST_LIST: Final = 24
_SETTERS: Final[dict[str, Callable[[Member, str], None]]] = {
    "item": Member.set_item,
    "ability": Member.set_ability,
    "nature": Member.set_nature,
    "teraType": Member.set_tera_type,
    "level": Member.set_level,
    "happiness": Member.set_happiness,
    "hpType": Member.set_hidden_power_type,
}


def is_json(text: str) -> bool:
    return bool(_START.match(text))


def read_json(text: str, format: Format, report: Callable[[str], None]) -> list[Member]:
    sets = parse_json(text)
    if len(sets) > _LONGEST_LIST:
        raise SetsError(f"a list of {len(sets)} Pokémon is not one team")
    members = []
    for place, raw in enumerate(sets, 1):
        members.append(Member(format))
        members[-1].fill(_steps(members[-1], raw), place, report)
    return members


def _steps(member: Member, raw: Any) -> list[Callable[[], None]]:
    if not isinstance(raw, dict) or not isinstance(raw.get("moves") or [], list):
        raise SetsError("each Pokémon in a JSON team must be an object, with its moves in a list")
    given = {
        key: text for key in ("name", "species", "gender", *_SETTERS) if (text := _as_text(raw.get(key)))
    }
    member.nickname = given.get("name", "") if "species" in given else ""
    member.gender = given.get("gender", "").upper()
    member.shiny = bool(raw.get("shiny"))
    member.gigantamax = bool(raw.get("gigantamax"))

    def read_stats() -> None:
        evs = _stats(raw.get("evs"), "an EV", 0, 255)
        member.set_evs(evs if any(evs) else None)
        member.ivs = _stats(raw.get("ivs"), "an IV", 31, 31)

    return [
        partial(member.set_species, given.get("species") or given.get("name", "")),
        *(partial(setter, member, given[key]) for key, setter in _SETTERS.items() if key in given),
        *(partial(member.add_move, _as_text(move)) for move in (raw.get("moves") or [])[:_LONGEST_LIST]),
        read_stats,
    ]


def _as_text(value: object) -> str:
    if isinstance(value, list | dict):
        raise SetsError("a JSON team has a list or an object in place of a name or a number")
    return "" if value is None else f"{value:g}" if isinstance(value, float) else str(value)


def _stats(table: Any, what: str, default: int, most: int) -> tuple[int, ...]:
    if not isinstance(table or {}, dict):
        raise SetsError('EVs and IVs must be objects, such as {"atk": 252}')
    values = ((table or {}).get(stat) for stat in STAT_NAMES)
    return tuple(
        default if value is None else whole_number(_as_text(value), what, 0, most) for value in values
    )
