"""Compile engine/ with mypyc, for `make engine` and for setup.py.

The binaries go to a folder named after a hash of the sources, which is where engine/_loader.py looks. When
they cannot be made, that folder gets the reason instead, and the engine runs interpreted.
"""

import argparse
import contextlib
import hashlib
import importlib.util
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
_OBJECTS = Path("build", "objects")
_BUILDS_KEPT = 4
_OBJECT_DAYS = 2
_OPTIMISATION = "1"
_UNIX_FLAGS = ("-fno-semantic-interposition", "-fvisibility=hidden", "-Wno-error", "-w")
# MSVC gives each function sections of its own, and limits their number in a file unless told otherwise.
_MSVC_FLAGS = ("/bigobj", "/utf-8", "/w")
# The modules that every step or iteration runs through are compiled as one file and fully optimised, so that
# their small functions are inlined into each other. The rest are most of the code and little of the time.
_HOT_MODULES = re.compile(
    r"__native_engine___(chance|terms|move|passive|volatile|pokemon|state|search___\w+|gen1___\w+"
    r"|rules___(?!abilities|items|moves|past|gen\d|champions|conditions|catalog|positions)\w+)\.c$"
)
_HOT_FILE = str(Path("c", "hot.c"))
_HOT_UNIX_FLAGS = ("-O3", "-finline-limit=300", "--param=inline-unit-growth=100")


class BuildError(Exception):
    """The message completes "The engine is slow because ..."."""


def _import_loader() -> Any:
    # By path, since importing the package would load a build.
    spec = importlib.util.spec_from_file_location("loader", ROOT / "engine" / "_loader.py")
    assert spec
    assert spec.loader
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


loader = _import_loader()


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def _working_compiler() -> Any:
    """Try the compiler on one line, before the long work."""
    from mypyc.build import import_distutils

    ccompiler, config = import_distutils()
    compiler = ccompiler.new_compiler()
    config.customize_compiler(compiler)
    if compiler.compiler_type == "unix" and not shutil.which(compiler.compiler_so[0]):
        raise BuildError(f"there was no C compiler ({compiler.compiler_so[0]}) to build it with")
    headers = sysconfig.get_path("include")
    if not Path(headers, "Python.h").is_file():
        raise BuildError("Python's C headers (python3-dev on Debian) were missing")
    compiler.set_include_dirs([headers, sysconfig.get_path("platinclude")])
    if sys.platform == "win32":
        compiler.add_library_dir(str(Path(sys.base_exec_prefix, "libs")))
    Path("probe.c").write_text("#include <Python.h>\n", encoding="utf-8")
    compiler.compile(["probe.c"])
    return compiler


def _translate(sources: dict[str, bytes]) -> list[Any]:
    """Write C for the sources, as one group so that calls between modules are direct."""
    from mypyc.build import mypycify

    for name, text in sources.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(text)
    modules = [
        name
        for name in sources
        if not (Path(name).name.startswith("_") or name.startswith(loader.NEVER_COMPILED))
    ]
    try:
        return mypycify(
            ["--config-file=", f"--cache-dir={os.devnull}", *modules],
            opt_level=_OPTIMISATION,
            debug_level="0",
            multi_file=True,
            group_name=loader.GROUP,
            target_dir="c",
        )
    except SystemExit:
        raise BuildError("mypyc refused its source") from None


def _merge_hot_modules(extension: Any) -> None:
    hot = [source for source in extension.sources if _HOT_MODULES.search(source)]
    if hot:
        Path(_HOT_FILE).write_bytes(b"\n".join(Path(source).read_bytes() for source in sorted(hot)))
        extension.sources = [_HOT_FILE, *(source for source in extension.sources if source not in hot)]


def _compiler_identity(compiler: Any) -> str:
    if compiler.compiler_type != "unix":
        return str(compiler.cc)
    said = subprocess.run([compiler.compiler_so[0], "--version"], capture_output=True, check=False).stdout
    return f"{compiler.compiler_so} {said!r}"


