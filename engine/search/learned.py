"""The evaluation by a network, which is handed in: the engine only writes states out for it."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i16, i64

from engine.choices import SWITCH
from engine.search.batch import ACTIONS, MOVE_ACTIONS, Batch
from engine.search.encoding import Encoder
from engine.search.evaluator import Evaluator, InferenceQueue
from engine.search.matchups import MatchupTable
from engine.search.priors import POLICY_FEATURES, PolicyPrior
from engine.state import Battle, Side

_POLICY_FEATURE_COUNT: Final[i64] = len(POLICY_FEATURES)


def choice_of(action: i64, order: i64) -> i64:
    """The choice code of a batch's action, given `Side.order`."""
    return action if action < MOVE_ACTIONS else SWITCH + (order >> 3 * (action - MOVE_ACTIONS) & 7)


@final
class BatchWriter:
    """Adds the states of one battle to batches, with the policy features where a batch takes them."""

    def __init__(self, battle: Battle, roster: list[list[str]], prior_weights: dict[str, float]) -> None:
        self._table = MatchupTable(battle)
        self._encoder = Encoder(self._table, roster)
        self._prior = PolicyPrior(self._table, prior_weights)

    def weigh(self, battle: Battle, first: vec[float], second: vec[float]) -> None:
        self._table.read(battle)
        self._prior.weigh(battle.first, first)
        self._prior.weigh(battle.second, second)

    def write(self, battle: Battle, batch: Batch) -> None:
        if len(batch.legal):
            self._table.read(battle)
            self._write_actions(battle.first, batch)
            self._write_actions(battle.second, batch)
        self._encoder.write(battle, batch)

    def _write_actions(self, side: Side, batch: Batch) -> None:
        half, cells = 2 * batch.count + side.index, batch.policy_features
        has_features = self._prior.assess(side)
        legal: i64 = 0
        for action in range(ACTIONS):
            choice = choice_of(action, side.order)
            if side.legal >> choice & 1:
                legal |= i64(1) << action
                amounts = self._prior.amounts(side, choice, has_features)
                at = (half * ACTIONS + action) * _POLICY_FEATURE_COUNT
                for feature in range(_POLICY_FEATURE_COUNT):
                    cells[at + feature] = i16(amounts[feature])
        batch.legal[half] = i16(legal)


@final
class LearnedEvaluator(Evaluator):
    def __init__(self, battle: Battle, queue: InferenceQueue) -> None:
        super().__init__(queue)
        self._queue = queue
        self._writer = BatchWriter(battle, queue.roster, queue.prior_weights)

    def win_chance(self, battle: Battle) -> float:
        """A batch of one, so not for use while a search has leaves waiting."""
        self.write(battle, self._queue.leaves)
        return self._queue.take_win_chances()[-1]

    def weigh_choices(self, battle: Battle, first: vec[float], second: vec[float]) -> None:
        self._writer.weigh(battle, first, second)

    def write(self, battle: Battle, batch: Batch) -> None:
        self._writer.write(battle, batch)
