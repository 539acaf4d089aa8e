"""What several commands say in the same way."""

import sys

from bot.agents.speed import slow_notice


def warn_if_slow() -> None:
    """For commands that search."""
    if notice := slow_notice():
        print(f"Warning: {notice}.", file=sys.stderr)
