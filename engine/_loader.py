"""Finding the compiled engine. This file and every `__init__.py` always run interpreted.

A build lives in a folder named after a hash of the sources that it came from, never beside them, so a
stale binary cannot shadow an edited file.
"""

import hashlib
import os
import sys
from importlib.machinery import EXTENSION_SUFFIXES, ModuleSpec
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

MODE_VARIABLE = "FOREWARN_ENGINE"
GROUP = "forewarn_engine"
SUFFIX = EXTENSION_SUFFIXES[0]
# Where builds are kept, from the folder above engine/: in an installed wheel, and in a checkout.
WHEEL_BUILDS = Path("engine", "_builds")
CHECKOUT_BUILDS = Path("build", "engine")
# A step spends no time in these, so compiling them would only lengthen the build.
NEVER_COMPILED = (
    "engine/custom_rules.py",
    "engine/formats.py",
    "engine/probe",
    "engine/protocol/",
)
# In place of binaries, a build may hold this file, which says why there are none.
FAILURE = "failure.txt"


def read_sources(root: Path) -> dict[str, bytes]:
    """Every module under `root`/engine, by its path from `root`."""
    files = (path for path in (root / "engine").rglob("*.py") if path.stem.isidentifier())
    return dict(sorted((path.relative_to(root).as_posix(), path.read_bytes()) for path in files))


def build_name(sources: dict[str, bytes]) -> str:
    digest = hashlib.sha256(SUFFIX.encode())
    for name, text in sources.items():
        if not name.startswith(NEVER_COMPILED):
            digest.update(f"\0{name}\0{len(text)}\0".encode() + text)
    return digest.hexdigest()[:16]


def binary_path(build: Path, module: str) -> Path:
    return build / (module.replace(".", "/") + SUFFIX)


class _Finder:
    def __init__(self, build: Path) -> None:
        self._build = build

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if not name.startswith("engine."):
            return None
        binary = binary_path(self._build, name)
        return spec_from_file_location(name, binary) if binary.is_file() else None


def _load(build: Path) -> str:
    if (build / FAILURE).is_file():
        return (build / FAILURE).read_text(encoding="utf-8")
    library = f"{GROUP}__mypyc"
    spec = spec_from_file_location(library, binary_path(build, library))
    assert spec
    try:
        sys.modules[library] = module_from_spec(spec)
        assert spec.loader
        spec.loader.exec_module(sys.modules[library])
    except ImportError as error:
        sys.modules.pop(library, None)
        return f"its compiled form does not load ({error})"
    sys.meta_path.insert(0, _Finder(build))
    return ""


def use_compiled_build() -> str:
    """Make later imports of `engine.*` take the compiled modules. Returns why not, or "" when they will."""
    mode = os.environ.get(MODE_VARIABLE, "")
    if mode == "interpreted":
        return f"{MODE_VARIABLE} is set to interpreted"
    if mode not in ("", "compiled"):
        raise SystemExit(f"forewarn: {MODE_VARIABLE} must be compiled or interpreted, not {mode!r}")
    root = Path(__file__).parents[1]
    name = build_name(read_sources(root))
    reason = "it has not been compiled since engine/ last changed; run `make engine`"
    for builds in (WHEEL_BUILDS, CHECKOUT_BUILDS):
        if (root / builds / name).is_dir():
            reason = _load(root / builds / name)
            break
    if reason and mode == "compiled":
        raise SystemExit(f"forewarn: {MODE_VARIABLE} asks for the compiled engine, but {reason}")
    return reason
