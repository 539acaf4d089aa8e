"""Telling the user, once, that the engine is interpreted."""

import multiprocessing

import engine

_told = False


def slow_notice() -> str:
    """The warning, to the first caller in the program. Otherwise, and when the engine is compiled, ""."""
    global _told
    if _told or engine.COMPILED or multiprocessing.parent_process():
        return ""
    _told = True
    return f"the engine is running interpreted, so the bot is slow and weak: {engine.SLOW_REASON}"
