"""Loading a class that a user names as `FILE.py:Class` or `package.module:Class`."""

import importlib
import importlib.util
import sys
from functools import cache
from pathlib import Path
from types import ModuleType

from bot.errors import ForewarnError


def load_class(target: str) -> type:
    place, _, name = target.rpartition(":")
    try:
        found = getattr(_import(place), name)
    except (Exception, SystemExit) as error:
        raise ForewarnError(f"cannot load {target}: {type(error).__name__}: {error}") from error
    if not isinstance(found, type):
        raise ForewarnError(f"{target} is not a class")
    return found


def _import(place: str) -> ModuleType:
    """A file comes first, because a user's bot.py or engine.py has the name of one of our packages."""
    file = Path(place if place.endswith(".py") else f"{place}.py").expanduser().absolute()
    if place.endswith(".py") or (place in sys.modules and file.is_file()):
        return _run(file)
    _add_to_path(Path.cwd())
    return importlib.import_module(place)


@cache
def _run(file: Path) -> ModuleType:
    _add_to_path(file.parent)
    spec = importlib.util.spec_from_file_location(f"contestant_{file.stem}", file)
    assert spec
    assert spec.loader
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _add_to_path(folder: Path) -> None:
    if str(folder) not in sys.path:
        sys.path.append(str(folder))
