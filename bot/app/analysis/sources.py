"""Analysing a position as a user names it. It is public as `forewarn.analyse`."""

from collections.abc import Sequence
from pathlib import Path

from bot.app.analysis.position import Analysis, analyse_turn, analyse_view
from bot.app.analysis.staging import stage
from bot.app.analysis.written import read_position
from bot.app.review.address import is_address, load_replay
from bot.app.review.own_side import own_teams, take_side
from bot.app.review.replay import ReplayError
from bot.app.review.searcher import searching
from bot.errors import ForewarnError
from bot.lab.research.teams import TeamSource
from engine.formats import UnsupportedFormatError, get_format
from sets_db.errors import SetsError


async def analyse(
    source: str | Path,
    *,
    turn: int | None = None,
    side: str | None = None,
    team: TeamSource = None,
    tries: Sequence[str] = (),
    think_ms: int = 2000,
    workers: int | None = None,
    seed: int | None = None,
) -> Analysis:
    """Search a turn of a finished game, given by its file or address, or the position in a `.toml` file."""
    if think_ms < 1 or (workers or 0) < 0:
        raise ForewarnError("think_ms must be at least 1, and workers cannot be negative")
    try:
        if is_address(source) or Path(source).suffix.lower() != ".toml":
            replay = await load_replay(source)
            if turn is None:
                raise ReplayError("say which turn of the game to analyse")
            replay, own = take_side(replay, side, own_teams(team, replay.format))
            async with searching(think_ms, workers, seed) as searcher:
                return await analyse_turn(replay, own, turn, searcher, tries)
        if turn is not None or side is not None:
            raise ForewarnError("a written position gives its own turn and side")
        written = read_position(Path(source))
        teams = own_teams(team, get_format(written.format))
        if len(teams) > 1:
            raise ForewarnError(f"that is {len(teams)} teams; a written position takes one")
        view = stage(written, teams[0].sets if teams else ())
    except (ReplayError, SetsError, UnsupportedFormatError) as error:
        raise ForewarnError(f"{source}: {error}") from None
    shown = None if teams else [it for it in view.state.sides[0].team if it.appeared]
    async with searching(think_ms, workers, seed) as searcher:
        return await analyse_view(view, shown, searcher, tries)
