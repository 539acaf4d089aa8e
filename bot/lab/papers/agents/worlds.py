"""From an observation to battles that the engine can play. We are side 0 of each."""

import random
from collections.abc import Callable, Sequence
from functools import cache
from typing import Generic, Protocol, Self, TypeVar

from bot.lab.papers.agents.base import DecisionPoint, PaperAgent, Selection
from engine.build import build_battle
from engine.chance import Chance
from engine.choices import GIMMICK, SWITCH, choices_in
from engine.pokemon import Pokemon
from engine.position import Position
from engine.search.playout import play_out
from engine.state import Battle

MOVES = (1 << GIMMICK) - 1
GIMMICKS = (1 << SWITCH) - 1 & ~MOVES
SWITCHES = 0b111111 << SWITCH


class Game(Protocol):
    """The part of a `Battle` that a search needs, so that Norström's simple game can stand in for one."""

    @property
    def winner(self) -> int: ...
    @property
    def turn(self) -> int: ...
    def legal(self, index: int) -> int: ...
    def step(self, first: int, second: int) -> None: ...
    def clone(self) -> Self: ...
    def copy_from(self, other: Self) -> None: ...


AnyGame = TypeVar("AnyGame", bound=Game)
# From a game, a side and the mask of its choices to one of them. Training gives a policy the true battle,
# so it must read only what that side can see.
Policy = Callable[[AnyGame, int, int, random.Random], int]


@cache
def codes(mask: int) -> tuple[int, ...]:
    return tuple(choices_in(mask))


def any_choice(game: Game, side: int, allowed: int, rng: random.Random) -> int:
    options = codes(allowed)
    return options[int(rng.random() * len(options))]


def best_of(values: dict[int, float], rng: random.Random) -> int:
    """Ties are drawn by lot."""
    top = max(values.values())
    return rng.choice([code for code, value in values.items() if value == top])


def health(pokemon: Pokemon) -> float:
    return int(pokemon.hp) / int(pokemon.max_hp)


def finish_battle(battle: Battle) -> None:
    play_out(battle, battle.chance)


class Worlds(Generic[AnyGame]):
    """The games that a search may be in, and the choices that one side has in all of them."""

    def __init__(
        self, roots: Sequence[AnyGame], side: int, allowed: int, finish: Callable[[AnyGame], None]
    ) -> None:
        self.roots = roots
        self.side = side
        self.allowed = allowed
        self._finish = finish
        self._copies = [root.clone() for root in roots]

    def fresh(self, index: int) -> AnyGame:
        """A copy to play on, which lasts until that world is next asked for."""
        index %= len(self.roots)
        game = self._copies[index]
        game.copy_from(self.roots[index])
        return game

    def step_against_random(self, game: AnyGame, code: int, rng: random.Random) -> None:
        foe = 1 - self.side
        reply = any_choice(game, foe, game.legal(foe), rng)
        game.step(*((code, reply) if foe else (reply, code)))

    def play_out(self, game: AnyGame) -> float:
        """The side's score after random choices to the end."""
        self._finish(game)
        return 0.5 if game.winner < 0 else float(game.winner == self.side)


def playable_worlds(
    point: DecisionPoint, positions: Sequence[Position]
) -> tuple[Worlds[Battle], list[Position]]:
    """Leaves out the worlds that offer fewer of the request's choices, such as one where we are trapped."""
    chance = Chance(point.rng.getrandbits(62))
    battles = [build_battle(position, chance) for position in positions]
    allowed = max((battle.legal(0) & point.allowed for battle in battles), key=int.bit_count)
    if not allowed:
        raise ValueError("no sampled world offers a choice that the request allows")
    kept = [index for index, battle in enumerate(battles) if battle.legal(0) & allowed == allowed]
    worlds = Worlds([battles[index] for index in kept], 0, allowed, finish_battle)
    return worlds, [positions[index] for index in kept]


def sampled_worlds(point: DecisionPoint, count: int) -> Worlds[Battle]:
    return playable_worlds(point, point.observation.sample_worlds(count, point.rng))[0]


class PolicyAgent(PaperAgent):
    """An agent with no search and no memory."""

    def __init__(self, policy: Policy[Battle], seed: int | None) -> None:
        super().__init__(seed)
        self._policy = policy

    def choose(self, point: DecisionPoint) -> Selection:
        return apply_policy(self._policy, point)


def apply_policy(policy: Policy[Battle], point: DecisionPoint) -> Selection:
    battle = build_battle(point.observation.likeliest_world(point.rng), Chance(0))
    return Selection(policy(battle, 0, point.allowed, point.rng))
