"""The kinds of value that settings take, as written in TOML, in the environment or in a flag."""

import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field

from bot.client.showdown.address import websocket_url
from bot.client.showdown.protocol import LONGEST_CHAT, one_line, user_id
from engine.formats import FORMATS, get_format

_SECONDS = {"s": 1, "m": 60, "h": 3600, "d": 86400}
_LONGEST_NAME = 18
_LARGEST_NUMBER = 10**12


def _seconds(value: object) -> float:
    text = str(value).strip().lower()
    if text in ("0", "forever"):
        return 0.0 if text == "0" else math.inf
    # A bare 30 could mean seconds or days, and a wrong guess would delete games.
    if not (match := re.fullmatch(r"(\d+(?:\.\d+)?) ?([smhd])", text)):
        raise ValueError('write a time with its unit, such as "30s", "5m", "12h" or "90d", or "forever"')
    return float(match[1]) * _SECONDS[match[2]]


def _long_enough(seconds: float) -> float:
    if seconds < _SECONDS["h"]:
        raise ValueError('keep records for at least "1h", or "forever"')
    return seconds


def _listed(value: object) -> object:
    if isinstance(value, str):
        value = value.split(",")
    if isinstance(value, list | tuple):
        return [each for each in value if not isinstance(each, str) or each.strip()]
    raise ValueError('write a list, such as ["first", "second"]')


def format_ids(names: Sequence[str]) -> tuple[str, ...]:
    if "all" in map(_lower_case, names):
        return tuple(FORMATS)
    return tuple(dict.fromkeys(get_format(name).id for name in names))


def checked_name(name: str) -> str:
    name = name.strip()
    # A comma or a bar would end the name inside a command, and the server reads @ as the start of a status.
    if not re.search("[A-Za-z]", name) or re.search(r"[,|@]", name) or name != one_line(name):
        raise ValueError("a Showdown name has a letter from A to Z, and no comma, bar, @ or line break")
    if len(name) > _LONGEST_NAME:
        raise ValueError(f"a Showdown name has at most {_LONGEST_NAME} characters")
    return name


def _user_ids(names: tuple[str, ...]) -> tuple[str, ...]:
    if not all(map(user_id, names)):
        raise ValueError("each name needs a letter or a digit")
    return tuple(map(user_id, names))


def _room_ids(names: tuple[str, ...]) -> tuple[str, ...]:
    ids = tuple(re.sub("[^a-z0-9-]", "", name.lower()) for name in names)
    if not all(map(user_id, ids)) or any(each.startswith(("battle-", "game-", "view-")) for each in ids):
        raise ValueError('write the names of chat rooms, such as ["lobby"]')
    return ids


def _path(value: object) -> Path:
    if not isinstance(value, str | Path) or not str(value).strip():
        raise ValueError("write the path of a file")
    if not str(value).isprintable():
        raise ValueError("the path has a control character; put a path with backslashes in 'single quotes'")
    try:
        return Path(str(value).strip()).expanduser()
    except RuntimeError:
        raise ValueError("there is no such home folder") from None


def _lower_case(value: object) -> object:
    return value.strip().lower() if isinstance(value, str) else value


def _not_boolean(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("write a number")
    return value


ANY_CASE = BeforeValidator(_lower_case)
Seconds = Annotated[float, BeforeValidator(_seconds)]
Retention = Annotated[Seconds, AfterValidator(_long_enough)]
Count = Annotated[int, Field(ge=0, le=_LARGEST_NUMBER), BeforeValidator(_not_boolean)]
Positive = Annotated[int, Field(ge=1, le=_LARGEST_NUMBER), BeforeValidator(_not_boolean)]
Formats = Annotated[tuple[str, ...], BeforeValidator(_listed), AfterValidator(format_ids)]
UserIds = Annotated[tuple[str, ...], BeforeValidator(_listed), AfterValidator(_user_ids)]
RoomIds = Annotated[tuple[str, ...], BeforeValidator(_listed), AfterValidator(_room_ids)]
UserName = Annotated[str, AfterValidator(checked_name)]
ServerUrl = Annotated[str, AfterValidator(websocket_url)]
FilePath = Annotated[Path, BeforeValidator(_path)]
ChatText = Annotated[str, Field(max_length=LONGEST_CHAT), AfterValidator(one_line)]
