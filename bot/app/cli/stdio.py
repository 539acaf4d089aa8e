"""`forewarn stdio`."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from bot.errors import ForewarnError

# The Arena's ladders have this many cores, and it allows 256 threads however many a machine has.
_MOST_WORKERS = 10


def stdio(
    format_names: Annotated[
        list[str] | None,
        typer.Option("--format", help="Prepare this format before saying /ready. May be repeated."),
    ] = None,
    agent: Annotated[str, typer.Option(help="Who decides.")] = "forewarn",
    think_ms: Annotated[int, typer.Option(min=1, max=100_000, help="The time to aim for.")] = 3000,
    workers: Annotated[
        int | None, typer.Option(min=1, help="Search processes.", show_default="one a core, up to 10")
    ] = None,
    team: Annotated[
        Path | None, typer.Option(help="Bring the first team of this file, in the one --format.")
    ] = None,
) -> None:
    """Play over standard input and output, as the pkmn.ai Arena runs a bot.

    Usage statistics are read from $PKMN_STATS_DIR, if it is set. Logs go to standard error.

    Example: forewarn stdio --format gen9ou
    """
    import asyncio
    import contextlib

    from bot.client.stdio.lines import LineReader
    from bot.client.stdio.player import Setup, StdioPlayer
    from bot.client.stdio.statistics import FOLDER_VARIABLE
    from bot.logs import configure_logging
    from bot.play.agents.forewarn import usable_cores
    from bot.play.agents.registry import make_agent
    from engine.formats import get_format
    from sets_db.teams import load_teams

    formats = [get_format(name) for name in format_names or ()]
    if team and len(formats) != 1:
        raise ForewarnError("--team needs exactly one --format")
    folder = os.environ.get(FOLDER_VARIABLE)
    own_team = load_teams(team, formats[0])[0].packed if team else ""
    setup = Setup(think_ms / 1000, formats, Path(folder) if folder else None, own_team)
    player = make_agent(agent, workers or min(usable_cores(), _MOST_WORKERS))
    configure_logging("info", "text")
    # Streams of its own, since Python aborts if it ends while a thread is reading `sys.stdin`.
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb", buffering=0)

    def write(lines: str) -> None:
        outgoing.write(f"{lines}\n".encode())

    async def play() -> None:
        try:
            await StdioPlayer(player, setup, LineReader(incoming), write).run()
        finally:
            await player.close()

    with contextlib.redirect_stdout(sys.stderr), contextlib.suppress(BrokenPipeError):
        asyncio.run(play())
