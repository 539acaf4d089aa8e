"""The folder that a run carries on from: its settings and curve, each round's network, and the games."""

import json
from pathlib import Path
from typing import Self

from filelock import FileLock
from pydantic import BaseModel, ValidationError

from bot.errors import ForewarnError
from bot.files import claim, write_whole
from bot.play.network.network import Network, network_from

_VERSION = 1


class Round(BaseModel):
    games: int
    iterations: int
    # Cross-entropies of its network on games that were held out.
    result_loss: float
    policy_loss: float
    # Its score against the best before it, with half the width of the 95% interval.
    score: float
    margin: float
    promoted: bool


class Record(BaseModel):
    forewarn_training: int = _VERSION
    format: str
    seed: int
    rounds: list[Round] = []


class Checkpoints:
    """Round 0 is the network that the run started from, if there was one."""

    def __init__(self, folder: Path, format_id: str, seed: int) -> None:
        self.record = Record(format=format_id, seed=seed)
        self._folder = folder
        self._lock = FileLock(folder / "run.lock")

    def __enter__(self) -> Self:
        claim(self._lock, self._folder, self._load)
        return self

    def __exit__(self, *_: object) -> None:
        self._lock.release()

    def network(self, number: int) -> Network | None:
        path = self._network_path(number)
        return network_from(read_whole(path), str(path)) if number or path.exists() else None

    def save_network(self, number: int, network: Network) -> None:
        write_whole(self._network_path(number), network.to_bytes())

    def finish_round(self, finished: Round) -> None:
        self.record.rounds.append(finished)
        self._save()

    def games_path(self, number: int, part: int) -> Path:
        return self._folder / "games" / f"{number:04}-{part:04}.npz"

    def newest_games_first(self) -> list[Path]:
        return sorted((self._folder / "games").glob("*.npz"), reverse=True)

    def _network_path(self, number: int) -> Path:
        return self._folder / f"round-{number}.npz"

    def _save(self) -> None:
        write_whole(self._folder / "run.json", self.record.model_dump_json(indent=2).encode())

    def _load(self) -> None:
        (self._folder / "games").mkdir(exist_ok=True)
        path = self._folder / "run.json"
        if not path.exists():
            self._save()
            return
        try:
            found = Record.model_validate(json.loads(read_whole(path)))
        except (ValueError, ValidationError, RecursionError):
            raise ForewarnError(f"{path} is not the record of a training run, or it is damaged") from None
        if found.forewarn_training > _VERSION:
            raise ForewarnError(f"{path} is from a later Forewarn; upgrade to carry on from it")
        if (found.format, found.seed) != (self.record.format, self.record.seed):
            raise ForewarnError(
                f"{self._folder} holds a run in {found.format} with seed {found.seed}; "
                "give those, or another folder with --resume"
            )
        self.record = found


def read_whole(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise ForewarnError(f"cannot read {path}: {error.strerror}") from None
