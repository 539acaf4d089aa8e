"""`forewarn arena`, `forewarn tournament` and `forewarn agents`."""

import itertools
import json
import math
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from bot.app.cli.notices import warn_if_slow
from bot.errors import ForewarnError

if TYPE_CHECKING:
    from bot.lab.arena.games import RefereeName
    from bot.lab.arena.match import Match
    from bot.lab.arena.session import Files
    from bot.lab.arena.tables import Table

_FORCED_REFEREES = {
    "live": "games with a poke-env player or a program are always live",
    "showdown": "games with a stdio bot are always on Showdown's simulator",
}

_Format = Annotated[str, typer.Option("--format", help="The format to play.")]
_ThinkMs = Annotated[int, typer.Option(min=1, max=100_000, help="Our agents' time for a decision.")]
_Seed = Annotated[int, typer.Option(help="Fixes the teams and the luck.")]
_Live = Annotated[bool, typer.Option("--live", help="Play through a real Showdown server.")]
_Timer = Annotated[bool, typer.Option("--timer", help="Play live, with the server's battle timer on.")]
_Referee = Annotated[
    Literal["engine", "showdown"] | None,
    typer.Option(help="Who applies the rules without --live.", show_default="engine"),
]
_Team = Annotated[
    Path | None, typer.Option(help="A team file or folder for both sides.", show_default="built in")
]
_Rotation = Annotated[
    Literal["cycle", "random", "fixed"], typer.Option(help="How teams are picked for a pair.")
]
_Jobs = Annotated[
    int | None, typer.Option(min=1, help="Games at once.", show_default="enough for every core")
]
_Workers = Annotated[
    int | None, typer.Option(min=1, help="Search processes for each agent in each game.", show_default="1")
]
_Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Play on this Dask cluster.")]
_Series = Annotated[int, typer.Option(min=1, help="Games that one process of a stdio bot plays.")]
_Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
_Resume = Annotated[Path | None, typer.Option(help="Keep finished games in this file, and carry on from it.")]
_Csv = Annotated[Path | None, typer.Option(help="Write a row for each game to this file.")]
_Html = Annotated[Path | None, typer.Option(help="Write a report to this file.")]
_Replays = Annotated[Path | None, typer.Option(help="Write a replay of each game to this folder.")]


def arena(
    a: Annotated[str, typer.Argument(metavar="A", help="The player to score: see forewarn agents.")],
    b: Annotated[str, typer.Argument(metavar="B", help="Its opponent.")],
    format_name: _Format = "gen9randombattle",
    games: Annotated[int, typer.Option(min=1, help="How many games; with --sprt, at most.")] = 100,
    think_ms: _ThinkMs = 100,
    seed: _Seed = 1,
    live: _Live = False,
    timer: _Timer = False,
    referee: _Referee = None,
    team: _Team = None,
    team_b: Annotated[Path | None, typer.Option(help="Teams that B alone plays with.")] = None,
    rotation: _Rotation = "cycle",
    sprt: Annotated[bool, typer.Option("--sprt", help="Stop once A's lead is nearer one bound.")] = False,
    elo0: Annotated[float, typer.Option(min=-800, max=800, help="The lower bound for --sprt.")] = 0,
    elo1: Annotated[float, typer.Option(min=-800, max=800, help="The upper bound for --sprt.")] = 30,
    jobs: _Jobs = None,
    workers: _Workers = None,
    series: _Series = 1,
    scheduler: _Scheduler = None,
    as_json: _Json = False,
    resume: _Resume = None,
    csv: _Csv = None,
    html: _Html = None,
    replays: _Replays = None,
) -> None:
    """Play A against B, in pairs of games with sides and teams swapped, and give A's score.

    A player is one of our agents, a poke-env player (module:Class), a program that logs in
    (program:NAME=COMMAND) or a bot on standard input and output (stdio:NAME=COMMAND).

    Example: forewarn arena forewarn poke-env:heuristics --games 200 --live
    """
    from bot.lab.arena.contestants import parse_contestant
    from bot.lab.arena.games import Conditions
    from bot.lab.arena.match import Match
    from bot.lab.arena.session import Files
    from bot.lab.arena.stats import Sprt
    from bot.lab.arena.tables import foe_teams_table, headline, own_teams_table, usage_table
    from bot.lab.arena.teams import legal_teams
    from engine.formats import get_format

    if math.isnan(elo0 + elo1) or elo0 >= elo1:
        raise typer.BadParameter("it must be less than --elo1", param_hint="'--elo0'")
    format, players = get_format(format_name), (parse_contestant(a), parse_contestant(b))
    teams = legal_teams(team, format), legal_teams(team_b, format) if team_b else ()
    files, place = Files(resume, csv, html, replays), _referee(live or timer, referee)
    conditions = Conditions(
        format.id, think_ms, seed, place, workers, *teams, rotation, *files.needs, timer=timer, series=series
    )
    match = Match(conditions, players, games, Sprt(elo0, elo1) if sprt else None)
    failure = _play([match], files, jobs, scheduler)
    summary = match.summary()
    if as_json:
        print(json.dumps(summary))
    else:
        print(*headline(summary), sep="\n")
        tables = [table([summary]) for table in (own_teams_table, foe_teams_table, usage_table)]
        print_tables(*(table for table in tables if table.rows))
    finish_run([match], failure)


