"""The warning that every command that searches gives when the engine is not compiled."""

import sys

from bot.play.agents.speed import slow_notice


def warn_if_slow() -> None:
    """For commands that search."""
    if notice := slow_notice():
        print(f"Warning: {notice}.", file=sys.stderr)
