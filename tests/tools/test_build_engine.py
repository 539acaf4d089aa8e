"""The real build, on an engine of two small modules, and the real wheel."""

import os
import shutil
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]
PACKAGES = ("bot", "engine", "forewarn", "sets_db")
REPORT = (
    "import engine, engine.rules.damage as d; print(type(d.damage).__name__, d.damage(), engine.SLOW_REASON)"
)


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


def test_a_failing_compiler_leaves_a_working_engine_that_says_why(checkout):
    assert build(checkout, "--optional", CC="false").returncode == 0
    assert python(checkout, "-c", REPORT).stdout.startswith("function 42 the C compiler failed")


def test_a_wheel_built_without_a_compiler_holds_every_file_and_says_why_it_is_slow(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    for name in (*PACKAGES, "tools"):
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "setup.py", "MANIFEST.in", "LICENSE", "README.md"):
        shutil.copy(ROOT / name, source)
    files = (path for name in PACKAGES for path in (source / name).rglob("*") if path.is_file())
    wanted = {path.relative_to(source).as_posix() for path in files}

    program = "from setuptools import build_meta; build_meta.build_wheel('dist')"
    done = python(source, "-c", program, CC="no-such-compiler")
    assert done.returncode == 0, done.stderr
    with zipfile.ZipFile(next((source / "dist").glob("*.whl"))) as wheel:
        assert wanted - set(wheel.namelist()) == set()
        wheel.extractall(site)
    warning = python(site, "-c", "from bot.cli.shared import warn_if_slow; warn_if_slow()").stderr
    assert "slow" in warning
    assert "no C compiler (no-such-compiler)" in warning


def test_every_dependency_is_pinned_within_its_range():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    lines = (line.split("==") for line in (ROOT / "constraints.txt").read_text().splitlines() if "==" in line)
    pins = {canonicalize_name(name): version for name, version in lines}
    for requirement in map(Requirement, project["dependencies"] + project["optional-dependencies"]["dev"]):
        assert pins[canonicalize_name(requirement.name)] in requirement.specifier, requirement
