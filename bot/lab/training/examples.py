"""What the network learns from: states with their returns, and some of them with the search's visits."""

import io
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bot.play.network.network import INPUT_NAMES, by_name


@dataclass(frozen=True)
class Examples:
    # The names of the traits, and each fighter's as numbers. Fighter 0 is an absent Pokémon.
    names: NDArray[np.str_]
    fighters: NDArray[np.int32]
    # By state: its batch's contents, with `rows` counting among the fighters.
    members: NDArray[np.int16]
    camps: NDArray[np.int16]
    rows: NDArray[np.int32]
    # By state: the target for side 0's win chance, and its score in that game.
    returns: NDArray[np.float32]
    results: NDArray[np.float32]
    # By lesson: the state, and by side and action the cues and the share of the visits, or -1 if illegal.
    lessons: NDArray[np.int32]
    cues: NDArray[np.int16]
    shares: NDArray[np.float32]

    def to_bytes(self) -> bytes:
        file = io.BytesIO()
        arrays: dict[str, Any] = {f"{kind}_names": np.array(names) for kind, names in INPUT_NAMES.items()}
        np.savez_compressed(file, **vars(self), **arrays)
        return file.getvalue()


def examples_from(data: bytes) -> Examples:
    with np.load(io.BytesIO(data), allow_pickle=False) as file:
        arrays = {entry.name: file[entry.name] for entry in fields(Examples)}
        for kind in INPUT_NAMES:
            stored = file[f"{kind}_names"].tolist()
            # A row of `camps` has both sides', one after the other.
            columns = by_name(kind, stored, arrays[kind].reshape(-1, len(stored)).T).T
            shape = arrays[kind].shape
            arrays[kind] = columns.reshape(*shape[:-1], shape[-1] // len(stored) * columns.shape[1])
    return Examples(**arrays)


def join(parts: Sequence[Examples], known: Sequence[str] = ("",)) -> Examples:
    """The `known` traits keep their numbers, and new ones follow."""
    numbers = {name: number for number, name in enumerate(known)}
    fighters, rows, lessons = [], [], []
    fighters_before = states_before = 0
    for part in parts:
        renumbered = np.array([numbers.setdefault(name, len(numbers)) for name in part.names.tolist()])
        fighters.append(renumbered[part.fighters].astype(np.int32))
        rows.append(np.where(part.rows > 0, part.rows + fighters_before, 0))
        lessons.append(part.lessons + states_before)
        fighters_before += len(part.fighters)
        states_before += len(part.rows)
    arrays: dict[str, Any] = {"fighters": fighters, "rows": rows, "lessons": lessons}
    for name in ("members", "camps", "returns", "results", "cues", "shares"):
        arrays[name] = [getattr(part, name) for part in parts]
    return Examples(np.array(list(numbers)), **{name: np.concatenate(each) for name, each in arrays.items()})
