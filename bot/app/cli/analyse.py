"""`forewarn analyse`."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from bot.app.cli.notices import warn_if_slow


def analyse(
    source: Annotated[
        str,
        typer.Argument(help="A finished game's file or address, or a position (.toml).", show_default=False),
    ],
    turn: Annotated[int | None, typer.Option(min=0, help="The game's turn; 0 for team preview.")] = None,
    side: Annotated[str | None, typer.Option(help="p1, p2 or a player's name. p1 by default.")] = None,
    team: Annotated[Path | None, typer.Option(help="Your own team, which is otherwise guessed.")] = None,
    tries: Annotated[
        list[str] | None,
        typer.Option("--try", help="Play on from this choice. Repeat it for your next ones."),
    ] = None,
    think_ms: Annotated[int, typer.Option(min=1, max=600_000, help="Search time for the position.")] = 2000,
    workers: Annotated[
        int | None, typer.Option(min=1, help="Search processes; one a core by default.")
    ] = None,
    seed: Annotated[int | None, typer.Option(min=0, help="Makes the analysis repeatable.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Search one position: each choice's win chance, the foe's likely replies and a line of play.

    Example: forewarn analyse game.html --turn 12 --team mine.txt --try Surf
    """
    import asyncio

    from bot.app.analysis import sources
    from bot.app.analysis.text import analysis_lines

    warn_if_slow()
    found = asyncio.run(
        sources.analyse(
            source,
            turn=turn,
            side=side,
            team=team,
            tries=tries or (),
            think_ms=think_ms,
            workers=workers,
            seed=seed,
        )
    )
    print(json.dumps(asdict(found)) if as_json else "\n".join(analysis_lines(found)))
