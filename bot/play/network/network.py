"""A trained network, and the file that holds it: NumPy's .npz, with no pickle."""

import io
import json
import zipfile
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import chain, repeat
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bot.errors import ForewarnError
from bot.play.network import layers
from engine.search.batch import MEMBER_FEATURES, SIDE_FEATURES, TRAITS
from engine.search.priors import POLICY_FEATURES

Array = NDArray[np.float32]

VERSION = 1
SHIPPED = Path(__file__).with_name("weights")
INPUT_NAMES = {"members": MEMBER_FEATURES, "sides": SIDE_FEATURES, "policy_features": POLICY_FEATURES}
# The parameters that have a row for each input of a kind.
_READERS = {
    "member": "members",
    "own_side": "sides",
    "foe_side": "sides",
    "policy_features": "policy_features",
    "linear_policy": "policy_features",
}
_LAYERS = {"body": "member_bias", "trunk": "trunk_bias", "head": "head_bias", "scorer": "scorer_bias"}
# Version 1 of the network's file and of the training examples keeps these under their first names.
_STORED_KEYS = {
    "sides": "camps",
    "own_side": "own_camp",
    "foe_side": "foe_camp",
    "policy_features": "cues",
    "linear_policy": "quick",
    "active": "mover",
    "switch_in": "incomer",
    "policy_states": "lessons",
    "roster": "fighters",
}
# What files from earlier releases call an input.
_RENAMED_INPUTS = {"awakened": "ability_active"}
_MOST_BYTES = 256 << 20
# By a generation that has no network of its own: the one whose network it uses.
_STAND_INS = dict.fromkeys(range(2, 8), 8)


@dataclass(frozen=True)
class Network:
    gen: int
    # The rows of the parameters `traits` and `moves`. The first stands for none, and is zeros in `traits`.
    traits: tuple[str, ...]
    parameters: dict[str, Array]
    # How it was trained, for people to read.
    training: dict[str, Any] = field(default_factory=dict)

    @cached_property
    def fused(self) -> layers.Tensors:
        return layers.fuse(np, self.parameters)

    @cached_property
    def prior_weights(self) -> dict[str, float]:
        return dict(zip(POLICY_FEATURES, self.parameters["linear_policy"].tolist(), strict=True))

    @cached_property
    def _trait_numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.traits)}

    def number_traits(self, roster: Sequence[Sequence[str]]) -> NDArray[np.int32]:
        """A trait that it never met counts as none, so that Pokémon is judged by its matchups."""
        number = self._trait_numbers.get
        numbers = map(number, chain.from_iterable(roster), repeat(0))
        return np.fromiter(numbers, np.int32).reshape(-1, TRAITS)

    def to_bytes(self) -> bytes:
        about = {"forewarn_network": VERSION, "gen": self.gen, "traits": self.traits}
        about |= {stored_key(kind): names for kind, names in INPUT_NAMES.items()}
        about |= {"training": self.training}
        arrays: dict[str, Any] = {
            stored_key(name): array.astype(np.float16) for name, array in self.parameters.items()
        }
        file = io.BytesIO()
        np.savez_compressed(file, about=np.frombuffer(json.dumps(about).encode(), np.uint8), **arrays)
        return file.getvalue()


def stored_key(name: str) -> str:
    return _STORED_KEYS.get(name, name)


def input_sizes() -> dict[str, int]:
    return {kind: len(names) for kind, names in INPUT_NAMES.items()}


def by_name(kind: str, stored_names: Sequence[str], stored: NDArray[Any]) -> NDArray[Any]:
    """A row for each of today's inputs, so that a file outlives a change in them. A new one is zeros."""
    names = INPUT_NAMES[kind]
    stored_names = [_RENAMED_INPUTS.get(name, name) for name in stored_names]
    if stored_names == names:
        return stored
    rows = np.zeros((len(names), *stored.shape[1:]), stored.dtype)
    rows[[names.index(name) for name in stored_names]] = stored
    return rows


def network_from(data: bytes, source: str) -> Network:
    try:
        with np.load(io.BytesIO(data), allow_pickle=False) as file:
            if sum(entry.file_size for entry in file.zip.infolist()) > _MOST_BYTES:
                raise ForewarnError(f"{source} is too large to be a network")
            about = json.loads(file["about"].tobytes())
            if about["forewarn_network"] > VERSION:
                raise ForewarnError(f"{source} is from a later Forewarn; upgrade to use it")
            return _checked(about, file)
    except (LookupError, ValueError, TypeError, OSError, EOFError, zipfile.BadZipFile, zlib.error):
        raise ForewarnError(f"{source} is not a network from `forewarn train forewarn`") from None


def _checked(about: dict[str, Any], file: Mapping[str, Array]) -> Network:
    sizes = {kind: len(about[stored_key(kind)]) for kind in ("traits", *INPUT_NAMES)}
    sizes |= {layer: len(file[bias]) for layer, bias in _LAYERS.items()}
    parameters = {}
    for name, shape in layers.parameter_shapes(sizes).items():
        array = parameters[name] = file[stored_key(name)].astype(np.float32)
        if array.shape != shape or not np.isfinite(array).all():
            raise ValueError(name)
    for name, kind in _READERS.items():
        parameters[name] = by_name(kind, about[stored_key(kind)], parameters[name])
    return Network(int(about["gen"]), tuple(map(str, about["traits"])), parameters, dict(about["training"]))


def choose_network(name: str, gen: int, *, any_gen: bool = False) -> Network | None:
    """`name` is "on" for the shipped one, "off" for none, or a file."""
    if name.lower() == "off":
        return None
    if name.lower() != "on":
        network = _load(Path(name).expanduser())
        # An account may play several generations, and the file is for one.
        if any_gen or network.gen == gen:
            return network
    own = SHIPPED / f"gen{gen}.npz"
    return _load(own if own.exists() else SHIPPED / f"gen{_STAND_INS.get(gen, gen)}.npz")


def _load(path: Path) -> Network:
    try:
        status = path.stat()
        if status.st_size > _MOST_BYTES:
            raise ForewarnError(f"{path} is too large to be a network")
        return _read(path, status.st_mtime_ns)
    except OSError as error:
        raise ForewarnError(f"cannot read the network {path}: {error.strerror}") from None


@lru_cache(maxsize=8)
def _read(path: Path, modified: int) -> Network:
    return network_from(path.read_bytes(), str(path))
