"""`forewarn demo`."""

from pathlib import Path
from typing import Annotated

import typer

from bot.app.cli.notices import warn_if_slow


def demo(
    format_name: Annotated[str, typer.Option("--format", help="The format to play.")] = "gen9randombattle",
    games: Annotated[int, typer.Option(min=1, help="How many games to play.")] = 3,
    think_ms: Annotated[int, typer.Option(min=1, max=100_000, help="The time for a decision.")] = 300,
    workers: Annotated[
        int | None, typer.Option(min=1, help="Search processes.", show_default="one a core")
    ] = None,
    team: Annotated[
        Path | None, typer.Option(help="The bot's team file or folder.", show_default="built in")
    ] = None,
    seed: Annotated[
        int | None, typer.Option(help="Fixes the teams and the luck.", show_default="random")
    ] = None,
    replays: Annotated[Path, typer.Option(help="The folder for replay files.")] = Path("replays"),
    web_port: Annotated[
        int | None, typer.Option(min=0, max=65535, help="The web page's port.", show_default="8377, if free")
    ] = None,
) -> None:
    """Watch the bot play poke-env's SimpleHeuristicsPlayer on a local Showdown server.

    Example: forewarn demo --games 1 --format gen8randombattle
    """
    import asyncio
    import random

    from bot.app.web.demo import demo_page
    from bot.client.local.interrupts import stop_on_signal
    from bot.lab.arena.demo import Demo
    from bot.lab.arena.games import Conditions
    from bot.lab.arena.session import Files
    from bot.lab.arena.teams import legal_teams
    from bot.logs import configure_logging
    from bot.play.agents.forewarn import usable_cores
    from engine.formats import get_format

    format = get_format(format_name)
    conditions = Conditions(
        format.id,
        think_ms,
        random.randrange(1_000_000) if seed is None else seed,
        referee="live",
        workers=workers or usable_cores(),
        teams=legal_teams(team, format),
        teams_b=legal_teams(None, format),
        keep_logs=True,
        rate_boards=False,
    )
    Files(replays=replays).check()
    warn_if_slow()
    configure_logging("warning", "text")
    show = Demo(conditions, replays)

    async def play() -> None:
        async with demo_page(web_port) as (url, page):
            print(f"Watch it think at {url}", flush=True)
            await show.play(games, page)

    interrupted = asyncio.run(stop_on_signal(play()))
    show.sum_up()
    raise typer.Exit(130 if interrupted else 0)
