"""A run of many battles: what agreed, what did not, and what never came up."""

import multiprocessing
import signal
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from dataclasses import asdict, dataclass, field
from functools import cache, partial
from pathlib import Path
from typing import Any

from bot.errors import ForewarnError
from bot.lab.verify.replay import Mismatch, replay
from bot.lab.verify.traces import Showdown

_SUSPECTS_SHOWN = 5
_BATTLES_SHOWN = 6


@dataclass(frozen=True)
class BattleResult:
    index: int
    steps: int
    mismatch: Mismatch | None
    used: dict[str, list[str]]


@dataclass(frozen=True)
class Run:
    """What fixes a run's battles and how they are checked."""

    format: str
    seed: int
    copies: bool = False

    def check(self, showdown: Showdown, index: int) -> BattleResult:
        trace = showdown.battle(self.format, self.seed, index)
        return BattleResult(index, len(trace.steps), replay(trace, copies=self.copies), trace.used)

    def replay_command(self, index: int) -> str:
        options = " --copies" if self.copies else ""
        return f"forewarn verify --format {self.format} --seed {self.seed} --index {index}{options}"


@cache
def _showdown_of_worker(folder: Path | None) -> Showdown:
    # Never closed: its Node child exits when this process's end of the pipe does.
    return Showdown(folder)


def _check_in_worker(folder: Path | None, run: Run, index: int) -> BattleResult:
    return run.check(_showdown_of_worker(folder), index)


def check_battles(
    showdown: Showdown, run: Run, indexes: Sequence[int], workers: int = 1
) -> Iterator[BattleResult]:
    """The results in the order of `indexes`, which do not depend on the number of workers."""
    if workers == 1:
        yield from (run.check(showdown, index) for index in indexes)
        return
    # Ctrl-C is the parent's to handle.
    context = multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(workers, context, signal.signal, (signal.SIGINT, signal.SIG_IGN))
    try:
        yield from pool.map(partial(_check_in_worker, showdown.folder, run), indexes)
    except BrokenProcessPool as error:
        raise ForewarnError("a worker process died; run with --workers 1 to see why") from error
    finally:
        pool.shutdown(cancel_futures=True)


@dataclass
class Report:
    run: Run
    # Starts as every legal name, by kind.
    never_exercised: dict[str, list[str]]
    battles: int = 0
    steps: int = 0
    # A battle's steps from its first mismatch on all count as not exact.
    steps_exact: int = 0
    mismatches: dict[int, Mismatch] = field(default_factory=dict)

    @property
    def battles_exact(self) -> int:
        return self.battles - len(self.mismatches)

    def add(self, result: BattleResult) -> None:
        self.battles += 1
        self.steps += result.steps
        self.steps_exact += result.steps if result.mismatch is None else result.mismatch.step
        if result.mismatch is not None:
            self.mismatches[result.index] = result.mismatch
        for kind, names in self.never_exercised.items():
            used = set(result.used[kind])
            names[:] = [name for name in names if name not in used]

    def groups(self) -> list[str]:
        """One line for each kind of mismatch, the commonest first."""
        by_kind = defaultdict(list)
        for index, mismatch in self.mismatches.items():
            by_kind[mismatch.kind].append(index)
        lines = []
        for kind, indexes in sorted(by_kind.items(), key=lambda group: -len(group[1])):
            counts = Counter(name for index in indexes for name in self.mismatches[index].suspects)
            suspects = ", ".join(f"{name} {count}" for name, count in counts.most_common(_SUSPECTS_SHOWN))
            battles = " ".join(map(str, indexes[:_BATTLES_SHOWN]))
            lines.append(f"{len(indexes):5} {kind}  (battles {battles}; in play: {suspects})")
        return lines

    def as_json(self) -> dict[str, Any]:
        return {
            "format": self.run.format,
            "seed": self.run.seed,
            "battles": self.battles,
            "battles_exact": self.battles_exact,
            "steps": self.steps,
            "steps_exact": self.steps_exact,
            "mismatches": [
                {
                    "index": index,
                    "step": mismatch.step,
                    "differences": [asdict(difference) for difference in mismatch.differences],
                    "replay": self.run.replay_command(index),
                }
                for index, mismatch in self.mismatches.items()
            ],
            "never_exercised": self.never_exercised,
        }
