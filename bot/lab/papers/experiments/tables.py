"""The budget of a run, and our figures beside a paper's."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from bot.errors import ForewarnError
from bot.lab.arena.stats import ci95, wilson_interval


@dataclass(frozen=True)
class RunSettings:
    # Finished games are kept here.
    folder: Path
    games: int
    think_ms: int
    playouts: int
    training_games: int
    seed: int
    jobs: int | None

    def file(self, name: str) -> Path:
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise ForewarnError(f"cannot make the folder {self.folder}: {error.strerror}") from None
        return self.folder / name


@dataclass(frozen=True)
class ResultRow:
    player: str
    foe: str
    # The paper's, in percent.
    theirs: float | None
    points: float
    games: int
    # Each side's mean CPU time for a decision, and how many of their choices were fallbacks.
    cpu_ms: tuple[float, float] | None = None
    fallbacks: int = 0
    # The player's, by CPU time. Only the card game counts them.
    iterations_per_second: int | None = None

    def as_json(self) -> dict[str, Any]:
        return {
            "player": self.player,
            "foe": self.foe,
            "paper": self.theirs if self.theirs is None else round(self.theirs / 100, 4),
            "games": self.games,
            "score": self.points / self.games if self.games else None,
            "ci95": ci95(self.points, self.games),
            "mean_cpu_ms": self.cpu_ms,
            "fallbacks": self.fallbacks,
            "iterations_per_second": self.iterations_per_second,
        }

    def cells(self) -> dict[str, str]:
        low, high = wilson_interval(self.points, self.games)
        return {
            "Player": f"`{self.player}`",
            "Against": f"`{self.foe}`",
            "Paper": "" if self.theirs is None else f"{self.theirs:g}%",
            "Ours": f"{self.points / self.games:.1%}" if self.games else "",
            "95% interval": f"{100 * low:.1f}-{100 * high:.1f}",
            "Games": f"{self.games:,}",
            "CPU ms": " / ".join(f"{time:g}" for time in self.cpu_ms or ()),
            "Fallbacks": str(self.fallbacks or ""),
            "Iterations a second": f"{self.iterations_per_second:,}" if self.iterations_per_second else "",
        }


@dataclass
class ResultTable:
    title: str
    # What is counted, and on what budget.
    method: str
    rows: list[ResultRow] = field(default_factory=list)

    def as_json(self) -> dict[str, Any]:
        return {"title": self.title, "method": self.method, "rows": [it.as_json() for it in self.rows]}

    def as_markdown(self) -> str:
        rows = [row.cells() for row in self.rows]
        names = [name for name in rows[0] if any(row[name] for row in rows)]
        table = [names, ["---"] * len(names), *([row[name] for name in names] for row in rows)]
        return "\n".join(
            [f"### {self.title}", "", self.method, "", *(f"| {' | '.join(it)} |" for it in table)]
        )
