"""`forewarn verify`."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer

from bot.app.cli.progress import progress_bar
from bot.errors import ForewarnError

if TYPE_CHECKING:
    from bot.lab.verify.narration import NarrationReport
    from bot.lab.verify.run import Report

_Item = TypeVar("_Item")
_MISMATCHES_SHOWN = 10
# In percent.
_LEAST_OF_BATTLES = 99.5
_LEAST_OF_STEPS = 99.0
_LEAST_OF_STATES = 95.0


def _require(share: float, what: str, threshold: float | None, usual: float) -> None:
    least = usual if threshold is None else threshold
    if round(100 * share, 9) < least:
        raise ForewarnError(f"only {share:.2%} of the {what}, and the threshold is {least:g}%")


def _with_progress(items: Iterable[_Item], total: int) -> Iterator[_Item]:
    with progress_bar() as progress:
        progress("Battles", 0, total)
        for done, item in enumerate(items, 1):
            yield item
            progress("Battles", done, total)


def _print_report(report: "Report", summary: bool, coverage: bool) -> None:
    shown = [] if summary else list(report.mismatches.items())[:_MISMATCHES_SHOWN]
    for index, mismatch in shown:
        print(f"Battle {index}, {mismatch}\n  Replay: {report.run.replay_command(index)}\n")
    if len(shown) < len(report.mismatches):
        print("Mismatches by the first field that differs:", *report.groups(), sep="\n")
    for kind, names in report.never_exercised.items():
        if names and coverage:
            print(f"Never exercised, {len(names)} {kind}: {', '.join(names)}")
    print(
        f"{report.run.format}: {report.battles_exact} of {report.battles} battles exact"
        f" ({report.battles_exact / report.battles:.2%}), {report.steps_exact} of {report.steps} steps"
    )


def _print_narration(report: "NarrationReport", summary: bool) -> None:
    shown = [] if summary else report.found[:_MISMATCHES_SHOWN]
    for index, discrepancy in shown:
        print(f"Battle {index}, {discrepancy}\n")
    if len(shown) < len(report.found):
        print("Steps by their first difference:", *report.groups(), sep="\n")
    print(
        f"{report.format}: {report.steps_equal} of {report.steps} steps told alike"
        f" ({report.steps_equal / report.steps:.2%}), {report.battles_equal} of {report.battles} battles"
    )


def verify(
    format_name: Annotated[str, typer.Option("--format", help="The format to play.")] = "gen9randombattle",
    battles: Annotated[int, typer.Option(min=1, help="How many battles to play.")] = 100,
    seed: Annotated[int, typer.Option(help="Fixes the teams, the choices and the luck.")] = 1,
    index: Annotated[int | None, typer.Option(min=0, help="Replay only this battle of the seed.")] = None,
    beliefs: Annotated[
        bool, typer.Option("--beliefs", help="Check the tracker and the beliefs, not the engine.")
    ] = False,
    narration: Annotated[
        bool, typer.Option("--narration", help="Check the engine's lines and requests, not its state.")
    ] = False,
    built_in: Annotated[
        bool, typer.Option("--built-in", help="With --narration: play the built-in teams.")
    ] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False,
    summary: Annotated[bool, typer.Option("--summary", help="Group the mismatches; show no diffs.")] = False,
    copies: Annotated[
        bool, typer.Option("--copies", help="Also check cloning and rebuilding at every step (slower).")
    ] = False,
    workers: Annotated[int, typer.Option(min=1, help="Processes to use.")] = 1,
    traces: Annotated[
        Path | None,
        typer.Option(file_okay=False, help="Keep Showdown's battles in this folder, to make reruns quick."),
    ] = None,
    threshold: Annotated[
        float | None,
        typer.Option(
            min=0,
            max=100,
            help="Exit with 1 if a smaller percentage agrees.",
            show_default="99.5; 99 with --narration; 95 with --beliefs",
        ),
    ] = None,
) -> None:
    """Play the engine and Showdown's simulator side by side, and compare them after every step.

    Example: forewarn verify --format gen9ou --battles 200 --seed 7
    """
    from bot.lab.verify.traces import Showdown
    from engine.formats import get_format

    format_id = get_format(format_name).id
    indexes = range(battles) if index is None else [index]
    if beliefs and (copies or summary or workers > 1):
        raise typer.BadParameter("--copies, --summary and --workers do not go with --beliefs")
    if narration and (beliefs or copies or workers > 1):
        raise typer.BadParameter("--beliefs, --copies and --workers do not go with --narration")
    if built_in and (not narration or get_format(format_id).random_teams):
        raise typer.BadParameter("--built-in needs --narration and a format that takes teams")
    with Showdown(traces) as showdown:
        if narration:
            from bot.lab.verify.narration import NarrationReport

            told = NarrationReport(format_id, seed)
            for it in _with_progress(indexes, len(indexes)):
                told.add(it, showdown.battle(format_id, seed, it, views=True, built_in=built_in))
            if as_json:
                print(json.dumps(told.as_json()))
            else:
                _print_narration(told, summary)
            _require(told.steps_equal / told.steps, "steps are told alike", threshold, _LEAST_OF_STEPS)
            return
        if beliefs:
            from bot.lab.verify.beliefs import check_beliefs

            played = (showdown.battle(format_id, seed, it, views=True) for it in indexes)
            checked = check_beliefs(_with_progress(played, len(indexes)))
            print(json.dumps(checked.as_json()) if as_json else checked.as_text())
            _require(checked.state_exact, "tracked states are exact", threshold, _LEAST_OF_STATES)
            _require(checked.truth_kept, "decisions keep the true set", threshold, _LEAST_OF_STEPS)
            return
        from bot.lab.verify.run import Report, Run, check_battles

        report = Report(Run(format_id, seed, copies), showdown.legal_names(format_id))
        results = check_battles(showdown, report.run, indexes, min(workers, len(indexes)))
        for result in _with_progress(results, len(indexes)):
            report.add(result)
    if as_json:
        print(json.dumps(report.as_json()))
    else:
        _print_report(report, summary, coverage=index is None)
    _require(report.battles_exact / report.battles, "battles are exact", threshold, _LEAST_OF_BATTLES)
