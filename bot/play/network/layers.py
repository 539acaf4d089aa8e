"""The network's arithmetic, written once for NumPy in play and for JAX in training.

Every Pokémon goes through the same layer, both sides through the same trunk, and every action through the
same scorer. `xp` is `numpy` or `jax.numpy`. Inputs are a batch's amounts as floats, still out of `UNIT`.
"""

from types import ModuleType
from typing import Any

import numpy as np

from engine.choices import GIMMICK
from engine.search.roles import UNIT

# An array of either library.
Tensor = Any
Tensors = dict[str, Tensor]

MOVE_TRAITS = GIMMICK
# From a side's six places: the Pokémon in play, and the team.
_POOL = np.array([[1, 0, 0, 0, 0, 0], [0.4] * 6], np.float32)
# Puts every unit of an absent Pokémon below zero.
_SILENCE = -1e4


def parameter_shapes(sizes: dict[str, int]) -> dict[str, tuple[int, ...]]:
    """The sizes are of the traits, of each kind of input, and of the layers (body, trunk, head, scorer)."""
    body, trunk, head, scorer = (sizes[name] for name in ("body", "trunk", "head", "scorer"))
    return {
        "traits": (sizes["traits"], body),
        "member": (sizes["members"], body),
        "member_bias": (body,),
        "own_team": (2 * body, trunk),
        "foe_team": (2 * body, trunk),
        "own_side": (sizes["sides"], trunk),
        "foe_side": (sizes["sides"], trunk),
        "trunk_bias": (trunk,),
        "head": (trunk, head),
        "head_bias": (head,),
        "value": (head,),
        "policy_features": (sizes["policy_features"], scorer),
        "context": (trunk, scorer),
        "active": (body, scorer),
        "switch_in": (body, scorer),
        "moves": (sizes["traits"], scorer),
        "scorer_bias": (scorer,),
        "score": (scorer,),
        "linear_policy": (sizes["policy_features"],),
    }


def fuse(xp: ModuleType, parameters: Tensors) -> Tensors:
    """The parameters in the shapes that take the fewest calls: one product serves both points of view."""

    def both_ways(own: Tensor, foe: Tensor) -> Tensor:
        return xp.block([[own, foe], [foe, own]])

    return parameters | {
        "member": parameters["member"] / UNIT,
        "policy_features": parameters["policy_features"] / UNIT,
        "linear_policy": parameters["linear_policy"] / UNIT,
        "teams": both_ways(parameters["own_team"], parameters["foe_team"]),
        "sides": both_ways(parameters["own_side"], parameters["foe_side"]) / UNIT,
        "trunk_bias": xp.tile(parameters["trunk_bias"], 2),
        # Side 0's lead over side 1, so that swapping the sides negates it exactly.
        "value": xp.concatenate([parameters["value"], -parameters["value"]]),
    }


def embed_traits(xp: ModuleType, fused: Tensors, trait_sums: Tensor, present: Tensor) -> Tensor:
    """What a Pokémon's traits add to the first layer, given the sum of their rows in `traits`."""
    return xp.where(present[:, None], trait_sums + fused["member_bias"], _SILENCE)


def encode(
    xp: ModuleType, fused: Tensors, trait_embeddings: Tensor, members: Tensor, sides: Tensor
) -> tuple[Tensor, Tensor]:
    """The embeddings of each Pokémon and each side. A row of `sides` has both sides of one state."""
    states = len(sides)
    pokemon_embeddings = members @ fused["member"]
    pokemon_embeddings += trait_embeddings
    pokemon_embeddings = xp.maximum(pokemon_embeddings, 0).reshape(2 * states, 6, -1)
    side_embeddings = (_POOL @ pokemon_embeddings).reshape(states, -1) @ fused["teams"]
    side_embeddings += sides @ fused["sides"]
    side_embeddings += fused["trunk_bias"]
    return pokemon_embeddings, xp.maximum(side_embeddings, 0).reshape(2 * states, -1)


def log_odds(xp: ModuleType, fused: Tensors, side_embeddings: Tensor) -> Tensor:
    """Of side 0's winning."""
    hidden = side_embeddings @ fused["head"]
    hidden += fused["head_bias"]
    return xp.maximum(hidden, 0).reshape(len(side_embeddings) // 2, -1) @ fused["value"]


def action_scores(
    xp: ModuleType,
    fused: Tensors,
    pokemon_embeddings: Tensor,
    side_embeddings: Tensor,
    policy_features: Tensor,
    moves: Tensor,
) -> tuple[Tensor, Tensor]:
    """Logits by side and action: the network's, and the linear ones that they build on.

    `policy_features` has a row for each action, and `moves` the move traits of each side's Pokémon in play.
    """
    count, _, width = pokemon_embeddings.shape
    using = fused["moves"][moves] + (pokemon_embeddings[:, 0] @ fused["active"])[:, None]
    bringing = (pokemon_embeddings.reshape(-1, width) @ fused["switch_in"]).reshape(count, 6, -1)
    hidden = xp.concatenate([using, using, bringing], axis=1)
    hidden += (policy_features @ fused["policy_features"]).reshape(hidden.shape)
    hidden += (side_embeddings @ fused["context"] + fused["scorer_bias"])[:, None]
    linear = policy_features @ fused["linear_policy"]
    scores = xp.maximum(hidden, 0).reshape(len(policy_features), -1) @ fused["score"] + linear
    return scores.reshape(count, -1), linear.reshape(count, -1)
