"""The parameters of an agent, as a spec gives them."""

from abc import abstractmethod
from typing import ClassVar

from pydantic import BaseModel, ConfigDict

from bot.play.agents.base import Agent


class Options(BaseModel):
    """Each agent has a subclass, whose fields are its parameters."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)
    # The parameter whose value may be given without its key, as in `level:easy`.
    positional: ClassVar[str] = ""

    @abstractmethod
    def build(self, workers: int | None, seed: int | None) -> Agent: ...
