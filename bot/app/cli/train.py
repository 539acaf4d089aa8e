"""`forewarn train`."""

from pathlib import Path
from typing import Annotated

import typer

from bot.app.cli.notices import warn_if_slow
from bot.errors import ForewarnError


def train(
    context: typer.Context,
    agent: Annotated[str, typer.Argument(help="forewarn, linear, q-learning or q-learning:observe=full.")],
    games: Annotated[int, typer.Option(min=1, help="Games to learn from.")] = 20_000,
    test_games: Annotated[int, typer.Option(min=1, help="Games for each point of the curve.")] = 200,
    format_name: Annotated[
        str | None,
        typer.Option("--format", help="The format.", show_default="its paper's, or gen9randombattle"),
    ] = None,
    team: Annotated[
        Path | None, typer.Option(help="A team file or folder for both sides.", show_default="its paper's")
    ] = None,
    seed: Annotated[int, typer.Option(help="Fixes the luck.")] = 1,
    out: Annotated[
        Path | None,
        typer.Option(
            help="The model file to write.", show_default="AGENT.json.gz if new, or RESUME/best.npz"
        ),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the learning curve as JSON.")] = False,
    round_games: Annotated[
        int, typer.Option(min=2, max=1_000_000, help="For forewarn: games between fits.")
    ] = 4000,
    iterations: Annotated[int, typer.Option(min=2, help="For forewarn: iterations for each choice.")] = 128,
    start: Annotated[
        str, typer.Option(help="For forewarn: begin with on (the shipped network), off, or a file.")
    ] = "on",
    resume: Annotated[
        Path | None,
        typer.Option(help="For forewarn: keep the run in this folder.", show_default="training-FORMAT"),
    ] = None,
    jobs: Annotated[
        int | None, typer.Option(min=1, help="For forewarn: games at once.", show_default="one a core")
    ] = None,
    scheduler: Annotated[str | None, typer.Option(help="For forewarn: play on this Dask cluster.")] = None,
) -> None:
    """Train an agent that learns, showing its learning curve.

    Example: forewarn train forewarn --format gen9randombattle --games 20000
    """
    from engine.formats import get_format

    if agent.strip().lower() != "forewarn":
        from bot.app.cli.train_paper_agent import train_paper_agent

        for name in ("round_games", "iterations", "start", "resume", "jobs", "scheduler"):
            source = context.get_parameter_source(name)
            if source and source.name != "DEFAULT":
                raise ForewarnError(f"--{name.replace('_', '-')} is only for `train forewarn`")
        train_paper_agent(agent, games, test_games, format_name, team, seed, out, as_json)
        return
    from bot.app.cli.train_network import Flags, train_network

    if team:
        raise ForewarnError("forewarn trains on teams drawn from its priors, so it takes no --team")
    format = get_format(format_name or "gen9randombattle")
    folder = resume or Path(f"training-{format.id}")
    warn_if_slow()
    budget = games, round_games, test_games, iterations, seed
    train_network(format, Flags(*budget, start, folder, out or folder / "best.npz", jobs, scheduler, as_json))
