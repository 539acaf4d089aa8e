import os
import re
import shlex
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
import typer

import forewarn
from bot.app.cli.app import COMMANDS, build_app, run

ROOT = Path(__file__).parents[2]


def command(*path):
    found = typer.main.get_command(build_app(path[0]))
    for name in path:
        found = found.commands[name]
    return found


PATHS = [(name,) for name in COMMANDS]
PATHS += [(name, inner) for name in COMMANDS for inner in getattr(command(name), "commands", ())]


def assert_parses(line):
    _, *words = shlex.split(line, comments=True)
    path = max((path for path in PATHS if path == tuple(words[: len(path)])), key=len)
    command(*path).make_context(path[-1], words[len(path) :])


def test_help_lists_every_command(cli):
    ran = cli()
    assert ran.status == 0
    assert all(f" {name} " in ran.out for name in COMMANDS)


@pytest.mark.parametrize("path", PATHS, ids=" ".join)
def test_each_command_has_help_with_an_example_that_can_be_pasted(cli, monkeypatch, path):
    monkeypatch.setenv("COLUMNS", "80")
    ran = cli(*path, "--help")
    assert ran.status == 0
    (example,) = re.findall(r"Example: (.*)\n\n", ran.out)
    assert example.startswith(" ".join(["forewarn", *path]))
    assert_parses(example)


@pytest.mark.parametrize("page", ["README.md", "docs/install.md", "docs/operating.md"])
def test_the_commands_that_a_new_user_is_given_parse(page):
    lines = re.findall(r"(?:^|`)(forewarn [a-z][^`\n]*)", (ROOT / page).read_text(encoding="utf-8"), re.M)
    assert lines
    for line in lines:
        assert_parses(line)


def test_a_group_with_no_command_lists_its_commands(cli):
    ran = cli("sets")
    assert (ran.status, ran.out, ran.err) == (2, cli("sets", "--help").out, "")


def test_help_imports_nothing_slow():
    program = f"""
import sys
from bot.app.cli.app import run
for path in {PATHS}:
    run([*path, "--help"])
print(*sys.modules, file=sys.stderr)
"""
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    loaded = set(done.stderr.split())
    slow = "aiohttp distributed jax numpy poke_env psutil pydantic_settings rich scipy structlog websockets"
    assert not loaded & set(slow.split())
    ours = {name for name in loaded if re.match(r"(bot\.(?!app)|bot\.app\.(?!cli)|engine\.|sets_db\.)", name)}
    light = (
        "bot.play bot.play.agents bot.play.agents.speed bot.errors "
        "engine._loader engine.formats engine.mechanics sets_db.errors sets_db.progress"
    )
    assert ours <= set(light.split())


def test_wildcards_are_expanded_on_windows(monkeypatch, tmp_path, capsys):
    for name in ("one.log", "two.log"):
        (tmp_path / name).touch()
    monkeypatch.setattr(typer.core, "os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.setattr(sys, "argv", ["forewarn", "review", "--beliefs-only", str(tmp_path / "*.log")])
    run()
    assert "of 2 files" in capsys.readouterr().out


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
