"""One of our agents playing a side of a `Battle`, from that side's lines alone."""

from bot.lab.research.battle import Battle, engine_of
from bot.play.agents.base import Agent, Budget
from bot.play.counters import Counters
from bot.play.decider import Answer, Decider
from bot.play.tracker.request import legal_choices, parse_request
from engine.formats import get_format

# The limit is far off, so that a busy machine does not change an agent that counts iterations.
_SECONDS_AT_MOST = 600.0


class AgentSide:
    def __init__(self, agent: Agent, battle: Battle, side: int, think_ms: float) -> None:
        self._battle, self._side = battle, side
        self._format = get_format(battle.format)
        self._decider = Decider(agent, self._format, f"side-{side}", Counters())
        self._budget = Budget(think_ms / 1000, _SECONDS_AT_MOST)
        self._heard = 0
        if not self._format.random_teams:
            self._decider.own_team = tuple(it.build.set for it in engine_of(battle).side(side).team)

    async def answer(self) -> Answer | None:
        """None while it waits for the other side."""
        lines = self._battle.lines(self._side)
        for line in lines[self._heard :]:
            self._decider.hear(line)
        self._heard = len(lines)
        # A hidden trap is known here at once, as it would be after one refusal that costs nothing.
        allowed = {choice.command for choice in self._battle.choices(self._side)}
        request = parse_request(lines[-1])
        if not allowed or request is None:
            return None
        choices = [it for it in legal_choices(request, self._format) if it.command in allowed]
        return await self._decider.decide(request, choices, self._budget)
