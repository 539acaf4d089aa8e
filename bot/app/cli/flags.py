"""The flags that stand for configuration keys. None means that the configuration decides."""

from pathlib import Path
from typing import Annotated, Any

import typer


def _option(*names: str, help: str, **limits: Any) -> Any:
    return typer.Option(*names, help=help, show_default=False, **limits)


Config = Annotated[
    Path | None, _option(help="The configuration file. Default: ./forewarn.toml, if it exists.")
]
Server = Annotated[
    str | None, _option(help="local (the default), public, pkmn.bot, pokeagent, HOST:PORT or a ws:// URL.")
]
Username = Annotated[str | None, _option(help="The account's name.")]
PasswordFile = Annotated[Path | None, _option(help="Holds the password. Default: $FOREWARN_PASSWORD.")]
RegisteredBot = Annotated[
    bool | None, _option("--registered-bot", help="The public server's staff have registered this bot.")
]
Formats = Annotated[
    list[str] | None, _option("--format", help="Such as gen9randombattle, or all. May be repeated.")
]
Games = Annotated[int | None, _option(min=0, help="Stop after this many. Default: 0, for no limit.")]
MaxGames = Annotated[
    int | None, _option(min=1, help="Games at once; up to 5 on a server with rate limits. Default: 1.")
]
AgentSpec = Annotated[str | None, _option("--agent", help="Who decides. Default: forewarn.")]
ThinkMs = Annotated[int | None, _option(min=1, help="The time to aim for in each decision. Default: 3000.")]
Workers = Annotated[int | None, _option(min=1, help="Search processes. Default: one for each core.")]
Team = Annotated[Path | None, _option(help="A team file or a folder of them. Default: the shipped teams.")]
Rotation = Annotated[str | None, _option(help="The order of teams: cycle (the default), random or fixed.")]
StorePath = Annotated[Path | None, _option("--store", help="The SQLite file of games.")]
WebPort = Annotated[
    int | None, _option(min=0, max=65535, help="For the web page, /healthz and /metrics. Default: 8377.")
]

_KEYS = {
    "server": "server",
    "username": "username",
    "password_file": "password_file",
    "registered_bot": "registered_bot",
    "agent": "play.agent",
    "think_ms": "play.think_ms",
    "workers": "play.workers",
    "max_games": "play.max_games",
    "rotation": "teams.rotation",
    "store": "store.path",
    "web_port": "web.port",
}


def as_keys(arguments: dict[str, Any]) -> dict[str, object]:
    """From a command's arguments, by name, to the configuration keys that they set."""
    return {key: arguments[name] for name, key in _KEYS.items() if name in arguments}
