"""`forewarn run`, `ladder`, `accept` and `challenge`: one service, set up in four ways."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any

import typer

from bot.app.cli import flags
from bot.errors import ForewarnError
from engine.formats import FORMATS

if TYPE_CHECKING:
    from bot.app.service.matchmaker import Invitation
    from bot.app.service.settings import Settings


def run(
    config: flags.Config = None,
    server: flags.Server = None,
    username: flags.Username = None,
    password_file: flags.PasswordFile = None,
    registered_bot: flags.RegisteredBot = None,
    agent: flags.AgentSpec = None,
    think_ms: flags.ThinkMs = None,
    workers: flags.Workers = None,
    max_games: flags.MaxGames = None,
    store: flags.StorePath = None,
    web_port: flags.WebPort = None,
) -> None:
    """Ladder and accept challenges, as the configuration says. Ctrl-C finishes running games first.

    Example: forewarn run --config forewarn.toml
    """
    _serve(locals(), {})


def ladder(
    formats: flags.Formats = None,
    games: flags.Games = None,
    server: flags.Server = None,
    username: flags.Username = None,
    password_file: flags.PasswordFile = None,
    registered_bot: flags.RegisteredBot = None,
    team: flags.Team = None,
    rotation: flags.Rotation = None,
    agent: flags.AgentSpec = None,
    think_ms: flags.ThinkMs = None,
    workers: flags.Workers = None,
    max_games: flags.MaxGames = None,
    config: flags.Config = None,
    store: flags.StorePath = None,
    web_port: flags.WebPort = None,
) -> None:
    """Play rated games, in gen9randombattle unless told otherwise. Ctrl-C finishes running games first.

    Example: forewarn ladder --format gen9randombattle --games 10
    """
    keys = {"ladder.enabled": True, "challenges.enabled": False, "ladder.games": games}
    _serve(locals(), keys | {"ladder.formats": _format_ids(formats)})


def accept(
    formats: flags.Formats = None,
    games: flags.Games = None,
    allow: Annotated[
        list[str] | None, typer.Option(help="Play only this user. May be repeated.", show_default=False)
    ] = None,
    server: flags.Server = None,
    username: flags.Username = None,
    password_file: flags.PasswordFile = None,
    team: flags.Team = None,
    rotation: flags.Rotation = None,
    agent: flags.AgentSpec = None,
    think_ms: flags.ThinkMs = None,
    workers: flags.Workers = None,
    max_games: flags.MaxGames = None,
    config: flags.Config = None,
    store: flags.StorePath = None,
    web_port: flags.WebPort = None,
) -> None:
    """Play whoever challenges, in any format unless told otherwise. Ctrl-C finishes running games first.

    Example: forewarn accept --format gen9ou --team my-team.txt
    """
    keys = {"ladder.enabled": False, "challenges.enabled": True, "challenges.games": games}
    _serve(locals(), keys | {"challenges.formats": _format_ids(formats), "challenges.allow": allow})


def challenge(
    name: Annotated[str, typer.Argument(help="The user to challenge.", show_default=False)],
    format_name: Annotated[
        str, typer.Option("--format", help="The format, with any custom rules: 'gen9ou@@@Best of = 3'.")
    ] = "gen9randombattle",
    games: Annotated[int, typer.Option(min=1, help="How many games, or series, to ask for.")] = 1,
    server: flags.Server = None,
    username: flags.Username = None,
    password_file: flags.PasswordFile = None,
    team: flags.Team = None,
    rotation: flags.Rotation = None,
    agent: flags.AgentSpec = None,
    think_ms: flags.ThinkMs = None,
    workers: flags.Workers = None,
    max_games: flags.MaxGames = None,
    config: flags.Config = None,
    store: flags.StorePath = None,
    web_port: flags.WebPort = None,
) -> None:
    """Challenge one user. Fails if they are away, decline, or do not answer in five minutes.

    Example: forewarn challenge Ash --format gen8randombattle --games 3
    """
    from bot.app.service.matchmaker import Invitation
    from bot.app.service.values import checked_name
    from bot.client.showdown.bookings import playable_format

    battle_format, rules = playable_format(format_name)
    try:
        invitation = Invitation(checked_name(name), battle_format.id, games, rules)
    except ValueError as error:
        raise typer.BadParameter(str(error), param_hint="NAME") from None
    keys = {"ladder.enabled": False, "challenges.enabled": False}
    _serve(locals(), keys, invitation)


def _format_ids(names: list[str] | None) -> list[str] | None:
    from bot.app.service.values import format_ids

    return list(format_ids(",".join(names).split(","))) if names else None


def _settings(arguments: dict[str, Any], keys: Mapping[str, object], *more_formats: str) -> "Settings":
    from bot.app.service.config import load_settings
    from bot.app.service.teams import formats_with_teams_in

    keys = {**flags.as_keys(arguments), **keys}
    settings = load_settings(arguments["config"], keys)
    if not arguments.get("team"):
        return settings
    with_teams = [name for name in (*settings.formats, *more_formats) if not FORMATS[name].random_teams]
    if not with_teams:
        raise ForewarnError("--team needs a format that takes teams, such as --format gen9ou")
    if len(settings.formats) == len(FORMATS):
        with_teams = formats_with_teams_in(arguments["team"], with_teams)
    return load_settings(
        arguments["config"], {**keys, **{f"teams.{name}": arguments["team"] for name in with_teams}}
    )


def _serve(
    arguments: dict[str, Any], keys: Mapping[str, object], invitation: "Invitation | None" = None
) -> None:
    import asyncio

    from bot.app.cli.serve import serve

    more_formats = [invitation.format] if invitation else []
    raise typer.Exit(asyncio.run(serve(lambda: _settings(arguments, keys, *more_formats), invitation)))
