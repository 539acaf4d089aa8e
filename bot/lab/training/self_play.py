"""Self-play that leaves examples. Returns are TD(lambda) on the search's values (Sutton, 1988), less luck."""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bot.lab.training.examples import Examples, join
from bot.lab.training.perfect_information import (
    MOST_STEPS,
    Player,
    SearchSettings,
    draw_battle,
    first_side_score,
)
from bot.play.network.predictor import BatchView
from engine.choices import choices_in
from engine.search.batch import ABSENT, ACTIONS, TRAITS, Batch
from engine.search.learned import BatchWriter, choice_of
from engine.state import Battle
from engine.terms import Winner

_LAMBDA = 0.8
# The search also evaluates what follows bad choices, so this share of steps has a random or a drawn one.
_BLUNDER_RATE = 0.06
_DRAW_RATE = 0.15
_POLICY_EVERY = 5
_RIVAL_RATE = 0.08


class Step(NamedTuple):
    value: float
    luck: float
    # A side did not play its best, so what followed says nothing of the state.
    explored: bool


@dataclass(frozen=True)
class SelfPlayJob:
    """All that is needed to play some games anywhere."""

    format_id: str
    seeds: Sequence[int]
    settings: SearchSettings
    # Other evaluations, which take one side of a few games so that the network meets other habits.
    rivals: Sequence[SearchSettings] = ()


def lambda_returns(steps: Sequence[Step], result: float) -> list[float]:
    returns = []
    for value, luck, explored in reversed(steps):
        result = value if explored else (1 - _LAMBDA) * value + _LAMBDA * (result - luck)
        returns.append(min(max(result, 0.0), 1.0))
    return returns[::-1]


def play_games(job: SelfPlayJob) -> Examples:
    recorder = _Recorder()
    player, rivals = Player(job.settings), [Player(settings) for settings in job.rivals]
    games = []
    for seed in job.seeds:
        rng = random.Random(f"self-play {seed}")
        rival = rng.choice(rivals) if rivals and rng.random() < _RIVAL_RATE else None
        games.append(_play(draw_battle(job.format_id, seed), player, rival, recorder, rng))
    return join(games)


def play_part(job: SelfPlayJob) -> bytes:
    """A job for another process, which also does the compressing."""
    return play_games(job).to_bytes()


def _play(
    battle: Battle, player: Player, rival: Player | None, recorder: "_Recorder", rng: random.Random
) -> Examples:
    """One search serves both sides."""
    recorder.begin(battle)
    player.start_game(battle)
    if rival:
        rival.start_game(battle)
    rival_side, first_policy_step = rng.randrange(2), rng.randrange(_POLICY_EVERY)
    steps: list[Step] = []
    while battle.winner == Winner.UNDECIDED and len(steps) < MOST_STEPS:
        player.think(battle, rng.getrandbits(60))
        visits = [player.search.visits(side) for side in (0, 1)]
        # Games of 1v1 may all end before the first such step, and a fit needs some visits.
        due = len(steps) % _POLICY_EVERY == first_policy_step or not recorder.has_visits
        recorder.note(battle, visits if due else None)
        choices = [player.most_visited(side) for side in (0, 1)]
        # The explored choices would drag the mean of all visits towards a draw.
        own, foe = (player.search.wins(side)[it] / visits[side][it] for side, it in enumerate(choices))
        if rival:
            rival.think(battle, rng.getrandbits(60))
            choices[rival_side] = rival.most_visited(rival_side)
        explored = _explore(battle, choices, visits, rng)
        steps.append(Step((own + 1 - foe) / 2, player.step(battle, choices, rng), explored))
    result = first_side_score(battle)
    last = steps[-1].value if battle.winner == Winner.UNDECIDED else result
    return recorder.finish(lambda_returns(steps, last), result)


def _explore(battle: Battle, choices: list[int], visits: Sequence[Sequence[int]], rng: random.Random) -> bool:
    """Change a side's choice now and then. True if that may have been for the worse."""
    side, roll = rng.randrange(2), rng.random()
    legal, best = choices_in(battle.legal(side)), choices[side]
    if roll < _BLUNDER_RATE:
        choices[side] = rng.choice(legal)
    elif roll < _BLUNDER_RATE + _DRAW_RATE:
        choices[side] = rng.choices(legal, [visits[side][choice] for choice in legal])[0]
    return 2 * visits[side][choices[side]] < visits[side][best]


class _Recorder:
    def __init__(self) -> None:
        self._states, self._policy_batch = Batch(MOST_STEPS, False), Batch(MOST_STEPS, True)
        self._states_view, self._policy_batch_view = BatchView(self._states), BatchView(self._policy_batch)
        self.has_visits = False

    def begin(self, battle: Battle) -> None:
        self._states.count = self._policy_batch.count = 0
        self._roster = [[""] * TRAITS]
        self._writer = BatchWriter(battle, self._roster, {})
        self._policy_states: list[int] = []
        self._shares: list[list[float]] = []

    def note(self, battle: Battle, visits: Sequence[Sequence[int]] | None) -> None:
        if visits:
            self.has_visits = True
            self._policy_states.append(self._states.count)
            self._writer.write(battle, self._policy_batch)
            for index, counts in enumerate(visits):
                side, total = battle.side(index), sum(counts)
                choices = [choice_of(action, side.order) for action in range(ACTIONS)]
                self._shares.append([counts[it] / total if side.legal >> it & 1 else -1 for it in choices])
        self._writer.write(battle, self._states)

    def finish(self, returns: Sequence[float], result: float) -> Examples:
        count, view = len(returns), self._states_view
        names, roster = np.unique(np.array(self._roster), return_inverse=True)
        shares = np.array(self._shares, np.float32).reshape(-1, 2, ACTIONS)
        # What a batch leaves as it was would not compress.
        return Examples(
            names=names,
            roster=roster.reshape(-1, TRAITS).astype(np.int32),
            members=view.members[:count] * (view.rows[:count] != ABSENT)[..., None],
            sides=view.sides[:count].copy(),
            rows=view.rows[:count].copy(),
            returns=np.array(returns, np.float32),
            results=np.full(count, result, np.float32),
            policy_states=np.array(self._policy_states, np.int32),
            policy_features=self._policy_batch_view.policy_features[: len(shares)] * (shares >= 0)[..., None],
            shares=shares,
        )
