import subprocess
import sys
from pathlib import Path

import pytest

import forewarn
from bot.cli.app import COMMANDS

ROOT = Path(__file__).parents[2]


def test_help_lists_every_command(cli):
    ran = cli()
    assert ran.status == 0
    assert all(f" {name} " in ran.out for name in COMMANDS)


@pytest.mark.parametrize("name", COMMANDS)
def test_each_command_has_help_with_an_example(cli, name):
    ran = cli(name, "--help")
    assert ran.status == 0
    assert "Example" in ran.out
    assert f"forewarn {name}" in ran.out.partition("Example")[2]


def test_help_imports_nothing_slow():
    program = """
import sys
from bot.cli.app import COMMANDS, run
for name in COMMANDS:
    run([name, "--help"])
    slow = {"poke_env", "numpy", "aiohttp", "engine.build"} & set(sys.modules)
    assert not slow, f"{name} imports {slow}"
"""
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_version(cli):
    assert cli("--version").out == f"forewarn {forewarn.__version__}\n"


@pytest.mark.parametrize(
    ("args", "status", "cause"),
    [
        (["ladr"], 2, "ladr"),
        (["demo", "--gmaes", "1"], 2, "--games"),
        (["demo", "--games", "0"], 2, "--games"),
        (["demo", "--format", "gen9vgc2025"], 1, "gen9randombattle"),
        (["demo", "--format", "gen9ou", "--team", "no-such-file.txt"], 1, "no-such-file.txt"),
    ],
)
def test_a_mistake_gets_one_line_and_a_failing_status(cli, args, status, cause):
    ran = cli(*args)
    assert (ran.status, ran.out) == (status, "")
    assert ran.err.startswith("forewarn: ")
    assert ran.err.count("\n") == 1
    assert cause in ran.err
