"""The former name of `append_log.AppendLog`."""

from bot.lab.arena.append_log import AppendLog as Logbook

__all__ = ["Logbook"]
