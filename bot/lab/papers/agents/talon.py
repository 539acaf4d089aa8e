"""TalonBot: Monte Carlo search over sampled teams, each weighted by how well it explains the foe's choices.

Kutz, "Eine Künstliche Intelligenz für ein rundenbasierendes Strategiespiel mit versteckten Informationen am
Beispiel des Pokémon Showdown", 2019, sections 6.4 to 6.6 and 8.1. The tree branches on our choice, the team
and the foe's choice. Later turns are not stored, and a simulation is scored by the HP that is left.
"""

import itertools
import math
import random
from dataclasses import dataclass, field, replace

from pydantic import Field

from bot.lab.papers.agents.base import DecisionPoint, PaperAgent, PerGame, Selection
from bot.lab.papers.agents.matchups import damage_shares, one_on_one
from bot.lab.papers.agents.monte_carlo import SearchOptions
from bot.lab.papers.agents.tree import Node
from bot.lab.papers.agents.uct import best_at_root, select
from bot.lab.papers.agents.worlds import any_choice, health, playable_worlds
from bot.play.agents.base import Agent
from bot.play.belief.observer import Observation
from bot.play.tracker.state import Pokemon
from engine.position import Position
from engine.sets import PokemonSet
from engine.state import Battle

_EXPLORATION = math.sqrt(2)
# The model of the foe is a softmax over the share of our HP that each move takes. A switch or a move that
# does no damage counts as this share.
_OTHER_WORTH = 0.25
_TEMPERATURE = 0.3
_CHOICES_KEPT = 40


@dataclass
class PastChoice:
    """The two Pokémon that were in play, and what the foe did: a move's id, or "" for a switch."""

    position: Position
    move: str
    _chances: dict[PokemonSet, float] = field(default_factory=dict)

    def chance_in(self, world: Position) -> float:
        species = self.position.sides[1].team[0].set.species
        guess = next((it.set for it in world.sides[1].team if it.set.species == species), None)
        if guess is None:
            return 1.0
        if guess not in self._chances:
            self._chances[guess] = self._chance_with(guess)
        return self._chances[guess]

    def _chance_with(self, guess: PokemonSet) -> float:
        ours, theirs = self.position.sides
        supposed = replace(theirs, team=[replace(theirs.team[0], set=guess, pp=None)])
        shares = damage_shares(replace(self.position, sides=[ours, supposed]), 1)
        odds = {move: math.exp((min(it, 1) or _OTHER_WORTH) / _TEMPERATURE) for move, it in shares.items()}
        odds[""] = math.exp(_OTHER_WORTH / _TEMPERATURE)
        return odds.get(self.move, 1.0) / sum(odds.values())


@dataclass
class _FoeHistory:
    choices: list[PastChoice] = field(default_factory=list)
    # When the foe last had a choice to make: its Pokémon, the PP that it had spent, and the position.
    pending: tuple[Pokemon, dict[str, int], Position] | None = None

    def update(self, observation: Observation, world: Position) -> None:
        active = observation.state.sides[1 - observation.side].active
        if self.pending:
            pokemon, spent, position = self.pending
            used = [move for move, count in pokemon.moves.items() if count > spent.get(move, 0)]
            switched = not used and not pokemon.fainted and active and active.pokemon is not pokemon
            if len(used) == 1 or switched:
                self.choices = [*self.choices, PastChoice(position, "".join(used))][-_CHOICES_KEPT:]
        self.pending = None
        if active and observation.request.moves:
            self.pending = active.pokemon, dict(active.pokemon.moves), one_on_one(world, 0, 0)


def _simulate(battle: Battle, steps: int, rng: random.Random) -> float:
    """Our share of all the HP that is left after some random choices."""
    while steps and battle.legal(0):
        battle.step(any_choice(battle, 0, battle.legal(0), rng), any_choice(battle, 1, battle.legal(1), rng))
        steps -= 1
    ours, theirs = sum(map(health, battle.first.team)), sum(map(health, battle.second.team))
    return ours / (ours + theirs) if ours or theirs else 0.5


class TalonOptions(SearchOptions):
    worlds: int = Field(default=16, ge=1, le=256)
    # The choices that each side makes in one simulation.
    depth: int = Field(default=3, ge=1)

    def build(self, workers: int | None, seed: int | None) -> Agent:
        return TalonAgent(self, seed)


class TalonAgent(PaperAgent):
    def __init__(self, options: TalonOptions, seed: int | None) -> None:
        super().__init__(seed, options.iterations)
        self._options = options
        self._histories = PerGame(_FoeHistory)

    def choose(self, point: DecisionPoint) -> Selection:
        rng, history = point.rng, self._histories.of(point.observation)
        worlds, positions = playable_worlds(point, point.observation.sample_worlds(self._options.worlds, rng))
        history.update(point.observation, positions[0])
        # Equations 6.1 and 6.2.
        scores = [math.prod(past.chance_in(world) for past in history.choices) for world in positions]
        teams, cumulative = range(len(scores)), list(itertools.accumulate(scores))
        root = Node()
        while point.limit.allows(root.visits):
            (team,) = rng.choices(teams, cum_weights=cumulative)
            battle = worlds.fresh(team)
            code, ours = select(root, battle.first, worlds.allowed, _EXPLORATION, rng)
            scenario = ours.child(team)
            answer, theirs = select(scenario, battle.second, battle.legal(1), _EXPLORATION, rng)
            battle.step(code, answer)
            reward = _simulate(battle, self._options.depth - 1, rng)
            for node in (root, ours, scenario, theirs):
                node.add(reward)
        return best_at_root(root, worlds, root.visits)
