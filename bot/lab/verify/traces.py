"""Whole battles as Showdown's simulator plays them, under the order-free chance that the engine can share."""

import gzip
import hashlib
import json
import random
import zlib
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, Self

from bot.client.local.bridge import Bridge
from bot.errors import ForewarnError
from bot.files import write_whole
from engine.formats import get_format
from engine.sets import PokemonSet, set_from_showdown
from sets_db.teams import load_teams

_SCRIPTS = Path(__file__).with_name("js")
# Raise this when the bridge would play or describe a battle differently, so that kept traces are made anew.
TRACE_VERSION = 3
TIE = -1

# A `Position` as JSON: see `bot.lab.verify.states`.
State = dict[str, Any]


@dataclass(frozen=True)
class PlayerView:
    """What the server would have sent one player during a step."""

    lines: list[str]
    # The JSON of the request that follows; "null" once the battle is over.
    request: str


@dataclass(frozen=True)
class Step:
    """Both choices and what came of them. Step 0 is the battle's start, and has no choices."""

    choices: list[int] | None
    state: State
    # Maximum HP and unboosted stats of each side's Pokémon in play; None if it has fainted or there is none.
    stats: list[list[int] | None]
    # Each side's true choices for the next step, as masks.
    legal: list[int]
    # A side, `TIE`, or None while the battle goes on.
    winner: int | None
    # The protocol, with exact HP for both sides.
    log: list[str]
    # One for each side, if they were asked for.
    views: list[PlayerView]


@dataclass(frozen=True)
class Trace:
    format: str
    # The seed of `ForcedChance`.
    seed: int
    teams: list[list[PokemonSet]]
    steps: list[Step]
    # The ids of the "moves" used, and of the "abilities" and "items" that were in play.
    used: dict[str, list[str]]
    # Where the format picks: each side's indexes into its team, the lead first. From step 1 on, a switch's
    # code counts among those, while a state's "set" still counts in the whole team.
    picks: list[list[int]] | None = None


def battle_seed(format_id: str, seed: int, index: int) -> int:
    """The one number from which a battle's teams, choices and luck all follow."""
    digest = hashlib.sha256(f"{format_id} {seed} {index}".encode()).digest()
    return int.from_bytes(digest[:4]) >> 1


def _read_trace(format_id: str, seed: int, reply: dict[str, Any]) -> Trace:
    latest: list[dict[int, State]] = [{}, {}]
    steps = []
    for step in reply["steps"]:
        # A Pokémon that has not changed comes as its index alone.
        for known, side in zip(latest, step["state"]["sides"], strict=True):
            side["team"] = [known[entry] if isinstance(entry, int) else entry for entry in side["team"]]
            known.update((entry["set"], entry) for entry in side["team"])
        steps.append(Step(**step | {"views": [PlayerView(**view) for view in step["views"]]}))
    teams = [[set_from_showdown(raw) for raw in team] for team in reply["teams"]]
    return Trace(format_id, seed, teams, steps, reply["used"], reply["picks"])


class Showdown:
    """The simulator as a source of traces. With `folder`, answers are kept there and asked for only once."""

    def __init__(self, folder: Path | None = None) -> None:
        self.folder = folder
        self._bridge: Bridge | None = None
        self._cleanup = ExitStack()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()
        self._bridge = None

    def battle(
        self, format_id: str, seed: int, index: int, *, views: bool = False, built_in: bool = False
    ) -> Trace:
        """Battle `index` of a run: random legal choices, with drawn teams or our built-in ones."""
        own_seed = battle_seed(format_id, seed, index)
        message: dict[str, Any] = {"op": "play", "format": format_id, "seed": own_seed, "views": views}
        name = f"{format_id}-{seed}-{index}"
        if built_in:
            teams = random.Random(own_seed).choices(load_teams(None, format_id), k=2)
            message["teams"] = [team.packed for team in teams]
            name += "-built-in"
        # A trace with views serves a plain request too.
        names = [f"{name}-views"] if views else [name, f"{name}-views"]
        return _read_trace(format_id, own_seed, self._kept(names, message))

    def scripted(
        self,
        format_id: str,
        seed: int,
        teams: Sequence[Sequence[dict[str, Any]]] | None,
        scripts: Sequence[Sequence[str]],
        max_steps: int,
        *,
        real_luck: bool = False,
        views: bool = False,
    ) -> Trace:
        """A battle of sets in Showdown's shape, or of drawn ones. A side out of script plays at random."""
        message = {"op": "play", "format": format_id, "seed": seed, "teams": teams, "scripts": scripts}
        options = {"max_steps": max_steps, "real_luck": real_luck, "views": views}
        return _read_trace(format_id, seed, self._call(message | options))

    def legal_names(self, format_id: str) -> dict[str, list[str]]:
        """The ids of the "moves", "abilities" and "items" that a team of this format can hold."""
        names: dict[str, list[str]] = self._kept([f"{format_id}-pool"], {"op": "pool", "format": format_id})
        return names

    def _call(self, message: dict[str, Any]) -> Any:
        if self._bridge is None:
            self._bridge = self._cleanup.enter_context(Bridge(_SCRIPTS / "bridge.js"))
        return self._bridge.call(message | {"mechanics": asdict(get_format(message["format"]).mechanics)})

    def _kept(self, names: list[str], message: dict[str, Any]) -> Any:
        """The answer kept under any of `names`, or else a new one, kept under the first."""
        if self.folder is None:
            return self._call(message)
        paths = [self.folder / f"{name}.v{TRACE_VERSION}.json.gz" for name in names]
        for path in paths:
            with suppress(OSError, EOFError, ValueError, zlib.error):
                return json.loads(gzip.decompress(path.read_bytes()))
        path, reply = paths[0], self._call(message)
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise ForewarnError(f"cannot keep traces in {self.folder}: {error.strerror}") from error
        write_whole(path, gzip.compress(json.dumps(reply).encode(), compresslevel=3))
        return reply
