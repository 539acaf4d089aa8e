"""The deployment files, read without Docker or systemd."""

import re
import shlex
from pathlib import Path

import pytest
import typer
import yaml

from bot.app.cli import serve
from bot.app.cli.app import build_app
from bot.app.service.account import make_account
from bot.app.service.config import load_settings
from bot.app.service.settings import WebSettings

ROOT = Path(__file__).parents[2]
SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text(encoding="utf-8"))["services"]
BOTS = [name for name, each in SERVICES.items() if each["build"]["dockerfile"] == "deploy/bot.Dockerfile"]
SECRETS = {"FOREWARN_USERNAME": "MyBot", "FOREWARN_PASSWORD": "secret", "FOREWARN_REGISTERED_BOT": "true"}


def interpolated(text):
    return re.sub(r"\$\{(\w+):-([^}]*)\}", lambda match: SECRETS.get(match[1], match[2]), text)


def assert_parses(name, *arguments):
    typer.main.get_command(build_app(name)).commands[name].make_context(name, list(arguments))


@pytest.mark.parametrize("name", SERVICES)
def test_each_service_is_checked_unprivileged_and_on_loopback(name):
    service = SERVICES[name]
    assert service["profiles"]
    assert all(port.startswith("127.0.0.1:") for port in service.get("ports", ()))
    dockerfile = (ROOT / service["build"]["dockerfile"]).read_text(encoding="utf-8")
    *builders, last_stage = re.split(r"^FROM ", dockerfile, flags=re.MULTILINE)[1:]
    assert builders
    assert re.search(r"^USER [1-9]", last_stage, re.MULTILINE)
    assert re.search(r"^EXPOSE (\d+)", last_stage, re.MULTILINE)[1] in service["healthcheck"]["test"][-1]


@pytest.mark.parametrize("name", BOTS)
def test_each_bot_is_given_settings_that_it_accepts(name, monkeypatch):
    for variable, value in SERVICES[name]["environment"].items():
        monkeypatch.setenv(variable, interpolated(value))
    settings = load_settings()
    assert bool(make_account(settings).password) == (name == "ladder")
    assert f":{WebSettings().port}/healthz" in SERVICES[name]["healthcheck"]["test"][-1]
    assert_parses(*map(interpolated, SERVICES[name].get("command", ["run"])))


def test_systemd_restarts_after_an_outage_and_not_after_a_wrong_password():
    lines = (ROOT / "deploy" / "forewarn.service").read_text(encoding="utf-8").splitlines()
    unit = dict(line.split("=", 1) for line in lines if re.match(r"\w+=", line))
    assert_parses(*shlex.split(unit["ExecStart"])[1:])
    final = set(map(int, unit["RestartPreventExitStatus"].split()))
    assert 1 in final
    assert not final & {serve.UNREACHABLE, serve.CRASHED}
