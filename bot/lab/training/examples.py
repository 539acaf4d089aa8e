"""What the network learns from: states with their returns, and some of them with the search's visits."""

import io
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bot.play.network.network import INPUT_NAMES, by_name, stored_key


@dataclass(frozen=True)
class Examples:
    # The names of the traits, and each Pokémon's as numbers. Row 0 is an absent Pokémon.
    names: NDArray[np.str_]
    roster: NDArray[np.int32]
    # By state: its batch's contents, with `rows` counting in the roster.
    members: NDArray[np.int16]
    sides: NDArray[np.int16]
    rows: NDArray[np.int32]
    # By state: the target for side 0's win chance, and its score in that game.
    returns: NDArray[np.float32]
    results: NDArray[np.float32]
    # The states that have visits. For each, by side and action: its features, and its share or -1 if illegal.
    policy_states: NDArray[np.int32]
    policy_features: NDArray[np.int16]
    shares: NDArray[np.float32]

    def to_bytes(self) -> bytes:
        file = io.BytesIO()
        arrays: dict[str, Any] = {stored_key(name): array for name, array in vars(self).items()}
        arrays |= {f"{stored_key(kind)}_names": np.array(names) for kind, names in INPUT_NAMES.items()}
        np.savez_compressed(file, **arrays)
        return file.getvalue()


def examples_from(data: bytes) -> Examples:
    with np.load(io.BytesIO(data), allow_pickle=False) as file:
        arrays = {entry.name: file[stored_key(entry.name)] for entry in fields(Examples)}
        for kind in INPUT_NAMES:
            stored = file[f"{stored_key(kind)}_names"].tolist()
            # A row of `sides` has both sides', one after the other.
            columns = by_name(kind, stored, arrays[kind].reshape(-1, len(stored)).T).T
            shape = arrays[kind].shape
            arrays[kind] = columns.reshape(*shape[:-1], shape[-1] // len(stored) * columns.shape[1])
    return Examples(**arrays)


def join(parts: Sequence[Examples], known: Sequence[str] = ("",)) -> Examples:
    """The `known` traits keep their numbers, and new ones follow."""
    numbers = {name: number for number, name in enumerate(known)}
    roster, rows, policy_states = [], [], []
    roster_before = states_before = 0
    for part in parts:
        renumbered = np.array([numbers.setdefault(name, len(numbers)) for name in part.names.tolist()])
        roster.append(renumbered[part.roster].astype(np.int32))
        rows.append(np.where(part.rows > 0, part.rows + roster_before, 0))
        policy_states.append(part.policy_states + states_before)
        roster_before += len(part.roster)
        states_before += len(part.rows)
    arrays: dict[str, Any] = {"roster": roster, "rows": rows, "policy_states": policy_states}
    for name in ("members", "sides", "returns", "results", "policy_features", "shares"):
        arrays[name] = [getattr(part, name) for part in parts]
    return Examples(np.array(list(numbers)), **{name: np.concatenate(each) for name, each in arrays.items()})
