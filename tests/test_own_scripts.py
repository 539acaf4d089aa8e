"""A user's own `bot.py` or `engine.py`, whose names Forewarn's packages have too."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
USES_FOREWARN = """
from forewarn import ForewarnPlayer

def play():
    return ForewarnPlayer(start_listening=False).format

print("loaded")
"""


def run(folder, *args):
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    done = subprocess.run(
        [sys.executable, *args], cwd=folder, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@pytest.mark.parametrize("name", ["bot", "engine"])
def test_a_script_of_that_name_runs_once(tmp_path, name):
    (tmp_path / f"{name}.py").write_text(f"{USES_FOREWARN}print(play())", encoding="utf-8")
    assert run(tmp_path, f"{name}.py") == ["loaded", "gen9randombattle"]


@pytest.mark.parametrize("first", ["", "import forewarn"])
def test_modules_of_those_names_can_be_imported(tmp_path, first):
    (tmp_path / "bot.py").write_text(USES_FOREWARN, encoding="utf-8")
    (tmp_path / "engine.py").write_text("state = 'mine'", encoding="utf-8")
    main = f"{first}\nfrom bot import play\nimport engine\nprint(play(), engine.state)"
    (tmp_path / "main.py").write_text(main, encoding="utf-8")
    assert run(tmp_path, "main.py") == ["loaded", "gen9randombattle", "mine"]


def test_the_command_runs_beside_them_and_leaves_them_alone(tmp_path):
    for name in ("bot", "engine"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit(3)", encoding="utf-8")
    assert "gen9ou" in run(tmp_path, "-m", "forewarn", "formats")
