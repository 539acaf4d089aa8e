"""The improved random and hard-coded players.

Norström, "Comparison of Artificial Intelligence Algorithms for Pokémon Battles", 2019, sections 2.5.2
and 3.3.2.
"""

import random
import re
from collections.abc import Sequence

from pydantic import field_validator

from bot.lab.papers.agents.worlds import MOVES, Game, any_choice, codes
from bot.play.agents.base import Agent, Budget, Decision
from bot.play.agents.options import Options
from bot.play.belief.observer import Observation
from bot.play.tracker.request import Choice
from engine.choices import GIMMICK, MOVE, SWITCH


def any_move(game: Game, side: int, allowed: int, rng: random.Random) -> int:
    return any_choice(game, side, allowed & MOVES or allowed, rng)


def next_in_sequence(sequence: Sequence[int], turn: int, allowed: int) -> int:
    """The last entry repeats, and one that is not allowed gives way to the first choice that is."""
    wanted = sequence[min(max(turn, 1), len(sequence)) - 1]
    return wanted if allowed >> wanted & 1 else codes(allowed)[0]


class RandomMovesAgent(Agent):
    def __init__(self, seed: int | None) -> None:
        self._rng = random.Random(seed)

    async def decide(self, observation: Observation, choices: Sequence[Choice], budget: Budget) -> Decision:
        return Decision(self._rng.choice([it for it in choices if it.code < GIMMICK] or choices))


class SequenceAgent(Agent):
    def __init__(self, sequence: Sequence[int]) -> None:
        self._sequence = sequence

    async def decide(self, observation: Observation, choices: Sequence[Choice], budget: Budget) -> Decision:
        # At a preview that picks, a lead's first choice brings the teammates that are listed first.
        by_code = {choice.code: choice for choice in reversed(choices)}
        allowed = sum(1 << code for code in by_code)
        return Decision(by_code[next_in_sequence(self._sequence, observation.turn, allowed)])


class RandomMovesOptions(Options):
    def build(self, workers: int | None, seed: int | None) -> Agent:
        return RandomMovesAgent(seed)


class SequenceOptions(Options):
    # One entry a turn, joined by hyphens: a move slot, or `s` and a place in the team.
    choices: str = "1"

    @field_validator("choices")
    @classmethod
    def _check(cls, text: str) -> str:
        if not all(re.fullmatch("[1-4]|s[2-6]", entry) for entry in text.split("-")):
            raise ValueError("write moves 1 to 4 and switches s2 to s6 with hyphens between, as in 2-s3-1")
        return text

    def build(self, workers: int | None, seed: int | None) -> Agent:
        entries = self.choices.split("-")
        return SequenceAgent([(SWITCH if it[0] == "s" else MOVE) + int(it[-1]) - 1 for it in entries])
