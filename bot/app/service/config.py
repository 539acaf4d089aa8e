"""Settings from one TOML file, with the environment and then flags on top."""

import difflib
import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails
from pydantic_settings import BaseSettings, EnvSettingsSource, SettingsConfigDict

from bot.app.service.settings import Settings
from bot.client.showdown.address import websocket_url
from bot.client.showdown.protocol import one_line
from bot.errors import ForewarnError
from engine.formats import FORMATS
from sets_db.errors import SetsError
from sets_db.text import MEGABYTE, decode_text, quoted, read_limited

DEFAULT_FILE = Path("forewarn.toml")
FILE_VARIABLE = "FOREWARN_CONFIG"
# The TOML reader's time and memory grow with the square of a key's depth, and it fails on a huge number.
_MOST_DOTS = 2000
_MOST_ASSIGNMENTS = 1000
_MOST_DIGITS = 500
_LONGEST_KEY_SHOWN = 60


class _Environment(BaseSettings, Settings):
    model_config = SettingsConfigDict(
        env_prefix="FOREWARN_", env_nested_delimiter="__", env_ignore_empty=True, enable_decoding=False
    )


@dataclass(frozen=True)
class _Given:
    value: object
    # The file, variable or flag that gave it, and the key as it is written there.
    origin: str


def _keys(model: type[BaseModel], prefix: str = "") -> Iterator[tuple[str, bool]]:
    """Each dotted key, and whether it holds a path."""
    for name, field in model.model_fields.items():
        if isinstance(field.annotation, type) and issubclass(field.annotation, BaseModel):
            yield from _keys(field.annotation, f"{name}.")
        else:
            yield prefix + name, "pathlib" in repr(field.annotation)


TEAM_KEYS = [f"teams.{name}" for name, each in FORMATS.items() if not each.random_teams]
KEYS = dict(_keys(Settings)) | dict.fromkeys(TEAM_KEYS, True)


def template() -> str:
    return files("bot.app.service").joinpath("template.toml").read_text(encoding="utf-8")


def find_file(given: Path | None) -> Path | None:
    if given is None and os.environ.get(FILE_VARIABLE):
        given = Path(os.environ[FILE_VARIABLE])
    if given:
        return Path(os.path.expanduser(given))
    return DEFAULT_FILE if DEFAULT_FILE.exists() else None


def load_settings(file: Path | None = None, flags: Mapping[str, object] | None = None) -> Settings:
    """`flags` goes by dotted key, and None in it means not given."""
    file = find_file(file)
    environment = _flatten(EnvSettingsSource(_Environment)())
    layers = (
        _read_file(file) if file else {},
        {key: _Given(value, _variable(key)) for key, value in environment.items()},
        {key: _Given(value, key) for key, value in (flags or {}).items() if value is not None},
    )
    merged: dict[str, _Given] = {}
    for layer in layers:
        for key, given in layer.items():
            if key not in KEYS:
                raise ForewarnError(_unknown_key(key, given))
        if "server" in layer and "server" in merged and not _same_server(layer["server"], merged["server"]):
            # That login server was configured for another server, which must not get its signature.
            merged.pop("login_url", None)
        merged |= layer
    try:
        return Settings.model_validate(_nest(merged))
    except ValidationError as error:
        raise ForewarnError(_wrong_value(error.errors()[0], merged)) from None


def _variable(key: str) -> str:
    return "FOREWARN_" + key.upper().replace(".", "__")


def _read_file(file: Path) -> dict[str, _Given]:
    text = ""
    try:
        text = decode_text(read_limited(file, MEGABYTE))
        if excess := _excess(text):
            raise ForewarnError(f"{file}: too large for a configuration: it has {excess}")
        values = _flatten(tomllib.loads(text))
    except SetsError as error:
        advice = "" if file.exists() else "; forewarn init writes one"
        raise ForewarnError(f"{file}: {error}{advice}") from None
    except tomllib.TOMLDecodeError as error:
        raise ForewarnError(f"{file}: not valid TOML: {error}{_syntax_hint(str(error), text)}") from None
    except RecursionError:
        raise ForewarnError(f"{file}: nested too deeply") from None
    for key, value in values.items():
        if KEYS.get(key) and isinstance(value, str) and value.strip() and not value.startswith("~"):
            values[key] = file.parent / value.strip()
    return {key: _Given(value, f"{file}: {_shown(key)}") for key, value in values.items()}


def _excess(text: str) -> str:
    if text.count(".") > _MOST_DOTS:
        return f"more than {_MOST_DOTS:,} dots"
    if sum("=" in line for line in text.split("\n")) > _MOST_ASSIGNMENTS:
        return f"more than {_MOST_ASSIGNMENTS:,} lines with a key"
    if any(len(digits) > _MOST_DIGITS for digits in re.findall("[0-9a-fA-F_]+", text)):
        return f"a number of more than {_MOST_DIGITS} digits"
    return ""


def _shown(key: str) -> str:
    return one_line(key[:_LONGEST_KEY_SHOWN])


def _syntax_hint(complaint: str, text: str) -> str:
    if any(mark in text for mark in "\u201c\u201d\u2018\u2019"):
        return "; use straight quotes, not curly ones"
    if "hex value" in complaint or "Unescaped" in complaint:
        return "; put a path with backslashes in 'single quotes'"
    return (
        '; text goes in "quotes", and true and false are in lower case'
        if "Invalid value" in complaint
        else ""
    )


def _flatten(table: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for name, value in table.items():
        is_section = isinstance(value, dict) and prefix + name not in KEYS
        flat |= _flatten(value, f"{prefix}{name}.") if is_section else {prefix + name: value}
    return flat


def _nest(flat: Mapping[str, _Given]) -> dict[str, Any]:
    nested: dict[str, Any] = {}
    for key, given in flat.items():
        section, _, name = key.rpartition(".")
        (nested.setdefault(section, {}) if section else nested)[name] = given.value
    return nested


def _same_server(first: _Given, second: _Given) -> bool:
    try:
        return websocket_url(str(first.value)) == websocket_url(str(second.value))
    except ValueError:
        return False


def _unknown_key(key: str, given: _Given) -> str:
    section, _, name = _shown(key).lower().replace("-", "_").rpartition(".")
    if section == "teams" and name in FORMATS and FORMATS[name].random_teams:
        return f"{given.origin}: {name} deals its own teams, so it takes no team file"
    if name == "password":
        return f"{given.origin}: keep the password in FOREWARN_PASSWORD, or in a file named by password_file"

    def likeness(known: str) -> float:
        known_section, _, known_name = known.rpartition(".")
        of_names = difflib.SequenceMatcher(None, name, known_name).ratio()
        of_sections = difflib.SequenceMatcher(None, section or name, known_section).ratio()
        return of_names + 0.4 * (1.0 if section == known_section else of_sections)

    nearest = max(KEYS, key=likeness)
    if given.origin == _variable(key):
        nearest = _variable(nearest)
    return f"{given.origin} is not a setting; did you mean {nearest}?"


def _wrong_value(fault: ErrorDetails, merged: Mapping[str, _Given]) -> str:
    path = [str(part) for part in fault["loc"]]
    key = path[0] if path[0] in merged else ".".join(path[:2])
    reason = fault["msg"].removeprefix("Value error, ").replace("Input should", "it should")
    # An address may hold a password.
    shown = "" if key in ("server", "login_url") else f" = {quoted(str(merged[key].value))}"
    return f"{merged[key].origin}{shown}: {reason}"
