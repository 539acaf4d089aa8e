"""A replay as a series of observations."""

from collections.abc import Iterator

from bot.app.review.illusion import unmask
from bot.app.review.replay import Replay, ReplayError
from bot.play.belief.observer import Observation
from bot.play.belief.spectator import spectate


def views(replay: Replay, side: int) -> Iterator[Observation]:
    """One for each turn and a last one for the end. Each is valid only until the next is asked for."""
    turn = 0
    try:
        team = replay.teams[side]
        lines = unmask(replay.format, replay.lines, side, team)
        for view in spectate(replay.format, lines, side, final=True, team=team or None):
            turn = view.turn
            yield view
    # A file can say anything, and one that defeats the tracker must not end a run over many.
    except Exception as error:
        where = f" past turn {turn}" if turn else ""
        raise ReplayError(f"the game cannot be followed{where}: {error!r:.200}") from error
