"""released-commands.json lists the commands and flags of commit 95da6bf. None of them may go."""

import json
from pathlib import Path

import pytest
import typer

from bot.app.cli.app import build_app

RELEASED = json.loads(Path(__file__).with_name("released-commands.json").read_bytes())


@pytest.mark.parametrize("line", RELEASED)
def test_the_command_still_takes_its_flags(line):
    words = line.split()
    command = typer.main.get_command(build_app(words[0]))
    for word in words:
        command = command.commands[word]
    flags = {flag for parameter in command.params for flag in (*parameter.opts, *parameter.secondary_opts)}
    assert set(RELEASED[line]) <= flags
