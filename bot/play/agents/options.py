"""The parameters of an agent, as a spec gives them."""

from abc import abstractmethod

from pydantic import BaseModel, ConfigDict

from bot.play.agents.base import Agent


class Options(BaseModel):
    """Each agent has a subclass, whose fields are its parameters."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    @abstractmethod
    def build(self, workers: int | None, seed: int | None) -> Agent: ...
