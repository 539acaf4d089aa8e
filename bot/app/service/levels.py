"""The level that each member plays at."""

from collections.abc import Callable, Mapping, Sequence

from bot.app.service.tally import Tally
from bot.play.agents.base import Agent, Budget, Decision
from bot.play.agents.levels import LEVELS
from bot.play.agents.registry import make_agent
from bot.play.belief.observer import Observation
from bot.play.tracker.request import Choice

_STATE_PREFIX = "level:"


class ChosenLevels:
    """By user id. `state` is what the store remembers of the account, and `remember` adds to it."""

    def __init__(self, state: Mapping[str, object], remember: Callable[[str, object], None]) -> None:
        self._levels = {
            name.removeprefix(_STATE_PREFIX): str(level)
            for name, level in state.items()
            if name.startswith(_STATE_PREFIX) and str(level) in LEVELS
        }
        self._remember = remember

    def of(self, user: str) -> str:
        """Empty for full strength."""
        return self._levels.get(user, "")

    def choose(self, user: str, level: str) -> None:
        self._levels[user] = level
        self._remember(_STATE_PREFIX + user, level or None)


class LevelledAgent(Agent):
    """Plays each game at the level in its record, which outlives a restart, or else at full strength."""

    def __init__(self, full_strength: Agent, tally: Tally) -> None:
        self._full_strength = full_strength
        self._tally = tally
        self._by_level: dict[str, Agent] = {}

    @property
    def worker_pids(self) -> list[int]:
        return self._full_strength.worker_pids

    async def start(self) -> None:
        await self._full_strength.start()

    async def close(self) -> None:
        for agent in (self._full_strength, *self._by_level.values()):
            await agent.close()

    async def decide(self, observation: Observation, choices: Sequence[Choice], budget: Budget) -> Decision:
        game = self._tally.running.get(observation.game_id)
        level = LEVELS.get(game.notes.get("level", "")) if game else None
        if level is None:
            return await self._full_strength.decide(observation, choices, budget)
        if level.name not in self._by_level:
            self._by_level[level.name] = make_agent(level.spec)
            await self._by_level[level.name].start()
        return await self._by_level[level.name].decide(observation, choices, budget)
