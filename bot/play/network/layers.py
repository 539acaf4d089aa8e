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
    """The sizes are of the inputs (traits, members, camps, cues) and layers (body, trunk, head, scorer)."""
    body, trunk, head, scorer = (sizes[name] for name in ("body", "trunk", "head", "scorer"))
    return {
        "traits": (sizes["traits"], body),
        "member": (sizes["members"], body),
        "member_bias": (body,),
        "own_team": (2 * body, trunk),
        "foe_team": (2 * body, trunk),
        "own_camp": (sizes["camps"], trunk),
        "foe_camp": (sizes["camps"], trunk),
        "trunk_bias": (trunk,),
        "head": (trunk, head),
        "head_bias": (head,),
        "value": (head,),
        "cues": (sizes["cues"], scorer),
        "context": (trunk, scorer),
        "mover": (body, scorer),
        "incomer": (body, scorer),
        "moves": (sizes["traits"], scorer),
        "scorer_bias": (scorer,),
        "score": (scorer,),
        "quick": (sizes["cues"],),
    }


def fuse(xp: ModuleType, parameters: Tensors) -> Tensors:
    """The parameters in the shapes that take the fewest calls: one product serves both points of view."""

    def both_ways(own: Tensor, foe: Tensor) -> Tensor:
        return xp.block([[own, foe], [foe, own]])

    return parameters | {
        "member": parameters["member"] / UNIT,
        "cues": parameters["cues"] / UNIT,
        "quick": parameters["quick"] / UNIT,
        "teams": both_ways(parameters["own_team"], parameters["foe_team"]),
        "camps": both_ways(parameters["own_camp"], parameters["foe_camp"]) / UNIT,
        "trunk_bias": xp.tile(parameters["trunk_bias"], 2),
        # Side 0's lead over side 1, so that swapping the sides negates it exactly.
        "value": xp.concatenate([parameters["value"], -parameters["value"]]),
    }


def identify(xp: ModuleType, fused: Tensors, trait_sums: Tensor, present: Tensor) -> Tensor:
    """What each fighter adds to the first layer, given the sum of its rows of the parameter `traits`."""
    return xp.where(present[:, None], trait_sums + fused["member_bias"], _SILENCE)


def understand(
    xp: ModuleType, fused: Tensors, identities: Tensor, members: Tensor, camps: Tensor
) -> tuple[Tensor, Tensor]:
    """From a row for each place, and a row of both camps for each state: the bodies, and each side's view."""
    states = len(camps)
    bodies = members @ fused["member"]
    bodies += identities
    bodies = xp.maximum(bodies, 0).reshape(2 * states, 6, -1)
    views = (_POOL @ bodies).reshape(states, -1) @ fused["teams"]
    views += camps @ fused["camps"]
    views += fused["trunk_bias"]
    return bodies, xp.maximum(views, 0).reshape(2 * states, -1)


def log_odds(xp: ModuleType, fused: Tensors, views: Tensor) -> Tensor:
    """Of side 0's winning."""
    hidden = views @ fused["head"]
    hidden += fused["head_bias"]
    return xp.maximum(hidden, 0).reshape(len(views) // 2, -1) @ fused["value"]


def action_scores(
    xp: ModuleType, fused: Tensors, bodies: Tensor, views: Tensor, cues: Tensor, moves: Tensor
) -> tuple[Tensor, Tensor]:
    """Logits by side and action: the network's, and the quick linear ones that they build on.

    `cues` has a row for each action, and `moves` the move traits of each side's Pokémon in play.
    """
    sides, _, width = bodies.shape
    using = fused["moves"][moves] + (bodies[:, 0] @ fused["mover"])[:, None]
    bringing = (bodies.reshape(-1, width) @ fused["incomer"]).reshape(sides, 6, -1)
    hidden = xp.concatenate([using, using, bringing], axis=1)
    hidden += (cues @ fused["cues"]).reshape(hidden.shape)
    hidden += (views @ fused["context"] + fused["scorer_bias"])[:, None]
    quick = cues @ fused["quick"]
    scores = xp.maximum(hidden, 0).reshape(len(cues), -1) @ fused["score"] + quick
    return scores.reshape(sides, -1), quick.reshape(sides, -1)
