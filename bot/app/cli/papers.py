"""`forewarn papers`."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bot.app.cli.notices import warn_if_slow
from bot.app.cli.progress import progress_bar
from bot.errors import ForewarnError

if TYPE_CHECKING:
    from bot.lab.papers.experiments.figures import Comparison, Run

_EXPERIMENTS = ("norstrom", "hybrid", "schubert", "kutz", "forewarn")


def papers(
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[EXPERIMENT]...", help=f"Any of {', '.join(_EXPERIMENTS)}.", show_default="all"
        ),
    ] = None,
    games: Annotated[int, typer.Option(min=1, help="Games for each figure.")] = 200,
    think_ms: Annotated[int, typer.Option(min=1, max=100_000, help="Time for a decision in a match.")] = 100,
    playouts: Annotated[int, typer.Option(min=1, help="Playouts for a decision, for norstrom.")] = 1000,
    training_games: Annotated[
        int, typer.Option(min=1, help="Training for the linear player in Norström's two small games.")
    ] = 20_000,
    seed: Annotated[int, typer.Option(help="Fixes the teams and the luck.")] = 1,
    jobs: Annotated[int | None, typer.Option(min=1, help="Games at once.", show_default="one a core")] = None,
    resume: Annotated[
        Path, typer.Option(help="Keep finished games in this folder, and carry on from it.")
    ] = Path("papers-results"),
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON in place of Markdown.")] = False,
) -> None:
    """Rerun the papers' experiments, and print our figures beside theirs.

    The experiment forewarn plays our own agent against each of theirs, in its paper's format.

    Example: forewarn papers schubert kutz --games 100 --think-ms 50
    """
    from bot.lab.papers.experiments.figures import Run
    from bot.logs import configure_logging

    chosen = dict.fromkeys(name.lower().replace("ö", "o") for name in names or _EXPERIMENTS)
    for name in chosen:
        if name not in _EXPERIMENTS:
            raise ForewarnError(f"unknown experiment {name!r}; choose from {', '.join(_EXPERIMENTS)}")
    warn_if_slow()
    configure_logging("warning", "text")
    run = Run(resume, games, think_ms, playouts, training_games, seed, jobs)
    done = []
    try:
        for name in chosen:
            for comparison in _rerun(name, run):
                done.append(comparison.as_json())
                if not as_json:
                    print(comparison.as_markdown(), end="\n\n", flush=True)
    except KeyboardInterrupt:
        print("Interrupted; the same command carries on.", file=sys.stderr)
        raise typer.Exit(130) from None
    if as_json:
        print(json.dumps(done))


def _rerun(name: str, run: "Run") -> Iterator["Comparison"]:
    from bot.lab.papers.experiments import matches, norstrom

    if name in matches.EXPERIMENTS:
        return matches.rerun(name, run)
    with progress_bar() as progress:
        return iter(list(norstrom.rerun(run, progress)))
