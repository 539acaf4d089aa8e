"""Deciding in battles that another poke-env player holds, as the opponent in its environments does."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from poke_env.battle import AbstractBattle

from bot.client.showdown.protocol import battle_format
from bot.errors import ForewarnError
from bot.play.agents.base import Agent, Budget
from bot.play.counters import Counters
from bot.play.decider import Answer, Decider, get_ready
from bot.play.tracker.request import Choice, Request, legal_choices, parse_request
from engine.formats import get_format

# These battles have no clock that we know of, so a search is given up only when it has hung.
_SPARE_SECONDS = 30.0


@dataclass
class _Followed:
    battle: AbstractBattle
    decider: Decider
    lines_read: int = 0


class LentBattles:
    def __init__(self, agent: Agent, think_seconds: float, counters: Counters) -> None:
        self._agent = agent
        self._budget = Budget(think_seconds, think_seconds + _SPARE_SECONDS)
        self._counters = counters
        # By the battle's identity, since we may be lent both sides of one game.
        self._followed: dict[int, _Followed] = {}

    async def answer(
        self, battle: AbstractBattle, allowed: Callable[[Request, Sequence[Choice]], Sequence[Choice]]
    ) -> Answer:
        format = get_format(battle_format(battle.battle_tag))
        request = parse_request(json.dumps(battle.last_request or None))
        if request is None or request.wait or battle.finished:
            raise ForewarnError(f"{battle.battle_tag} does not ask this player for a choice now")
        if id(battle) not in self._followed:
            await get_ready(self._agent, [format])
            self._followed = {key: it for key, it in self._followed.items() if not it.battle.finished}
            decider = Decider(self._agent, format, battle.battle_tag, self._counters)
            self._followed[id(battle)] = _Followed(battle, decider)
        followed = self._followed[id(battle)]
        # poke-env keeps the lines for its replay files.
        for fields in battle._replay_data[followed.lines_read :]:
            followed.decider.hear("|".join(fields))
            followed.lines_read += 1
        choices = allowed(request, legal_choices(request, format))
        answer = await followed.decider.decide(request, choices, self._budget)
        self._counters.decisions += 1
        self._counters.fallbacks += bool(answer.decision.fallback)
        return answer
