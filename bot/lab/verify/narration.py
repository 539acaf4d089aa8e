"""Compares what the engine tells each player with what Showdown tells it, step by step."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, field
from difflib import unified_diff
from typing import Any

from bot.lab.verify.states import differences
from bot.lab.verify.traces import PlayerView, Trace
from engine.chance import ForcedChance
from engine.formats import get_format
from engine.protocol.battle import NarratedBattle

_PLAYERS = ("Player 1", "Player 2")
# Only for the eye, and read by neither the tracker nor the beliefs. docs/verification.md lists them.
_COSMETIC_LINES = ("|rule|", "|-hint|", "|-message|", "|debug|", "|bigerror|", "|raw|")
_COSMETIC_FIELDS = re.compile(r"\|\[anim\] ?[^|]*|, shiny")


@dataclass(frozen=True)
class Discrepancy:
    """A step in which some player was told something else than on Showdown."""

    step: int
    side: int
    # Lines only Showdown has begin with "-", and those only the engine has with "+".
    diff: list[str]

    @property
    def kind(self) -> str:
        """The first difference, without the Pokémon and the numbers in it."""
        first = next((line for line in self.diff if line[0] != " "), "")
        return re.sub(r"p[12]a?: [^|]*|\d+(/\d+)?", "_", first)

    def __str__(self) -> str:
        return "\n  ".join([f"step {self.step}, as p{self.side + 1} is told", *self.diff])


def _substance(lines: Iterable[str]) -> list[str]:
    return [_COSMETIC_FIELDS.sub("", line) for line in lines if line and not line.startswith(_COSMETIC_LINES)]


def _compare(told: list[str], view: PlayerView) -> list[str]:
    asked = told.pop().removeprefix("|request|") if told[-1].startswith("|request|") else "null"
    ours, theirs = _substance(told), _substance(view.lines)
    if ours != theirs:
        return [line for line in list(unified_diff(theirs, ours, n=2))[2:] if not line.startswith("@@")]
    found = differences(json.loads(asked), json.loads(_COSMETIC_FIELDS.sub("", view.request)))
    return [
        f"request {path}: engine {json.dumps(one)}, Showdown {json.dumps(other)}"
        for path, one, other in found
    ]


def discrepancies(trace: Trace) -> Iterator[Discrepancy]:
    """At most one a step. The trace must have views."""
    chance = ForcedChance(trace.seed)
    narrated = NarratedBattle(get_format(trace.format), _PLAYERS, trace.teams, chance, chance)
    for number, step in enumerate(trace.steps):
        if step.choices is not None:
            if not all(narrated.battle.legal(side) >> choice & 1 for side, choice in enumerate(step.choices)):
                parted = ["the engine has parted from Showdown's battle"]
                yield from (Discrepancy(later, 0, parted) for later in range(number, len(trace.steps)))
                return
            chance.begin_step(number)
            if number == 1 and trace.picks:
                narrated.pick(*trace.picks)
            else:
                narrated.step(*step.choices)
        diffs = [_compare(narrated.take_lines(side), view) for side, view in enumerate(step.views)]
        if any(diffs):
            side = 0 if diffs[0] else 1
            yield Discrepancy(number, side, diffs[side])


@dataclass
class NarrationReport:
    format: str
    seed: int
    battles: int = 0
    steps: int = 0
    # By the index of their battle.
    found: list[tuple[int, Discrepancy]] = field(default_factory=list)

    def add(self, index: int, trace: Trace) -> None:
        self.battles += 1
        self.steps += len(trace.steps)
        self.found += [(index, it) for it in discrepancies(trace)]

    @property
    def steps_equal(self) -> int:
        return self.steps - len(self.found)

    @property
    def battles_equal(self) -> int:
        return self.battles - len({index for index, _ in self.found})

    def groups(self) -> list[str]:
        """One line for each kind of discrepancy, the commonest first."""
        counts = Counter(it.kind for _, it in self.found)
        examples = {it.kind: index for index, it in reversed(self.found)}
        return [f"{count:5} {kind}  (battle {examples[kind]})" for kind, count in counts.most_common()]

    def as_json(self) -> dict[str, Any]:
        keys = ("format", "seed", "battles", "battles_equal", "steps", "steps_equal")
        found = [{"index": index, **asdict(it)} for index, it in self.found]
        return {key: getattr(self, key) for key in keys} | {"discrepancies": found}
