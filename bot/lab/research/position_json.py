"""A position as JSON text. docs/stored-formats.md has the form."""

import json
from dataclasses import asdict
from typing import Any

from bot.errors import ForewarnError
from bot.lab.verify.states import position_of, to_state
from engine.build import build_battle
from engine.chance import Chance
from engine.position import Position
from engine.sets import PokemonSet

VERSION = 1


def position_to_json(position: Position) -> str:
    teams = [[member.set for member in side.team] for side in position.sides]
    about = {"forewarn_position": VERSION, "format": position.format}
    sets = [[asdict(it) for it in team] for team in teams]
    return json.dumps(about | {"teams": sets, "state": to_state(position, teams)})


def position_from_json(text: str) -> Position:
    try:
        document = json.loads(text.removeprefix("\ufeff"))
        if document["forewarn_position"] > VERSION:
            raise ForewarnError("the position is from a later Forewarn; upgrade to use it")
        teams = [[_set(fields) for fields in team] for team in document["teams"]]
        position = position_of(document["format"], teams, document["state"])
        # Whatever the engine cannot take shows here, and not in the middle of a battle.
        build_battle(position, Chance(0))
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError, RecursionError) as error:
        raise ForewarnError(f"this is not a position from Battle.to_json ({error!r:.200})") from None
    return position


def _set(fields: dict[str, Any]) -> PokemonSet:
    values: dict[str, Any] = {key: tuple(it) if isinstance(it, list) else it for key, it in fields.items()}
    return PokemonSet(**values)
