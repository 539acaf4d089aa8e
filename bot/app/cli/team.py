"""`forewarn team`."""

import json
from pathlib import Path
from typing import Annotated

import typer

team = typer.Typer(no_args_is_help=True)

_Format = Annotated[str, typer.Option("--format", help="A format's id; `forewarn formats` lists them.")]
_Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
_Name = Annotated[str | None, typer.Option(help="Which of the file's teams.", show_default="the first")]
_Against = Annotated[
    Path | None,
    typer.Option(help="A folder or file of teams to play against.", show_default="teams drawn from usage"),
]
_Agent = Annotated[
    str | None, typer.Option(help="Who plays both sides.", show_default="forewarn, with a short fixed search")
]
_ThinkMs = Annotated[
    int | None, typer.Option(min=1, max=100_000, help="Search by the clock, for this long a decision.")
]
_Seed = Annotated[int, typer.Option(help="Fixes the draws and the luck.")]
_Jobs = Annotated[int | None, typer.Option(min=1, help="Games at once.", show_default="one for each core")]
_Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Play on this Dask cluster.")]


@team.callback()
def _group() -> None:
    """Check, test and build teams.

    Example: forewarn team check my-team.txt --format gen9ou
    """


@team.command()
def check(
    file: Annotated[Path, typer.Argument(help="A team file, or a folder of them.", show_default=False)],
    format_name: _Format = "gen9ou",
    as_json: _Json = False,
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


@team.command("test")
def try_out(
    file: Annotated[Path, typer.Argument(help="The team's file.", show_default=False)],
    format_name: _Format = "gen9ou",
    against: _Against = None,
    games: Annotated[int, typer.Option(min=1, help="How many to play.")] = 200,
    name: _Name = None,
    agent: _Agent = None,
    think_ms: _ThinkMs = None,
    seed: _Seed = 1,
    jobs: _Jobs = None,
    scheduler: _Scheduler = None,
    as_json: _Json = False,
) -> None:
    """Play a team against a field, and report its score, what beats it and who does its work.

    Example: forewarn team test my-team.txt --format gen9ou --against rivals/
    """
    from bot.app.cli.team_lab import Flags, run_test

    run_test(Flags(file, name, format_name, against, games, agent, think_ms, seed, jobs, scheduler, as_json))


@team.command()
def build(
    file: Annotated[
        Path | None, typer.Argument(help="A whole or partial team.", show_default="start from nothing")
    ] = None,
    format_name: _Format = "gen9ou",
    against: _Against = None,
    lock: Annotated[
        list[str] | None,
        typer.Option(
            metavar="MEMBER[:PART]",
            help="Keep a member, by name or place, or only its species, item, ability, tera, nature, evs, "
            "ivs, level, moves or one move. May be repeated.",
        ),
    ] = None,
    minutes: Annotated[float, typer.Option(min=0, help="Stop after this long, fresh games included.")] = 10,
    rounds: Annotated[int | None, typer.Option(min=0, help="Stop racing after this many rounds.")] = None,
    candidates: Annotated[int, typer.Option(min=1, max=1024, help="Changes to race in a round.")] = 32,
    games: Annotated[
        int, typer.Option(min=0, help="The most fresh games for each of the old and the new team.")
    ] = 1000,
    out: Annotated[Path | None, typer.Option(help="Also write the team to this file.")] = None,
    resume: Annotated[
        Path | None, typer.Option(help="Keep finished games in this file, and carry on from it.")
    ] = None,
    name: _Name = None,
    agent: _Agent = None,
    think_ms: _ThinkMs = None,
    seed: _Seed = 1,
    jobs: _Jobs = None,
    scheduler: _Scheduler = None,
    as_json: _Json = False,
) -> None:
    """Complete or improve a team by racing changes, then measure the gain on fresh games.

    Example: forewarn team build my-team.txt --format gen9ou --lock Kingambit
    """
    from bot.app.cli.team_lab import BuildFlags, Flags, run_build

    flags = Flags(file, name, format_name, against, games, agent, think_ms, seed, jobs, scheduler, as_json)
    run_build(flags, BuildFlags(lock or [], minutes, rounds, candidates, out, resume))
