"""`forewarn selfplay`."""

import asyncio
from pathlib import Path
from typing import Annotated

import typer

from bot.app.cli.notices import warn_if_slow
from bot.app.cli.progress import progress_bar
from bot.errors import ForewarnError


def selfplay(
    out: Annotated[Path, typer.Option(dir_okay=False, help="The .npz file to write.", show_default=False)],
    format_name: Annotated[str, typer.Option("--format", help="The format to play.")] = "gen9randombattle",
    games: Annotated[int, typer.Option(min=1, help="How many games to play.")] = 100,
    agent: Annotated[str, typer.Option(help="Who plays both sides.")] = "forewarn:iterations=400",
    think_ms: Annotated[
        int, typer.Option(min=1, help="Time for a decision, for an agent that uses it.")
    ] = 100,
    team: Annotated[
        Path | None, typer.Option(help="A file or folder of teams.", show_default="built in")
    ] = None,
    seed: Annotated[int, typer.Option(help="Fixes the teams and the luck.")] = 1,
    jobs: Annotated[int | None, typer.Option(min=1, help="Games at once.", show_default="one a core")] = None,
    scheduler: Annotated[
        str | None, typer.Option(help="Play on this Dask cluster.", show_default=False)
    ] = None,
) -> None:
    """Write self-play data: each decision's observation, choice, visits and result.

    Example: forewarn selfplay --games 1000 --out games.npz
    """
    from bot.lab.research.self_play_data import SelfPlay, write_self_play
    from bot.lab.research.teams import teams_from
    from bot.play.agents.registry import parse_spec
    from engine.formats import get_format

    format = get_format(format_name)
    parse_spec(agent)
    if out.exists() or not out.parent.is_dir():
        raise ForewarnError(f"{out} exists already" if out.exists() else f"there is no folder {out.parent}")
    warn_if_slow()
    run = SelfPlay(format.id, agent, think_ms, seed, teams_from(team, format))
    with progress_bar() as progress:
        work = write_self_play(run, games, out, jobs, scheduler, lambda done: progress("Games", done, games))
        decisions = asyncio.run(work)
    print(f"Wrote {decisions:,} decisions from {games:,} games to {out}")
