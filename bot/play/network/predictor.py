"""A network at work in one search, on the batches that the engine fills."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bot.play.network import layers
from bot.play.network.network import Network
from engine.search.batch import ABSENT, ACTIONS, MEMBER_SIZE, SIDE_SIZE, Batch
from engine.search.evaluator import Evaluator, InferenceQueue
from engine.search.hand import HandEvaluator
from engine.search.learned import LearnedEvaluator
from engine.search.priors import POLICY_FEATURES
from engine.state import Battle

# A finished win must beat any lead, or the search would be in no hurry to take it.
_DOUBT = 0.005
_LARGEST_SCORE = 30.0


def evaluators_for(worlds: Sequence[Battle], network: Network | None) -> list[Evaluator]:
    """Without a network, the hand-written evaluation."""
    if network is None:
        return [HandEvaluator(world) for world in worlds]
    queue = InferenceQueue(NetworkPredictor(network), network.prior_weights)
    return [LearnedEvaluator(world, queue) for world in worlds]


class BatchView:
    """A batch's buffers as arrays with a row for each state. They change as it does."""

    def __init__(self, batch: Batch) -> None:
        def rows(buffer: Any, *shape: int) -> NDArray[Any]:
            return np.asarray(memoryview(buffer)).reshape(batch.room, *shape)

        self.members = rows(batch.members, 12, MEMBER_SIZE)
        self.sides = rows(batch.sides, 2 * SIDE_SIZE)
        self.rows = rows(batch.rows, 12)
        if len(batch.legal):
            self.legal = rows(batch.legal, 2)
            self.policy_features = rows(batch.policy_features, 2, ACTIONS, len(POLICY_FEATURES))


class NetworkPredictor:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._fused = network.fused
        self._views: dict[Batch, BatchView] = {}
        # By row of the roster, for as many rows as are known.
        self._known = 0
        self._embeddings = np.empty((0, len(self._fused["member_bias"])), np.float32)
        self._moves = np.empty((0, layers.MOVE_TRAITS), np.int32)

    def win_chances(self, batch: Batch, roster: list[list[str]]) -> list[float]:
        _, sides = self._encode(batch, roster)
        halved = np.tanh(0.5 * layers.log_odds(np, self._fused, sides))
        chances: list[float] = (0.5 + (0.5 - _DOUBT) * halved).tolist()
        return chances

    def action_weights(self, batch: Batch, roster: list[list[str]]) -> list[float]:
        pokemon, sides = self._encode(batch, roster)
        view, count = self._views[batch], batch.count
        policy_features = view.policy_features[:count].astype(np.float32).reshape(-1, len(POLICY_FEATURES))
        moves = self._moves[view.rows[:count, ::6].ravel()]
        scores, _ = layers.action_scores(np, self._fused, pokemon, sides, policy_features, moves)
        bounded = np.maximum(np.minimum(scores, _LARGEST_SCORE), -_LARGEST_SCORE)
        weights: list[float] = np.exp(bounded).ravel().tolist()
        return weights

    def _encode(self, batch: Batch, roster: list[list[str]]) -> tuple[layers.Tensor, layers.Tensor]:
        if len(roster) > self._known:
            self._embed_roster(roster)
        view = self._views.get(batch) or self._views.setdefault(batch, BatchView(batch))
        count = batch.count
        embeddings = self._embeddings.take(view.rows[:count].ravel(), axis=0)
        members = view.members[:count].astype(np.float32).reshape(-1, MEMBER_SIZE)
        return layers.encode(np, self._fused, embeddings, members, view.sides[:count].astype(np.float32))

    def _embed_roster(self, roster: list[list[str]]) -> None:
        start, end = self._known, len(roster)
        if end > len(self._moves):
            self._embeddings = np.resize(self._embeddings, (2 * end, self._embeddings.shape[1]))
            self._moves = np.resize(self._moves, (2 * end, layers.MOVE_TRAITS))
        traits = self._network.number_traits(roster[start:])
        sums = self._fused["traits"][traits].sum(axis=1)
        self._embeddings[start:end] = layers.embed_traits(
            np, self._fused, sums, np.arange(start, end) != ABSENT
        )
        self._moves[start:end] = traits[:, : layers.MOVE_TRAITS]
        self._known = end
