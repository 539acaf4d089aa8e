"""Lets a subclass of ForewarnPlayer decide in `choose_move` and `teampreview`, as in any poke-env player."""

import asyncio
import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from poke_env.battle import AbstractBattle

from bot.client.showdown.orders import choice_for
from bot.errors import ForewarnError
from bot.play.agents.base import Agent, Budget, Decision
from bot.play.belief.observer import Observation
from bot.play.tracker.request import Choice

Hook = Callable[[AbstractBattle], Any]


@dataclass
class _Question:
    observation: Observation
    choices: Sequence[Choice]
    budget: Budget
    # What the search said, if the subclass asked it.
    advice: Decision | None = None


class SubclassAgent(Agent):
    """A hook is None where the subclass has left that method alone. `view` gives a game's poke-env battle."""

    def __init__(
        self,
        agent: Agent,
        choose_move: Hook | None,
        teampreview: Hook | None,
        view: Callable[[str], AbstractBattle],
        forfeit: Callable[[str], None],
    ) -> None:
        self._agent = agent
        self._hooks = {False: choose_move, True: teampreview}
        self._view = view
        self._forfeit = forfeit
        self._open: dict[str, _Question] = {}

    async def decide(self, observation: Observation, choices: Sequence[Choice], budget: Budget) -> Decision:
        hook = self._hooks[observation.request.team_preview]
        if hook is None:
            return await self._agent.decide(observation, choices, budget)
        battle = self._view(observation.game_id)
        question = self._open[battle.battle_tag] = _Question(observation, choices, budget)
        try:
            # In a thread, a plain method can wait for `super()`'s search without stopping the event loop.
            order = await asyncio.to_thread(hook, battle)
            order = await order if inspect.isawaitable(order) else order
        finally:
            if self._open.get(battle.battle_tag) is question:
                del self._open[battle.battle_tag]
        return self._decision(order if isinstance(order, str) else order.message, question)

    def is_asking(self, battle: AbstractBattle) -> bool:
        return battle.battle_tag in self._open

    async def advise(self, battle: AbstractBattle) -> tuple[Observation, Choice]:
        """The search's answer to the question that the subclass has been asked."""
        asked = self._open[battle.battle_tag]
        asked.advice = asked.advice or await self._agent.decide(
            asked.observation, asked.choices, asked.budget
        )
        return asked.observation, asked.advice.choice

    def _decision(self, message: str, asked: _Question) -> Decision:
        if message == "/forfeit":
            self._forfeit(self._view(asked.observation.game_id).battle_tag)
        if message in ("/forfeit", "/choose default"):
            return Decision(asked.choices[0])
        choice = choice_for(message, asked.observation.request, asked.choices)
        if choice is None:
            raise ForewarnError(f"the order {message!r} is not legal now")
        decision = replace(asked.advice, choice=choice) if asked.advice else Decision(choice)
        whole_order = message[1:] if message.startswith("/team ") else ""
        return replace(decision, command=whole_order)
