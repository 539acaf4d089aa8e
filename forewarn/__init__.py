"""Forewarn's public Python interface. Every other module may change between releases."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from forewarn._packages import claim_package_names

if TYPE_CHECKING:
    from bot.app.analysis.sources import analyse
    from bot.client.local.server import LocalServer
    from bot.client.showdown.player import ForewarnPlayer
    from bot.errors import ForewarnError
    from bot.lab.research.battle import Battle
    from bot.lab.research.encoding import observation_vector
    from bot.lab.research.environments import BattleEnv, ParallelBattleEnv
    from bot.play.belief.observer import Observation
    from bot.play.tracker.request import Choice

__all__ = [
    "Battle",
    "BattleEnv",
    "Choice",
    "ForewarnError",
    "ForewarnPlayer",
    "LocalServer",
    "Observation",
    "ParallelBattleEnv",
    "analyse",
    "observation_vector",
]
__version__ = "0.1.0"

claim_package_names()

# Imported on first use: poke-env is slow to import and starts a thread.
_MODULES = {
    "analyse": "bot.app.analysis.sources",
    "Battle": "bot.lab.research.battle",
    "BattleEnv": "bot.lab.research.environments",
    "Choice": "bot.play.tracker.request",
    "Observation": "bot.play.belief.observer",
    "ParallelBattleEnv": "bot.lab.research.environments",
    "observation_vector": "bot.lab.research.encoding",
    "ForewarnError": "bot.errors",
    "ForewarnPlayer": "bot.client.showdown.player",
    "LocalServer": "bot.client.local.server",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_MODULES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
