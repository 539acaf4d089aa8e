"""Pure Monte Carlo search, and tree search over one's own sequences of choices. The foe plays at random.

Norström, "Comparison of Artificial Intelligence Algorithms for Pokémon Battles", 2019, sections 2.5.4,
2.5.5, 3.3.4 and 3.3.5.
"""

import math
import random
from collections.abc import Sequence
from dataclasses import dataclass, field

from pydantic import Field

from bot.lab.papers.agents.base import DecisionPoint, PaperAgent, SearchLimit, Selection, best_on_average
from bot.lab.papers.agents.tree import Tally
from bot.lab.papers.agents.worlds import AnyGame, Worlds, codes, sampled_worlds
from bot.play.agents.base import Agent
from bot.play.agents.options import Options

# The value of a sequence that has not been tried: "some value larger than one".
_UNTRIED = 2.0


def softmax_draw(values: Sequence[float], temperature: float, rng: random.Random) -> int:
    """An index, by equation 2.4. At a temperature of 0 it is that of a highest value."""
    top = max(values)
    weights = [math.exp((value - top) / temperature) if temperature else value == top for value in values]
    left = rng.random() * sum(weights)
    for index, weight in enumerate(weights):
        left -= weight
        if left < 0:
            return index
    return values.index(top)


class SearchOptions(Options):
    """A search by playouts."""

    # Playouts for a decision; 0 to use the thinking time.
    iterations: int = Field(default=0, ge=0)
    worlds: int = Field(default=8, ge=1, le=256)


class MonteCarloOptions(SearchOptions):
    def build(self, workers: int | None, seed: int | None) -> Agent:
        return _SearchAgent(self, seed)

    def search(self, worlds: Worlds[AnyGame], limit: SearchLimit, rng: random.Random) -> Selection:
        """The first choice goes round, so that each gets as many playouts, in the same worlds."""
        options = codes(worlds.allowed)
        tallies = {code: Tally() for code in options}
        done = 0
        while limit.allows(done):
            lap, place = divmod(done, len(options))
            game = worlds.fresh(lap)
            worlds.step_against_random(game, options[place], rng)
            tallies[options[place]].add(worlds.play_out(game))
            done += 1
        return best_on_average(tallies)


@dataclass(slots=True)
class _Sequence(Tally):
    longer: dict[int, "_Sequence"] = field(default_factory=dict)


class MctsOptions(SearchOptions):
    depth: int = Field(default=10, ge=1)
    temperature: float = Field(default=0.2, ge=0)
    epsilon: float = Field(default=0.1, ge=0, le=1)

    def build(self, workers: int | None, seed: int | None) -> Agent:
        return _SearchAgent(self, seed)

    def search(self, worlds: Worlds[AnyGame], limit: SearchLimit, rng: random.Random) -> Selection:
        root = _Sequence()
        done = 0
        while limit.allows(done):
            game = worlds.fresh(done)
            node, allowed = root, worlds.allowed
            path: list[_Sequence] = []
            while allowed and len(path) < self.depth:
                code = self._select(node, codes(allowed), rng)
                worlds.step_against_random(game, code, rng)
                if code not in node.longer:
                    path.append(node.longer.setdefault(code, _Sequence()))
                    break
                node, allowed = node.longer[code], game.legal(worlds.side)
                path.append(node)
            reward = worlds.play_out(game)
            for node in path:
                node.add(reward)
            done += 1
        return best_on_average(root.longer)

    def _select(self, node: _Sequence, options: Sequence[int], rng: random.Random) -> int:
        if rng.random() < self.epsilon:
            return rng.choice(options)
        values = [node.longer[code].mean if code in node.longer else _UNTRIED for code in options]
        return options[softmax_draw(values, self.temperature, rng)]


class _SearchAgent(PaperAgent):
    def __init__(self, options: MonteCarloOptions | MctsOptions, seed: int | None) -> None:
        super().__init__(seed, options.iterations)
        self._options = options

    def choose(self, point: DecisionPoint) -> Selection:
        return self._options.search(sampled_worlds(point, self._options.worlds), point.limit, point.rng)
