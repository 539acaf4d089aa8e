"""`forewarn formats`."""

import json
from typing import Annotated, Any

import typer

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
    gimmick = "Tera" if format.tera else "Dynamax" if format.dynamax else ""
    return ", ".join(filter(None, (teams, picks, level, gimmick)))


def formats(as_json: Annotated[bool, typer.Option("--json", help="Print a list as JSON.")] = False) -> None:
    """List the formats that Forewarn plays. Every --format takes any of these ids.

    Example: forewarn formats --json
    """
    if as_json:
        print(json.dumps([_as_json(it) for it in FORMATS.values()]))
        return
    id_width, name_width = max(map(len, FORMATS)), max(len(it.name) for it in FORMATS.values())
    for it in FORMATS.values():
        print(f"{it.id:{id_width}}  {it.name:{name_width}}  {_in_words(it)}")
