"""The former name of `referees.engine.EngineReferee`."""

from bot.lab.arena.referees.engine import EngineReferee as EngineTable

__all__ = ["EngineTable"]
