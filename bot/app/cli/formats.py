"""`forewarn formats`."""

import json
from typing import Annotated, Any

import typer

from bot.errors import ForewarnError
from engine.formats import FORMATS, Format


def _as_json(format: Format) -> dict[str, Any]:
    return {
        "id": format.id,
        "name": format.name,
        "gen": format.gen,
        "random_teams": format.random_teams,
        "team_preview": format.team_preview,
        "team_size": format.team_size,
        "picked_size": format.picked_size or None,
        "level": format.level,
    }


def _in_words(format: Format) -> str:
    teams = "dealt teams" if format.random_teams else "own teams"
    picks = f"bring {format.team_size}, pick {format.picked_size}" if format.picked_size else ""
    level = "" if format.level == 100 else f"level {format.level}"
    gimmicks = {
        "Mega": format.mechanics.has_megas or format.allows_past,
        "Z-Moves": format.mechanics.has_z_moves or format.allows_past,
        "Tera": format.tera,
        "Dynamax": format.dynamax,
    }
    return ", ".join(filter(None, (teams, picks, level, *(name for name, has in gimmicks.items() if has))))


def formats(
    words: Annotated[
        list[str] | None, typer.Argument(help="List only the formats whose id has all of these.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print a list as JSON.")] = False,
) -> None:
    """List the formats that Forewarn plays. Every --format takes any of these ids.

    Example: forewarn formats gen3
    """
    wanted = ["".join(filter(str.isalnum, word.lower())) for word in words or ()]
    listed = [it for it in FORMATS.values() if all(word in it.id for word in wanted)]
    if not listed:
        raise ForewarnError(f"no format matches {' '.join(words or ())!r}; `forewarn formats` lists them all")
    if as_json:
        print(json.dumps([_as_json(it) for it in listed]))
        return
    id_width, name_width = max(len(it.id) for it in listed), max(len(it.name) for it in listed)
    for it in listed:
        print(f"{it.id:{id_width}}  {it.name:{name_width}}  {_in_words(it)}")
