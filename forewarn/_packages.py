"""Finding Forewarn's own packages when a user's `bot.py` or `engine.py` comes first on the path.

Python keeps one module for a name. Ours takes the name, since the rest of Forewarn imports through it, and
passes on to the user's module whatever that one defines.
"""

import sys
from collections.abc import Callable
from functools import cache
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import Any

_ROOT = Path(__file__).parents[1]
# Each imports only from those before it.
_PACKAGES = ("engine", "sets_db", "bot")


def claim_package_names() -> None:
    for name in _PACKAGES:
        _claim(name)


def _claim(name: str) -> None:
    ours, loaded = _ROOT / name / "__init__.py", sys.modules.get(name)
    found = loaded.__spec__ if loaded else PathFinder.find_spec(name)
    if not found or not found.origin or _is_same_file(found.origin, ours):
        return
    package = _load(spec_from_file_location(name, ours), register=True)
    # The running script is not loaded a second time.
    if loaded or not _is_same_file(found.origin, getattr(sys.modules["__main__"], "__file__", "")):
        _pass_on(package, cache(lambda: loaded or _load(found)))


def _is_same_file(one: str, other: str | Path) -> bool:
    return Path(one).resolve() == Path(other).resolve()


def _load(spec: ModuleSpec | None, *, register: bool = False) -> ModuleType:
    assert spec
    assert spec.loader
    module = module_from_spec(spec)
    if register:
        sys.modules[spec.name] = module
    spec.loader.exec_module(module)
    return module


def _pass_on(package: ModuleType, users: Callable[[], ModuleType]) -> None:
    own_names = set(vars(package))

    class Shared(ModuleType):
        def __getattribute__(self, name: str) -> Any:
            # The user's `play` must not be hidden by our sub-package, which is imported by its full name.
            if not name.startswith("__") and name not in own_names and hasattr(users(), name):
                return getattr(users(), name)
            return super().__getattribute__(name)

    package.__class__ = Shared
