"""From the lines that a player receives to what an agent may know."""

import random
from collections.abc import Sequence
from dataclasses import dataclass

from bot.belief.summary import Beliefs
from bot.tracker.request import Request
from bot.tracker.state import BattleState
from engine.formats import Format
from engine.position import Position
from engine.sets import PokemonSet


@dataclass(frozen=True)
class Observation:
    game_id: str
    format: Format
    turn: int
    side: int
    request: Request
    state: BattleState
    beliefs: Beliefs

    def sample_worlds(self, count: int, rng: random.Random) -> list[Position]:
        raise NotImplementedError


class Observer:
    def __init__(self, format: Format, game_id: str, own_team: Sequence[PokemonSet] | None = None) -> None:
        self.format = format
        self.game_id = game_id
        self.state = BattleState()

    def feed(self, line: str) -> None:
        if line.startswith("|turn|"):
            self.state.turn = int(line[6:])

    def observe(self, request: Request) -> Observation:
        state = self.state
        return Observation(
            self.game_id, self.format, state.turn, request.side, request, state, Beliefs([], 6)
        )
