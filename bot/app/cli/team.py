"""`forewarn team`."""

import json
from pathlib import Path
from typing import Annotated

import typer

team = typer.Typer(no_args_is_help=True)


@team.callback()
def _group() -> None:
    """Work with team files.

    Example: forewarn team check my-team.txt --format gen9ou
    """


@team.command()
def check(
    file: Annotated[Path, typer.Argument(help="A team file, or a folder of them.", show_default=False)],
    format_name: Annotated[
        str, typer.Option("--format", help="A format's id; `forewarn formats` lists them.")
    ] = "gen9ou",
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Ask Showdown's validator about each team. Exits 0 if it accepts them all.

    Example: forewarn team check my-team.txt --format gen9ou
    """
    from bot.client.local.bridge import Bridge
    from engine.formats import get_format
    from sets_db.teams import TeamFileError, load_teams
    from sets_db.teams.validation import VALIDATE_SCRIPT, refusals

    format = get_format(format_name)
    mistakes: list[str] = []
    verdicts = []
    try:
        teams = load_teams(file, format)
    except TeamFileError as error:
        mistakes = error.problems
    else:
        with Bridge(VALIDATE_SCRIPT) as bridge:
            verdicts = [(entry, refusals(entry, format, bridge.call)) for entry in teams]
    legal = not mistakes and not any(reasons for _, reasons in verdicts)

    if as_json:
        rows = [{"name": entry.name, "packed": entry.packed, "problems": why} for entry, why in verdicts]
        print(json.dumps({"format": format.id, "legal": legal, "mistakes": mistakes, "teams": rows}))
    else:
        for mistake in mistakes:
            typer.echo(mistake, err=True)
        for entry, reasons in verdicts:
            print(f"{entry.name}: {'refused' if reasons else 'legal'} in {format.id}")
            for reason in reasons:
                print(f"  {reason}")
    raise typer.Exit(0 if legal else 1)
