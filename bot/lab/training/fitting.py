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
_LESSONS_PER_STEP = 64
_POLICY_WEIGHT = 0.05
_FIRST_RATE = 3e-3
_LATER_RATE = 1e-3
_WARM_UP_STEPS = 50
_DECAY = 0.02
# A trait is seen in few games, and would otherwise learn their results by heart.
_TRAIT_DECAY = 1.5
_TRAIT_PACE = 0.35
_TRAIT_DROPOUT = 0.1
_TABLES = ("traits", "moves")
_MOST_TESTED = 40_000


@dataclass(frozen=True)
class Losses:
    """Cross-entropies on games that were not fitted to."""

    result: float
    returns: float
    policy: float
    quick_policy: float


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
        if name not in (*_TABLES, "quick") and not name.endswith("_bias"):
            array += rng.normal(0, 0.7 / len(array) ** 0.5, array.shape)
    return parameters


def _batch(examples: Examples, states: Tensor, lessons: Tensor) -> tuple[Tensors, Tensor]:
    """The lessons' states come first. Also gives the traits at each place."""
    states = np.concatenate([examples.lessons[lessons], states])
    rows = examples.rows[states].ravel()
    traits = examples.fighters.take(rows, axis=0)
    batch = {
        "present": rows != ABSENT,
        "moves": traits[: 12 * len(lessons) : 6, : layers.MOVE_TRAITS].copy(),
        "cues": examples.cues[lessons],
        "shares": examples.shares[lessons],
        **{name: getattr(examples, name)[states] for name in ("members", "camps", "returns", "results")},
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
    members, camps, cues = (rows(name).astype(jnp.float32) for name in ("members", "camps", "cues"))
    identities = layers.identify(jnp, fused, trait_sums, batch["present"])
    bodies, views = layers.understand(jnp, fused, identities, members, camps)
    odds, shares = layers.log_odds(jnp, fused, views), rows("shares")
    sides = len(shares)
    scores = layers.action_scores(jnp, fused, bodies[:sides], views[:sides], cues, batch["moves"])
    values = [optax.sigmoid_binary_cross_entropy(odds, batch[name]).mean() for name in ("results", "returns")]
    policies = [
        -(jnp.maximum(shares, 0) * jax.nn.log_softmax(jnp.where(shares >= 0, each, -1e9))).sum(-1).mean()
        for each in scores
    ]
    return jnp.stack([*values, *policies])


def _objective(parameters: Tensors, trait_sums: Tensor, batch: Tensors) -> Tensor:
    _, returns, policy, quick_policy = _losses(parameters, trait_sums, batch)
    return returns + _POLICY_WEIGHT * (policy + quick_policy)


_ADAM = optax.chain(optax.clip_by_global_norm(1.0), optax.scale_by_adam(b2=0.99))
_measure = jax.jit(_losses)
_slopes = jax.jit(jax.grad(_objective, argnums=(0, 1)))


@jax.jit
def _step(parameters: Tensors, state: Any, slopes: Tensors, rate: float) -> tuple[Tensors, Any]:
    updates, state = _ADAM.update(slopes, state)
    decays = dict.fromkeys(parameters, _DECAY) | dict.fromkeys(_TABLES, _TRAIT_DECAY) | {"quick": 0.0}
    rates = dict.fromkeys(parameters, rate) | dict.fromkeys(_TABLES, _TRAIT_PACE * rate)
    return {
        name: it - rates[name] * (updates[name] + decays[name] * it) for name, it in parameters.items()
    }, state


class Fit:
    """`examples` must number its traits as `start` does."""

    def __init__(self, examples: Examples, start: Network | None, samples: int, seed: int) -> None:
        self.step_count = max(samples // _STATES_PER_STEP, 1)
        self._examples = examples
        self._peak_rate = _LATER_RATE if start else _FIRST_RATE
        self._rng = np.random.default_rng(abs(seed))
        self._parameters = jax.tree.map(jnp.array, starting_parameters(start, len(examples.names), abs(seed)))

    def steps(self) -> Iterator[int]:
        """Yields the number of steps done, after each."""
        examples, rng, state = self._examples, self._rng, _ADAM.init(self._parameters)
        for step in range(self.step_count):
            rate = self._peak_rate * min((step + 1) / _WARM_UP_STEPS, 1 - step / self.step_count)
            states = rng.integers(len(examples.rows), size=_STATES_PER_STEP)
            lessons = rng.integers(len(examples.lessons), size=_LESSONS_PER_STEP)
            batch, traits = _batch(examples, states, lessons)
            traits *= rng.integers(256, size=traits.shape, dtype=np.uint8) >= 256 * _TRAIT_DROPOUT
            bags = _bags(traits, len(examples.names))
            sums = bags @ np.asarray(self._parameters["traits"])
            slopes, sum_slopes = _slopes(self._parameters, sums, batch)
            slopes["traits"] = bags.T @ np.asarray(sum_slopes)
            self._parameters, state = _step(self._parameters, state, slopes, rate)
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
        batch, traits = _batch(examples, states, rng.integers(len(examples.lessons), size=_LESSONS_PER_STEP))
        measured.append(
            _measure(parameters, _bags(traits, len(examples.names)) @ parameters["traits"], batch)
        )
    return Losses(*np.mean(measured, axis=0).tolist())
