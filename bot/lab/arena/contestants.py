"""Who can play in the arena, and how each is named on the command line."""

import difflib
import itertools
import re
import shlex
import shutil
import sys
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from bot.errors import ForewarnError
from bot.play.agents.registry import AGENTS, parse_spec
from engine.chance import Chance
from engine.choices import GIMMICK
from engine.search.playout import random_choice

POKE_ENV_PLAYERS = {
    "poke-env:random": "poke_env.player:RandomPlayer",
    "poke-env:max-power": "poke_env.player:MaxBasePowerPlayer",
    "poke-env:heuristics": "poke_env.player:SimpleHeuristicsPlayer",
}

# The agents that need nothing but their legal choices, as functions from the mask of those to a choice.
BLIND_POLICIES: dict[str, Callable[[int, Chance], int]] = {
    "random": random_choice,
    "random-moves": lambda legal, chance: random_choice(legal & (1 << GIMMICK) - 1 or legal, chance),
}

_PLAYER_CLASS = re.compile(r"([\w.]+|.+\.py):[^\W\d]\w*")
_PROGRAM = re.compile(r"(?i:program|stdio):([A-Za-z0-9][A-Za-z0-9 _-]{0,17})=(.+)", re.DOTALL)
_SWEEP = re.compile(r"\{([^{}]*)\}")


class Kind(Enum):
    AGENT = auto()
    POKE_ENV = auto()
    PROGRAM = auto()
    STDIO = auto()


@dataclass(frozen=True)
class Contestant:
    # What results call it. A program's command line is left out, since it may hold a secret.
    name: str
    kind: Kind
    # An agent's spec, or a player's "module:Class".
    target: str = ""
    command: tuple[str, ...] = ()

    @property
    def thinks(self) -> bool:
        """Whether it may need a core to itself."""
        return self.name not in POKE_ENV_PLAYERS and self.name not in BLIND_POLICIES

    def username(self, seat: int) -> str:
        if self.kind is Kind.PROGRAM:
            return self.name.removeprefix("program:")
        word = self.name.partition(":")[0] if self.kind is Kind.AGENT else self.name.rpartition(":")[2]
        return f"{re.sub('[^A-Za-z0-9]', '', word)[:16].capitalize()} {'AB'[seat]}".strip()


def parse_contestant(text: str) -> Contestant:
    text = text.strip()
    family = text.partition(":")[0].lower()
    if family in ("poke-env", "poke_env", "pokeenv"):
        name = f"poke-env:{text.partition(':')[2].lower()}"
        if name not in POKE_ENV_PLAYERS:
            near = difflib.get_close_matches(name, POKE_ENV_PLAYERS, n=1, cutoff=0.8)
            hint = f"did you mean {near[0]}?" if near else f"choose from {', '.join(POKE_ENV_PLAYERS)}"
            raise ForewarnError(f"unknown agent {text!r}; {hint}")
        return Contestant(name, Kind.POKE_ENV, POKE_ENV_PLAYERS[name])
    if family == "program" or (family == "stdio" and "=" in text):
        return _program(family, text)
    if family not in AGENTS and _PLAYER_CLASS.fullmatch(text):
        return Contestant(text, Kind.POKE_ENV, text)
    if f"poke-env:{text.lower()}" in POKE_ENV_PLAYERS and family not in AGENTS:
        raise ForewarnError(f"unknown agent {text!r}; did you mean poke-env:{text.lower()}?")
    parse_spec(text)
    return Contestant(text, Kind.AGENT, text)


def _program(family: str, text: str) -> Contestant:
    match = _PROGRAM.fullmatch(text)
    if not match or not match[2].strip():
        raise ForewarnError(f"write a program as {family}:NAME=COMMAND, with a name of at most 18 characters")
    name = match[1].strip()
    try:
        # On Windows a backslash is part of a path.
        command = shlex.split(match[2].replace("\\", "\\\\") if sys.platform == "win32" else match[2])
    except ValueError as error:
        raise ForewarnError(f"cannot read the command of program {name}: {error}") from None
    if not shutil.which(command[0]):
        raise ForewarnError(f"cannot run program {name}: {command[0]} was not found, or is not executable")
    return Contestant(f"{family}:{name}", Kind[family.upper()], command=tuple(command))


def named_players() -> list[dict[str, Any]]:
    ours = [
        {"name": name, "summary": entry.summary, "parameters": parse_spec(name).model_dump(mode="json")}
        for name, entry in AGENTS.items()
    ]
    return ours + [
        {"name": name, "summary": f"poke-env's {target.partition(':')[2]}; always live.", "parameters": {}}
        for name, target in POKE_ENV_PLAYERS.items()
    ]


def sweep(text: str) -> list[str]:
    """`forewarn:worlds={4,8}` names two agents, as it does when a shell expands it."""
    if text.partition(":")[0].strip().lower() not in AGENTS:
        return [text]
    parts = _SWEEP.split(text)
    options = [part.split(",") if index % 2 else [part] for index, part in enumerate(parts)]
    return ["".join(chosen) for chosen in itertools.product(*options)]
