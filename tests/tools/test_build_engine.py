"""The real build, on an engine of two small modules, and the real wheel."""

import os
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import zipfile
from itertools import chain
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]
PACKAGES = ("bot", "engine", "forewarn", "sets_db")
REPORT = (
    "import engine, engine.rules.damage as d; print(type(d.damage).__name__, d.damage(), engine.SLOW_REASON)"
)
PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))

heeds_cc = pytest.mark.skipif(sys.platform == "win32", reason="CC does not choose the compiler on Windows")


def python(folder, *args, **variables):
    env = {name: value for name, value in os.environ.items() if name != "FOREWARN_ENGINE"} | variables
    return subprocess.run([sys.executable, "-B", *args], cwd=folder, env=env, capture_output=True, text=True)


def build(folder, *flags, **variables):
    return python(folder, ROOT / "tools" / "build_engine.py", "--root", folder, *flags, **variables)


@pytest.fixture
def checkout(tmp_path):
    (tmp_path / "engine" / "rules").mkdir(parents=True)
    for name in ("__init__.py", "_loader.py"):
        shutil.copy(ROOT / "engine" / name, tmp_path / "engine")
    (tmp_path / "engine/stats.py").write_text("def attack() -> int:\n    return 21\n")
    (tmp_path / "engine/rules/__init__.py").touch()
    damage = "from engine.stats import attack\ndef damage() -> int:\n    return 2 * attack()\n"
    (tmp_path / "engine/rules/damage.py").write_text(damage)
    return tmp_path


@heeds_cc
@pytest.mark.skipif(not shutil.which("gcc") and not shutil.which("clang"), reason="there is no C compiler")
def test_a_build_is_used_until_a_source_changes_and_mends_a_failed_one(checkout):
    assert build(checkout, CC="no-such-compiler").returncode == 1
    done = build(checkout)
    assert done.returncode == 0, done.stdout + done.stderr
    assert python(checkout, "-c", REPORT).stdout == "builtin_function_or_method 42 \n"
    assert build(checkout).stderr == ""
    assert python(checkout, "-c", REPORT, FOREWARN_ENGINE="interpreted").stdout.startswith("function 42 ")

    (checkout / "engine/stats.py").write_text("def attack() -> int:\n    return 50\n")
    assert python(checkout, "-c", REPORT).stdout.startswith("function 100 it has not been compiled since")
    refused = python(checkout, "-c", REPORT, FOREWARN_ENGINE="compiled")
    assert refused.returncode == 1
    assert "make engine" in refused.stderr


@heeds_cc
def test_a_failing_compiler_leaves_a_working_engine_that_says_why(checkout):
    assert build(checkout, "--optional", CC="false").returncode == 0
    assert python(checkout, "-c", REPORT).stdout.startswith("function 42 the C compiler failed")


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    for name in (*PACKAGES, "tools"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "setup.py", "MANIFEST.in", "LICENSE", "README.md"):
        shutil.copy(ROOT / name, folder)
    return folder


def build_wheel(source, out, **variables):
    program = "import sys; from setuptools import build_meta; build_meta.build_wheel(sys.argv[1])"
    return python(source, "-c", program, out, CC="no-such-compiler", **variables)


@heeds_cc
def test_a_wheel_built_without_a_compiler_holds_just_the_sources_and_says_why_it_is_slow(source, tmp_path):
    files = (path for name in PACKAGES for path in (source / name).rglob("*") if path.is_file())
    wanted = {path.relative_to(source).as_posix() for path in files}
    earlier_build = source / "build" / f"lib.{sysconfig.get_platform()}-{sys.implementation.cache_tag}"
    (earlier_build / "engine").mkdir(parents=True, exist_ok=True)
    (earlier_build / "engine" / "since_removed.py").touch()

    done = build_wheel(source, tmp_path)
    assert done.returncode == 0, done.stderr
    assert (earlier_build / "engine" / "_loader.py").is_file()
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        shipped = {name for name in wheel.namelist() if ".dist-info/" not in name and "/_builds/" not in name}
        wheel.extractall(tmp_path / "site")
    assert shipped == wanted
    warning = python(tmp_path / "site", "-c", "from bot.app.cli.notices import warn_if_slow as w; w()").stderr
    assert "slow" in warning
    assert "no C compiler (no-such-compiler)" in warning


@heeds_cc
def test_a_release_wheel_is_not_built_without_a_compiler(source, tmp_path):
    done = build_wheel(source, tmp_path, **PYPROJECT["tool"]["cibuildwheel"]["environment"])
    assert done.returncode == 1
    assert "was not compiled, because there was no C compiler" in done.stderr
    assert "Traceback" not in done.stderr
    assert not list(tmp_path.rglob("*.whl"))


@pytest.mark.parametrize("identifier", PYPROJECT["tool"]["cibuildwheel"]["build"])
def test_every_dependency_has_one_pin_within_its_range_on_each_python(identifier):
    environment = {"python_version": f"3.{identifier.removeprefix('cp3').removesuffix('-*')}"}
    lines = (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()
    pins = [Requirement(line) for line in lines if not line.startswith("#")]
    pins = [pin for pin in pins if not pin.marker or pin.marker.evaluate(environment)]
    versions = {canonicalize_name(pin.name): next(iter(pin.specifier)).version for pin in pins}
    assert len(versions) == len(pins)
    project = PYPROJECT["project"]
    groups = [project["dependencies"], *project["optional-dependencies"].values()]
    for requirement in map(Requirement, chain(PYPROJECT["build-system"]["requires"], *groups)):
        if requirement.name != project["name"]:
            assert versions[canonicalize_name(requirement.name)] in requirement.specifier, requirement
