"""Forewarn's public Python interface. Every other module may change between releases."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from forewarn._packages import claim_package_names

if TYPE_CHECKING:
    from bot.client.local.server import LocalServer
    from bot.client.showdown.player import ForewarnPlayer
    from bot.errors import ForewarnError

__all__ = ["ForewarnError", "ForewarnPlayer", "LocalServer"]
__version__ = "0.1.0"

claim_package_names()

# Imported on first use: poke-env is slow to import and starts a thread.
_MODULES = {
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
