"""Agents and names for the tests that play on a real server."""

import asyncio
import uuid

from bot.play.agents.base import Agent, Candidate, Decision

# Generous, since it is only ever reached by a test that has failed.
PATIENCE = 300


def fresh_name():
    return f"T{uuid.uuid4().hex[:12]}"


async def eventually(condition):
    async with asyncio.timeout(PATIENCE):
        while not (value := condition()):  # noqa: ASYNC110
            await asyncio.sleep(0.01)
    return value


class FirstChoice(Agent):
    """Attacks while it can, which keeps games short. Clear `going` to keep it thinking."""

    def __init__(self):
        self.going = asyncio.Event()
        self.going.set()
        self.asked = []

    async def decide(self, observation, choices, budget):
        self.asked.append(observation.request.rqid)
        await self.going.wait()
        moves = [choice for choice in choices if choice.command.startswith("move")] or choices
        choice = moves[observation.turn % len(moves)]
        return Decision(choice, 0.5, (Candidate(choice.label, 1.0, 0.5),), iterations=1)
