"""`forewarn team test` and `forewarn team build`."""

import asyncio
import contextlib
import json
import math
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import typer

from bot.app.cli.arena import finish_run, print_tables
from bot.app.cli.notices import warn_if_slow
from bot.app.cli.progress import progress_bar
from bot.client.local.interrupts import stop_on_signal
from bot.errors import ForewarnError
from bot.files import write_whole
from bot.lab.arena.reports import check_writable
from bot.lab.arena.session import Files, run_matches
from bot.lab.teams import wording
from bot.lab.teams.field import draw_test_field, open_validator, read_field, require_own_teams
from bot.lab.teams.journal import BuildJournal, Played
from bot.lab.teams.lineup import lineup_of
from bot.lab.teams.locks import is_partial, with_locks
from bot.lab.teams.proposals import Validator
from bot.lab.teams.session import Build, Limits
from bot.lab.teams.trial import QUICK_AGENT, USUAL_THINK_MS, Trial, report
from bot.logs import configure_logging
from engine.formats import Format, get_format
from sets_db.teams import Team, TeamFileError, load_teams
from sets_db.teams.files import sift_teams


class Flags(NamedTuple):
    file: Path | None
    name: str | None
    format_name: str
    against: Path | None
    games: int
    agent: str | None
    think_ms: int | None
    seed: int
    jobs: int | None
    scheduler: str | None
    as_json: bool


class BuildFlags(NamedTuple):
    locks: list[str]
    minutes: float
    rounds: int | None
    candidates: int
    out: Path | None
    resume: Path | None


def run_test(flags: Flags) -> None:
    format = _format(flags)
    team = _chosen(load_teams(flags.file, format), flags)
    with open_validator(format) as validator:
        _require_legal(team, format, validator)
        trial, skipped = _trial(flags, format, validator)
        foes = trial.foes or draw_test_field(format, validator, flags.seed)
    match = replace(trial, foes=foes).match(team, flags.games, keep_logs=True)
    with _ending() as failures:
        if not run_matches([match], Files(), flags.jobs, flags.scheduler):
            _say("Interrupted.")
            failures.append(typer.Exit(130))
    found = report(match) | {"skipped": skipped}
    if flags.as_json and match.results:
        print(json.dumps(found))
    elif match.results:
        print(*wording.trial_lines(found), sep="\n")
        print_tables(*wording.trial_tables(found))
    finish_run([match], next(iter(failures), None))


def run_build(flags: Flags, own: BuildFlags) -> None:
    format = _format(flags)
    if not math.isfinite(60 * own.minutes):
        raise typer.BadParameter("it must be a finite number", param_hint="'--minutes'")
    paths = [path.resolve() for path in (flags.file, own.out, own.resume) if path]
    if len(set(paths)) < len(paths):
        raise ForewarnError("the team, --out and --resume must be different files")
    team = _chosen(_drafts(flags.file, format), flags) if flags.file else None
    given = with_locks(lineup_of(team, format) if team else (), own.locks, format)
    for path in filter(None, (own.out, own.resume)):
        check_writable(path)
    with contextlib.ExitStack() as stack:
        validator = stack.enter_context(open_validator(format))
        if team and not is_partial(given, format):
            _require_legal(team, format, validator)
        trial, skipped = _trial(flags, format, validator)
        build = Build(
            given, trial, Limits(60 * own.minutes, own.rounds, own.candidates, flags.games), validator
        )
        played = stack.enter_context(BuildJournal(own.resume, build.conditions())) if own.resume else Played()
        with progress_bar() as progress, _ending() as failures:
            if asyncio.run(stop_on_signal(build.run(played, flags.jobs, flags.scheduler, progress, _say))):
                advice = (
                    "the same command carries on" if own.resume else "--resume FILE lets a build carry on"
                )
                _say(f"Interrupted; {advice}.")
                failures.append(typer.Exit(130))
    if failures and not played.heats and not played.games:
        raise failures[0]
    found = build.report()
    if flags.as_json:
        print(json.dumps(found | {"skipped": skipped}))
    else:
        # The export has standard output to itself, so that it can be piped or pasted.
        print(found["export"], flush=True)
        _say("\n".join(wording.build_lines(found)))
    if own.out:
        write_whole(own.out, found["export"].encode())
    finish_run(list(build.comparison.matches.values()), next(iter(failures), None))


def _say(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


@contextlib.contextmanager
def _ending() -> Iterator[list[Exception]]:
    """Holds a failure back, so that what was found before it can be shown."""
    failures: list[Exception] = []
    try:
        yield failures
    except ForewarnError as error:
        failures.append(error)


def _format(flags: Flags) -> Format:
    format = get_format(flags.format_name)
    require_own_teams(format)
    configure_logging("warning", "text")
    warn_if_slow()
    return format


def _drafts(path: Path, format: Format) -> list[Team]:
    teams, mistakes = sift_teams(path.expanduser(), format, drafts=True)
    if mistakes or not teams:
        raise TeamFileError(mistakes or [f"{path}: holds no {format.id} team"])
    return teams


def _chosen(teams: list[Team], flags: Flags) -> Team:
    if flags.name is None:
        if len(teams) > 1:
            _say(f"{flags.file} holds {len(teams)} teams; taking {teams[0].name}. --name chooses another.")
        return teams[0]
    for team in teams:
        if team.name.casefold() == flags.name.casefold():
            return team
    names = ", ".join(team.name for team in teams[:10])
    raise ForewarnError(f"{flags.file} holds no team named {flags.name!r}; its teams include {names}")


def _require_legal(team: Team, format: Format, validator: Validator) -> None:
    if reasons := validator(team):
        raise ForewarnError(f"{team.name} is not legal in {format.id}: {' '.join(reasons)}")


def _trial(flags: Flags, format: Format, validator: Validator) -> tuple[Trial, list[str]]:
    """Without `--against` it has no foes yet."""
    foes, skipped = (
        read_field(flags.against.expanduser(), format, validator, flags.seed) if flags.against else ((), [])
    )
    for reason in skipped:
        _say(f"Skipped: {reason}")
    agent = flags.agent or ("forewarn" if flags.think_ms else QUICK_AGENT)
    return Trial(format, foes, agent, flags.think_ms or USUAL_THINK_MS, flags.seed), skipped
