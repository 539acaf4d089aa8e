"""`forewarn stats` and `forewarn export`."""

import json
import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from bot.app.cli import flags
from bot.errors import ForewarnError
from engine.formats import get_format

if TYPE_CHECKING:
    from bot.app.store.store import GameFilter, Store

_OPPONENTS_SHOWN = 20

OnlyFormat = Annotated[str | None, typer.Option("--format", help="Only this format.", show_default=False)]
OnlyUser = Annotated[str | None, typer.Option(help="Only this account of ours.", show_default=False)]
OnlyServer = Annotated[str | None, typer.Option(help="Only games on this server.", show_default=False)]


def stats(
    format_name: OnlyFormat = None,
    username: OnlyUser = None,
    server: OnlyServer = None,
    config: flags.Config = None,
    store: flags.StorePath = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Show the record and rating by format, team and opponent.

    Example: forewarn stats --format gen9randombattle --json
    """
    from bot.app.store.stats import summarise

    which = _filter(format_name, username, server)
    with _open(config, store) as opened:
        summary = summarise(opened, which)
    if as_json:
        print(json.dumps(summary))
    elif not summary["games"]:
        print(
            f"No finished games {'match ' if any((format_name, username, server)) else ''}in {opened.path}."
        )
    else:
        print("{wins} won, {losses} lost, {ties} tied".format_map(summary))
        if len(accounts := {row["account"] for row in summary["by_format"]}) > 1:
            print(f"That is for {len(accounts)} accounts together; --username picks one.")
        if summary["unknown"]:
            print(f"{summary['unknown']} without a result, because the server lost them.")
        _print_tables(summary)


def export(
    folder: Annotated[Path, typer.Argument(help="Where to write.")] = Path("forewarn-export"),
    replays: Annotated[bool, typer.Option(help="Write a replay file for each game.")] = True,
    format_name: OnlyFormat = None,
    username: OnlyUser = None,
    server: OnlyServer = None,
    config: flags.Config = None,
    store: flags.StorePath = None,
) -> None:
    """Write games.csv, decisions.csv and a replay of each finished game.

    Example: forewarn export my-games --format gen9ou
    """
    from rich.console import Console

    from bot.app.store.export import export as write

    which = _filter(format_name, username, server)
    with _open(config, store) as opened, Console(stderr=True).status("Exporting..."):
        games = write(opened, folder, which, replays=replays)
    print(f"Wrote {games} {'game' if games == 1 else 'games'} to {folder}.")


def _open(config: Path | None, path: Path | None) -> "Store":
    from bot.app.service.config import load_settings
    from bot.app.store.store import Store

    path = path and Path(os.path.expanduser(path))
    if path and not path.exists():
        raise ForewarnError(f"there is no store at {path}")
    return Store(path or load_settings(config).store.path)


def _filter(format_name: str | None, username: str | None, server: str | None) -> "GameFilter":
    from bot.app.store.store import GameFilter
    from bot.client.showdown.address import websocket_url
    from bot.client.showdown.protocol import user_id

    try:
        url = server and websocket_url(server)
    except ValueError as error:
        raise typer.BadParameter(str(error), param_hint="'--server'") from None
    return GameFilter(url, username and user_id(username), format_name and get_format(format_name).id)


def _print_tables(summary: dict[str, Any]) -> None:
    from urllib.parse import urlsplit

    formats, opponents = summary["by_format"], summary["by_opponent"]
    for row in formats:
        row["where"] = f"{row['account']} on {urlsplit(row['server']).netloc}"
    several = {"where": "Account"} if len({row["where"] for row in formats}) > 1 else {}
    _print_table(formats, {"format": "Format", **several}, {"rating": "Rating", "peak_rating": "Peak"})
    _print_table(summary["by_team"], {"team": "Team", "format": "Format"}, {})
    _print_table(opponents[:_OPPONENTS_SHOWN], {"opponent": "Opponent"}, {"peak_rating": "Their peak"})
    if len(opponents) > _OPPONENTS_SHOWN:
        print(f"...and {len(opponents) - _OPPONENTS_SHOWN} more opponents, which --json lists.")


def _print_table(rows: list[dict[str, Any]], names: dict[str, str], figures: dict[str, str]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    from bot.client.showdown.protocol import one_line

    table = Table(
        *(Column(title, overflow="fold") for title in names.values()),
        *(Column(title, justify="right") for title in ("W-L-T", "Won", "Elo +/-", *figures.values())),
        box=box.SIMPLE_HEAD,
        show_edge=False,
    )
    for row in rows:
        decided = row["games"] - row["unknown"]
        table.add_row(
            # As Text, since a name may look like Rich's markup.
            *(Text(one_line(row[key])) for key in names),
            f"{row['wins']}-{row['losses']}-{row['ties']}",
            f"{row['wins'] / decided:.0%}" if decided else "",
            "" if row["rating_change"] is None else f"{row['rating_change']:+}",
            *(str(row[key] or "") for key in figures),
        )
    if rows:
        print()
        Console().print(table)
