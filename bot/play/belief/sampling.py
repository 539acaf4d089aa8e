"""For the papers' agents, until they take `Observation.likeliest_world`."""

from typing import Any

from bot.play.belief.world import build
from bot.play.belief.world.lineup import FoeTeam
from engine.position import Position

__all__ = ["FoeTeam", "build_world"]


def build_world(_format: object, *rest: Any) -> Position:
    return build.build_world(*rest)