def _compile(compiler: Any, extensions: list[Any], cache: Path, out: Path) -> None:
    """Compile on every core, taking from `cache` each object whose input is unchanged."""
    is_unix = compiler.compiler_type == "unix"
    extra = _UNIX_FLAGS if is_unix else _MSVC_FLAGS
    setting = f"{_compiler_identity(compiler)} {sys.version} {version('mypy')}"

    def object_of(source: str, extension: Any) -> str:
        flags = [*extension.extra_compile_args, *extra]
        if is_unix and source == _HOT_FILE:
            flags += _HOT_UNIX_FLAGS
        text = Path(source).read_bytes()
        digest = hashlib.sha256(f"{setting} {flags} {source}".encode() + text)
        if b"__native" in text:
            for header in extension.depends:
                digest.update(Path(header).read_bytes())
        kept = cache / (digest.hexdigest()[:32] + compiler.obj_extension)
        if not kept.is_file():
            (made,) = compiler.compile([source], include_dirs=extension.include_dirs, extra_postargs=flags)
            os.replace(made, kept)
        kept.touch()
        return str(kept)

    def link(extension: Any) -> None:
        target = loader.binary_path(out, extension.name)
        target.parent.mkdir(parents=True, exist_ok=True)
        # MSVC also writes an import library, by default beside the binary and so into the wheel.
        flags = [*extension.extra_compile_args, *extra] if is_unix else [f"/IMPLIB:{extension.name}.lib"]
        inputs = [objects[source] for source in extension.sources]
        compiler.link_shared_object(inputs, str(target), extra_postargs=flags)

    for extension in extensions:
        _merge_hot_modules(extension)
    jobs = [(source, extension) for extension in extensions for source in extension.sources]
    # Largest first, so that no core is left waiting for it at the end.
    jobs.sort(key=lambda job: -os.path.getsize(job[0]))
    objects: dict[str, str] = {}
    pool = ThreadPoolExecutor(os.cpu_count())
    try:
        for (source, _), made in zip(jobs, pool.map(lambda job: object_of(*job), jobs), strict=True):
            objects[source] = made
            if sys.stderr.isatty():
                print(f"  {len(objects)} of {len(jobs)} C files", end="\r", file=sys.stderr, flush=True)
        list(pool.map(link, extensions))
    finally:
        pool.shutdown(cancel_futures=True)


def _make_binaries(sources: dict[str, bytes], cache: Path, out: Path) -> None:
    from setuptools.errors import CCompilerError, ExecError, PlatformError

    try:
        compiler = _working_compiler()
        _say("Compiling the engine (a few minutes, and only again when engine/ changes)...")
        _compile(compiler, _translate(sources), cache, out)
    except (CCompilerError, ExecError, PlatformError):
        raise BuildError("the C compiler failed on it") from None


def _prune(builds: Path, cache: Path) -> None:
    """Keep a few builds, for processes that still run on them and for switching branches."""
    for old in sorted(builds.iterdir(), key=os.path.getmtime)[:-_BUILDS_KEPT]:
        shutil.rmtree(old, ignore_errors=True)
    for kept in cache.iterdir():
        if kept.stat().st_mtime < time.time() - _OBJECT_DAYS * 86400:
            kept.unlink(missing_ok=True)


def build(root: Path, builds: Path, advice: str) -> str:
    """Compile `root`/engine into `builds` unless that is done already. Returns why it failed, or ""."""
    # Read once: the name must match what is compiled, even if a file is edited meanwhile.
    sources = loader.read_sources(root)
    target = builds / loader.build_name(sources)
    if target.is_dir() and not (target / loader.FAILURE).exists():
        return ""
    cache = root / _OBJECTS
    for folder in (builds, cache):
        folder.mkdir(parents=True, exist_ok=True)
    began, reason = time.monotonic(), ""
    with tempfile.TemporaryDirectory(prefix="staging-", dir=cache.parent) as work, contextlib.chdir(work):
        out = Path(work, "out")
        try:
            _make_binaries(sources, cache, out)
            _say(f"Compiled the engine in {time.monotonic() - began:.0f} s.")
        except BuildError as error:
            reason = f"{error}; {advice}"
            shutil.rmtree(out, ignore_errors=True)
            out.mkdir()
            (out / loader.FAILURE).write_text(reason, encoding="utf-8")
        if (target / loader.FAILURE).exists():
            shutil.rmtree(target)
        # Another run may have finished the same build first.
        if not target.exists():
            shutil.move(out, target)
    _prune(builds, cache)
    return reason


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--root", type=Path, default=ROOT, help="the folder that holds engine/")
    parser.add_argument("--wheel", type=Path, help="put the build in this wheel tree, not under build/")
    parser.add_argument("--optional", action="store_true", help="exit 0 even when it cannot be compiled")
    options = parser.parse_args()
    root = options.root.resolve()
    if options.wheel:
        builds = options.wheel.resolve() / loader.WHEEL_BUILDS
        shutil.rmtree(builds, ignore_errors=True)
        advice = "mend that, then reinstall with `pip install --force-reinstall --no-cache-dir`"
    else:
        builds, advice = root / loader.CHECKOUT_BUILDS, "mend that, then run `make engine`"
    reason = build(root, builds, advice)
    if not reason:
        return 0
    insisted = not options.optional or os.environ.get(loader.MODE_VARIABLE) == "compiled"
    _say(f"The engine {'was not compiled' if insisted else 'will run interpreted'}, because {reason}.")
    return int(insisted)


if __name__ == "__main__":
    sys.exit(main())
