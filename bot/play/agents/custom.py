"""A user's own agent, named as `custom:FILE.py:Class,key=value` or `custom:package.module:Class`."""

import asyncio
import inspect
import json
from collections.abc import Sequence
from typing import Any, ClassVar, Self

from pydantic import ConfigDict, model_validator

from bot.errors import ForewarnError
from bot.play.agents.base import Agent, Budget, Decision
from bot.play.agents.options import Options
from bot.play.belief.observer import Observation
from bot.play.tracker.request import Choice
from bot.user_code import load_class


class CustomOptions(Options):
    """Every parameter but the first goes to the class's constructor."""

    model_config = ConfigDict(extra="allow")
    positional: ClassVar[str] = "source"

    source: str = ""

    @property
    def arguments(self) -> dict[str, Any]:
        return {key: _typed(value) for key, value in (self.model_extra or {}).items()}

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if self.source:
            try:
                inspect.signature(self._class()).bind(**self.arguments)
            except TypeError as error:
                raise ForewarnError(f"agent {self.source}: {error}") from None
        return self

    def _class(self) -> type:
        if not self.source:
            raise ForewarnError("name your own agent as custom:FILE.py:Class")
        found = load_class(self.source)
        if not callable(getattr(found, "decide", None)):
            raise ForewarnError(f"agent {self.source} has no method decide(observation, choices)")
        return found

    def build(self, workers: int | None, seed: int | None) -> Agent:
        found = self._class()
        seeding = {"seed": seed} if "seed" in inspect.signature(found).parameters else {}
        try:
            return CustomAgent(found(**(seeding | self.arguments)))
        except Exception as error:
            raise ForewarnError(f"agent {self.source} could not be made: {error!r}") from error


def _typed(text: str) -> Any:
    """A number, `true`, `false` or `null` is read as one, and anything else stays text."""
    try:
        return json.loads(text)
    except ValueError:
        return text


class CustomAgent(Agent):
    def __init__(self, own: Any) -> None:
        self._own = own

    async def decide(self, observation: Observation, choices: Sequence[Choice], budget: Budget) -> Decision:
        if inspect.iscoroutinefunction(self._own.decide):
            return Decision(await self._own.decide(observation, choices))
        # On a thread, so that a slow agent holds up neither the connection nor the other games.
        return Decision(await asyncio.to_thread(self._own.decide, observation, choices))