def tournament(
    agents: Annotated[list[str], typer.Argument(metavar="AGENT...", help="Two or more players.")],
    format_name: _Format = "gen9randombattle",
    games: Annotated[int, typer.Option(min=1, help="How many games each pairing plays.")] = 100,
    think_ms: _ThinkMs = 100,
    seed: _Seed = 1,
    live: _Live = False,
    timer: _Timer = False,
    referee: _Referee = None,
    team: _Team = None,
    rotation: _Rotation = "cycle",
    jobs: _Jobs = None,
    workers: _Workers = None,
    series: _Series = 1,
    scheduler: _Scheduler = None,
    as_json: _Json = False,
    resume: _Resume = None,
    csv: _Csv = None,
    html: _Html = None,
    replays: _Replays = None,
) -> None:
    """Play a round robin and fit Elo ratings. Braces sweep an agent's parameter.

    Example: forewarn tournament random "forewarn:iterations={100,10000}"
    """
    from bot.lab.arena.contestants import parse_contestant, sweep
    from bot.lab.arena.games import Conditions
    from bot.lab.arena.match import Match
    from bot.lab.arena.session import Files
    from bot.lab.arena.standings import report_data, standings
    from bot.lab.arena.tables import cross_table, matches_table, priors_line, ratings_table
    from bot.lab.arena.teams import legal_teams
    from engine.formats import get_format

    # Sorted, so that a resumed run finds its games in whatever order the players are named.
    players = sorted(
        (parse_contestant(one) for text in agents for one in sweep(text)), key=lambda one: one.name
    )
    if len(players) < 2:
        raise ForewarnError("a tournament needs two or more players")
    for one, other in itertools.pairwise(players):
        if one.name == other.name:
            raise ForewarnError(f"{one.name} is entered twice")
    format = get_format(format_name)
    teams = legal_teams(team, format)
    files, place = Files(resume, csv, html, replays), _referee(live or timer, referee)
    conditions = Conditions(
        format.id,
        think_ms,
        seed,
        place,
        workers,
        teams,
        (),
        rotation,
        *files.needs,
        timer=timer,
        series=series,
    )
    matches = [Match(conditions, pairing, games) for pairing in itertools.combinations(players, 2)]
    failure = _play(matches, files, jobs, scheduler)
    summaries = [match.summary() for match in matches]
    if as_json:
        print(json.dumps(report_data(summaries)))
    else:
        rows = standings(summaries)
        print(*priors_line(summaries[0]))
        print_tables(ratings_table(rows), cross_table(rows), matches_table(summaries))
    finish_run(matches, failure)


def agents(as_json: _Json = False) -> None:
    """List the players that arena and tournament know by name, with their parameters.

    Example: forewarn agents --json
    """
    from bot.lab.arena.contestants import named_players

    players = named_players()
    if as_json:
        print(json.dumps(players))
        return
    width = max(len(player["name"]) for player in players)
    for player in players:
        print(f"{player['name']:{width}}  {player['summary']}")
        if defaults := ", ".join(f"{key}={json.dumps(value)}" for key, value in player["parameters"].items()):
            print(f"{'':{width}}  Parameters: {defaults}")
    print("Also module:Class for any poke-env player, and program:NAME=COMMAND or stdio:NAME=COMMAND.")


def _referee(live: bool, referee: "RefereeName | None") -> "RefereeName | None":
    if live and referee:
        raise typer.BadParameter("it cannot go with --live or --timer", param_hint="'--referee'")
    return "live" if live else referee


def _play(
    matches: Sequence["Match"], files: "Files", jobs: int | None, scheduler: str | None
) -> Exception | None:
    """Returns what to raise after the results of a run that ended early have been shown."""
    from bot.lab.arena.contestants import Kind
    from bot.lab.arena.session import run_matches
    from bot.logs import configure_logging

    games = [match.first_game for match in matches]
    for referee in {game.referee for game in games if game.conditions.referee not in (None, game.referee)}:
        print(f"Note: {_FORCED_REFEREES[referee]}.", file=sys.stderr)
    if any(player.kind is Kind.AGENT and player.thinks for game in games for player in game.players):
        warn_if_slow()
    configure_logging("warning", "text")
    try:
        if run_matches(matches, files, jobs, scheduler):
            return None
    except ForewarnError as error:
        if not any(match.results for match in matches):
            raise
        return error
    advice = "the same command carries on" if files.resume else "--resume FILE lets a run carry on"
    print(f"Interrupted; {advice}.", file=sys.stderr)
    return typer.Exit(130)


def finish_run(matches: Sequence["Match"], failure: Exception | None) -> None:
    """Show each player's first traceback, and end with a failing status if the scores cannot be trusted."""
    found = [errors for match in matches for errors in match.search_errors()]
    for errors in {each.player: each for each in reversed(found)}.values():
        print(f"\nThe first error of {errors.player}:\n{errors.first_traceback.rstrip()}", file=sys.stderr)
    if failure:
        raise failure
    if fatal := next((errors for errors in found if errors.fatal), None):
        raise ForewarnError(
            f"{fatal.player} met an error in {fatal.errors} of {fatal.decisions} decisions, "
            "so its score does not show how it plays"
        )


def print_tables(*tables: "Table") -> None:
    for table in tables:
        # A team's name may come from someone else's file.
        rows = [["".join(filter(str.isprintable, it)) for it in row] for row in (table.header, *table.rows)]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        print(f"\n{table.title}")
        for name, *cells in rows:
            print(name.ljust(widths[0]), *map(str.rjust, cells, widths[1:]), sep="  ")
