"""`forewarn stats` and `forewarn export`."""

import json
import os
import re
import time
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from bot.app.cli import flags
from bot.app.cli.progress import progress_bar
from bot.errors import ForewarnError
from engine.formats import get_format

if TYPE_CHECKING:
    from bot.app.store.store import GameFilter, Store

_OPPONENTS_SHOWN = 20
_SECONDS = {"h": 3600, "d": 86400, "w": 7 * 86400}

OnlyFormat = Annotated[str | None, typer.Option("--format", help="Only this format.", show_default=False)]
OnlyUser = Annotated[str | None, typer.Option(help="Only this account of ours.", show_default=False)]
OnlyServer = Annotated[str | None, typer.Option(help="Only games on this server.", show_default=False)]
OnlyOpponent = Annotated[str | None, typer.Option(help="Only games against this user.", show_default=False)]
Since = Annotated[
    str | None,
    typer.Option(
        help="Only games from this day on (2026-10-31), or of the last 12h, 7d or 4w.", show_default=False
    ),
]
Until = Annotated[
    str | None,
    typer.Option(
        help="Only games up to the end of this day, or older than 12h, 7d or 4w.", show_default=False
    ),
]


def stats(
    format_name: OnlyFormat = None,
    username: OnlyUser = None,
    server: OnlyServer = None,
    opponent: OnlyOpponent = None,
    since: Since = None,
    until: Until = None,
    by: Annotated[
        Literal["day", "week", "month"] | None,
        typer.Option(help="Add the record of each day, week or month.", show_default=False),
    ] = None,
    config: flags.Config = None,
    store: flags.StorePath = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Show the record and rating by format, team, opponent and period.

    Example: forewarn stats --format gen9randombattle --since 30d --by week
    """
    from bot.app.store.stats import by_period, summarise
    from bot.app.store.store import EVERY_GAME

    which = _filter(format_name, username, server, opponent, since, until)
    with _open(config, store) as opened:
        summary = summarise(opened, which) | ({"by_period": by_period(opened, by, which)} if by else {})
    if as_json:
        print(json.dumps(summary))
    elif not summary["games"]:
        print(f"No finished games {'' if which == EVERY_GAME else 'match '}in {opened.path}.")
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
    opponent: OnlyOpponent = None,
    since: Since = None,
    until: Until = None,
    config: flags.Config = None,
    store: flags.StorePath = None,
) -> None:
    """Write games.csv, decisions.csv and a replay of each finished game.

    Example: forewarn export my-games --format gen9ou
    """
    from bot.app.store.export import export as write

    which = _filter(format_name, username, server, opponent, since, until)
    with _open(config, store) as opened, progress_bar() as progress:
        games = write(opened, folder, which, replays=replays, progress=progress)
    print(f"Wrote {games} {'game' if games == 1 else 'games'} to {folder}.")


def _open(config: Path | None, path: Path | None) -> "Store":
    from bot.app.service.config import load_settings
    from bot.app.store.store import Store

    path = path and Path(os.path.expanduser(path))
    if path and not path.exists():
        raise ForewarnError(f"there is no store at {path}")
    return Store(path or load_settings(config).store.path)


def _filter(
    format_name: str | None,
    username: str | None,
    server: str | None,
    opponent: str | None,
    since: str | None,
    until: str | None,
) -> "GameFilter":
    from bot.app.store.store import GameFilter
    from bot.client.showdown.address import websocket_url
    from bot.client.showdown.protocol import user_id

    try:
        url = server and websocket_url(server)
    except ValueError as error:
        raise typer.BadParameter(str(error), param_hint="'--server'") from None
    return GameFilter(
        url,
        username and user_id(username),
        format_name and get_format(format_name).id,
        opponent_id=opponent and user_id(opponent),
        since=_moment(since, "--since") if since else None,
        until=_moment(until, "--until", days_later=1) if until else None,
    )


def _moment(text: str, flag: str, days_later: int = 0) -> float:
    """A day begins at midnight, local time."""
    if ago := re.fullmatch(r"(\d{1,9}) ?([hdw])", text.strip().lower()):
        return time.time() - int(ago[1]) * _SECONDS[ago[2]]
    try:
        day = date.fromisoformat(text.strip()) + timedelta(days_later)
        return datetime(day.year, day.month, day.day).timestamp()
    except (ValueError, OverflowError, OSError):
        advice = "write a day, such as 2026-10-31, or a time ago, such as 12h, 7d or 4w"
        raise typer.BadParameter(advice, param_hint=f"'{flag}'") from None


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
    _print_table(summary.get("by_period", []), {"period": "Period"}, {})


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
