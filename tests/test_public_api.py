"""What docs/api.md promises. A name may be added here, but never taken away."""

import inspect
import re
import subprocess
import sys
from pathlib import Path

import pytest

import forewarn

ROOT = Path(__file__).parents[1]
PROMISED_ARGUMENTS = {
    "ForewarnPlayer": {"agent", "think_ms", "workers", "on_decision", "registered_bot"},
    "LocalServer": {"port", "host", "throttle"},
}


def test_the_example_runs_as_written():
    example = re.search(
        r"```python\n(.*?)```", (ROOT / "docs/api.md").read_text(encoding="utf-8"), re.DOTALL
    )[1]
    done = subprocess.run(
        [sys.executable, "-c", example], cwd=ROOT, capture_output=True, text=True, timeout=600
    )
    assert done.returncode == 0, done.stderr
    assert re.search(r"Turn 1: .+ \(\d+% to win\)", done.stdout)
    assert re.search(r"Won [01] of 1, with \d+ fallbacks", done.stdout)


@pytest.mark.parametrize("name", PROMISED_ARGUMENTS)
def test_promised_arguments_are_still_taken(name):
    assert PROMISED_ARGUMENTS[name] <= set(inspect.signature(getattr(forewarn, name)).parameters)


def test_mistakes_raise_the_promised_errors():
    with pytest.raises(forewarn.ForewarnError, match="unknown agent"):
        forewarn.ForewarnPlayer(agent="nobody", start_listening=False)
    with pytest.raises(ValueError, match="unsupported format"):
        forewarn.ForewarnPlayer(battle_format="gen9doublesou", start_listening=False)
