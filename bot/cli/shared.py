"""What several commands say and take in the same way."""

import sys

import engine


def warn_if_slow() -> None:
    """For commands that search."""
    if not engine.COMPILED:
        print(
            f"Warning: the engine is running interpreted, so the bot is slow and weak: {engine.SLOW_REASON}.",
            file=sys.stderr,
        )
