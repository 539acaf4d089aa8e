"""Fitting the network to examples, with JAX and Optax."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
import optax
from scipy.sparse import csr_array

from bot.lab.training.examples import Examples
from bot.play.network import layers
from bot.play.network.layers import Tensor, Tensors
from bot.play.network.network import Array, Network, input_sizes
from engine.search.batch import ABSENT

LAYER_SIZES = {"body": 32, "trunk": 64, "head": 16, "scorer": 32}
_STATES_PER_STEP = 512
_POLICY_STATES_PER_STEP = 64
_POLICY_WEIGHT = 0.05
_FIRST_RATE = 3e-3
_LATER_RATE = 1e-3
_WARM_UP_STEPS = 50
_DECAY = 0.02
# A trait is seen in few games, and would otherwise learn their results by heart.
_TRAIT_DECAY = 1.5
_TRAIT_RATE_SCALE = 0.35
_TRAIT_DROPOUT = 0.1
_TABLES = ("traits", "moves")
_MOST_TESTED = 40_000


@dataclass(frozen=True)
class Losses:
    """Cross-entropies on games that were not fitted to."""

    result: float
    returns: float
    policy: float
    linear_policy: float


def starting_parameters(start: Network | None, traits: int, seed: int) -> dict[str, Array]:
    """Those of `start`, with rows of zeros for the traits that it has not met."""
    if start is not None:
        return {
            name: np.pad(array, ((0, traits - len(array)), (0, 0))) if name in _TABLES else array
            for name, array in start.parameters.items()
        }
    rng = np.random.default_rng(seed)
    shapes = layers.parameter_shapes(LAYER_SIZES | input_sizes() | {"traits": traits})
    parameters = {name: np.zeros(shape, np.float32) for name, shape in shapes.items()}
    for name, array in parameters.items():
        if name not in (*_TABLES, "linear_policy") and not name.endswith("_bias"):
            array += rng.normal(0, 0.7 / len(array) ** 0.5, array.shape)
    return parameters


def _batch(examples: Examples, states: Tensor, policy_states: Tensor) -> tuple[Tensors, Tensor]:
    """The states with visits come first. Also gives the traits at each place."""
    states = np.concatenate([examples.policy_states[policy_states], states])
    rows = examples.rows[states].ravel()
    traits = examples.roster.take(rows, axis=0)
    batch = {
        "present": rows != ABSENT,
        "moves": traits[: 12 * len(policy_states) : 6, : layers.MOVE_TRAITS].copy(),
        "policy_features": examples.policy_features[policy_states],
        "shares": examples.shares[policy_states],
        **{name: getattr(examples, name)[states] for name in ("members", "sides", "returns", "results")},
    }
    return batch, traits


def _bags(traits: Tensor, known: int) -> Any:
    """A sparse matrix that sums each place's traits, many times quicker than JAX's gather and scatter."""
    kept = traits > 0
    ends = np.concatenate([[0], np.cumsum(kept.sum(axis=1))])
    return csr_array((np.ones(ends[-1], np.float32), traits[kept], ends), (len(traits), known))


def _losses(parameters: Tensors, trait_sums: Tensor, batch: Tensors) -> Tensor:
    """In the order of `Losses`."""

    def rows(name: str) -> Tensor:
        return batch[name].reshape(-1, batch[name].shape[-1])

    fused = layers.fuse(jnp, parameters)
    members, sides, policy_features = (
        rows(name).astype(jnp.float32) for name in ("members", "sides", "policy_features")
    )
    trait_embeddings = layers.embed_traits(jnp, fused, trait_sums, batch["present"])
    pokemon, encoded = layers.encode(jnp, fused, trait_embeddings, members, sides)
    odds, shares = layers.log_odds(jnp, fused, encoded), rows("shares")
    count = len(shares)
    scores = layers.action_scores(
        jnp, fused, pokemon[:count], encoded[:count], policy_features, batch["moves"]
    )
    values = [optax.sigmoid_binary_cross_entropy(odds, batch[name]).mean() for name in ("results", "returns")]
    policies = [
        -(jnp.maximum(shares, 0) * jax.nn.log_softmax(jnp.where(shares >= 0, each, -1e9))).sum(-1).mean()
        for each in scores
    ]
    return jnp.stack([*values, *policies])


def _objective(parameters: Tensors, trait_sums: Tensor, batch: Tensors) -> Tensor:
    _, returns, policy, linear_policy = _losses(parameters, trait_sums, batch)
    return returns + _POLICY_WEIGHT * (policy + linear_policy)


_measure = jax.jit(_losses)
_gradients = jax.jit(jax.grad(_objective, argnums=(0, 1)))


def _optimizer(peak_rate: float, steps: int) -> Any:
    """AdamW, at a rate that rises and then falls to zero."""

    def adamw(peak: float, decay: float) -> Any:
        warm_up = min(_WARM_UP_STEPS, steps // 2)
        rise = optax.linear_schedule(peak / _WARM_UP_STEPS, peak, warm_up)
        schedule = optax.join_schedules([rise, optax.linear_schedule(peak, 0.0, steps - warm_up)], [warm_up])
        return optax.adamw(schedule, b2=0.99, weight_decay=decay)

    def group_of(name: str) -> str:
        return "tables" if name in _TABLES else "linear" if name == "linear_policy" else "layers"

    groups = {
        "layers": adamw(peak_rate, _DECAY),
        "tables": adamw(_TRAIT_RATE_SCALE * peak_rate, _TRAIT_DECAY),
        "linear": adamw(peak_rate, 0.0),
    }
    by_group = optax.multi_transform(groups, lambda parameters: {name: group_of(name) for name in parameters})
    return optax.chain(optax.clip_by_global_norm(1.0), by_group)


class Fit:
    """`examples` must number its traits as `start` does."""

    def __init__(self, examples: Examples, start: Network | None, samples: int, seed: int) -> None:
        self.step_count = max(samples // _STATES_PER_STEP, 1)
        self._examples = examples
        self._optimizer = _optimizer(_LATER_RATE if start else _FIRST_RATE, self.step_count)
        self._rng = np.random.default_rng(abs(seed))
        self._parameters = jax.tree.map(jnp.array, starting_parameters(start, len(examples.names), abs(seed)))

    def steps(self) -> Iterator[int]:
        """Yields the number of steps done, after each."""
        examples, rng, state = self._examples, self._rng, self._optimizer.init(self._parameters)

        @jax.jit
        def update(parameters: Tensors, state: Any, gradients: Tensors) -> tuple[Tensors, Any]:
            updates, state = self._optimizer.update(gradients, state, parameters)
            return optax.apply_updates(parameters, updates), state

        for step in range(self.step_count):
            states = rng.integers(len(examples.rows), size=_STATES_PER_STEP)
            policy_states = rng.integers(len(examples.policy_states), size=_POLICY_STATES_PER_STEP)
            batch, traits = _batch(examples, states, policy_states)
            traits *= rng.integers(256, size=traits.shape, dtype=np.uint8) >= 256 * _TRAIT_DROPOUT
            bags = _bags(traits, len(examples.names))
            sums = bags @ np.asarray(self._parameters["traits"])
            gradients, sum_gradients = _gradients(self._parameters, sums, batch)
            gradients["traits"] = bags.T @ np.asarray(sum_gradients)
            self._parameters, state = update(self._parameters, state, gradients)
            yield step + 1

    def network(self, gen: int) -> Network:
        return Network(gen, tuple(self._examples.names.tolist()), jax.tree.map(np.array, self._parameters))


def losses_on(examples: Examples, network: Network) -> Losses:
    """`examples` must number its traits as the network does."""
    rng = np.random.default_rng(0)
    parameters = starting_parameters(network, len(examples.names), 0)
    order = rng.permutation(len(examples.rows))[:_MOST_TESTED]
    batches = np.resize(order, (-(-len(order) // _STATES_PER_STEP), _STATES_PER_STEP))
    measured = []
    for states in batches:
        batch, traits = _batch(
            examples, states, rng.integers(len(examples.policy_states), size=_POLICY_STATES_PER_STEP)
        )
        measured.append(
            _measure(parameters, _bags(traits, len(examples.names)) @ parameters["traits"], batch)
        )
    return Losses(*np.mean(measured, axis=0).tolist())
