"""The deployment files, read without Docker or systemd."""

import re
import shlex
import sys
from pathlib import Path

import pytest
import typer
import yaml

from bot.app.cli import serve
from bot.app.cli.app import build_app
from bot.app.service.account import make_account
from bot.app.service.config import load_settings
from bot.app.service.settings import WebSettings
from sets_db.cache import CACHE_VARIABLE, cache_dir

ROOT = Path(__file__).parents[2]
SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text(encoding="utf-8"))["services"]
BOTS = [name for name, each in SERVICES.items() if each["build"]["dockerfile"] == "deploy/bot.Dockerfile"]
UNIT = (ROOT / "deploy" / "forewarn.service").read_text(encoding="utf-8")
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
    unit = dict(line.split("=", 1) for line in UNIT.splitlines() if re.match(r"\w+=", line))
    assert unit["ExecReload"].endswith("kill -HUP $MAINPID")
    assert_parses(*shlex.split(unit["ExecStart"])[1:])
    final = set(map(int, unit["RestartPreventExitStatus"].split()))
    assert 1 in final
    assert not final & {serve.UNREACHABLE, serve.CRASHED}


@pytest.mark.skipif(sys.platform != "linux", reason="the folders are Linux's")
@pytest.mark.parametrize(
    ("file", "home"), [("forewarn.service", "/var/lib/forewarn"), ("bot.Dockerfile", "/data")]
)
def test_the_sets_cache_is_where_a_shell_of_that_user_and_the_manual_find_it(file, home, monkeypatch):
    text = (ROOT / "deploy" / file).read_text(encoding="utf-8").replace("%S", "/var/lib")
    (named,) = re.findall(rf"{CACHE_VARIABLE}=(\S+)", text)
    monkeypatch.setenv("HOME", home)
    monkeypatch.delenv("XDG_CACHE_HOME")
    assert cache_dir() == Path(named)
    assert f"`{named}`" in (ROOT / "docs" / "deployment.md").read_text(encoding="utf-8")
