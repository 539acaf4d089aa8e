"""`forewarn review`."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from bot.app.cli.notices import warn_if_slow
from bot.app.cli.progress import progress_bar


class _Side(StrEnum):
    P1 = "p1"
    P2 = "p2"


@dataclass
class _Batch:
    """The files of one run. One that is refused is reported, and the others go on."""

    files: list[Path]
    errors: list[dict[str, str]] = field(default_factory=list)

    @contextmanager
    def attempt(self, file: Path) -> Iterator[None]:
        from bot.app.review.replay import ReplayError

        try:
            yield
        except ReplayError as error:
            self.errors.append({"file": str(file), "error": str(error)})
            print(f"forewarn: {file}: {error}", file=sys.stderr)

    def totals(self) -> dict[str, Any]:
        return {"files": len(self.files), "failed": len(self.errors), "errors": self.errors}


def review(
    files: Annotated[
        list[Path],
        typer.Argument(
            help="Replays (.log, .json or .html, up to 8 MB each) or folders.", show_default=False
        ),
    ],
    side: Annotated[
        _Side | None,
        typer.Option(
            case_sensitive=False, help="Whose view to take. p1 by default; both with --beliefs-only."
        ),
    ] = None,
    beliefs_only: Annotated[
        bool, typer.Option("--beliefs-only", help="Skip search; score the beliefs against later reveals.")
    ] = False,
    think_ms: Annotated[int, typer.Option(min=1, max=600_000, help="Search time for each turn.")] = 200,
    workers: Annotated[
        int | None, typer.Option(min=1, help="Search processes; one a core by default.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Go over finished games: beliefs, win chance and preferred choice by turn, and the biggest swings.

    Example: forewarn review game.html --side p2
    """
    import asyncio

    from bot.app.review.replay import replay_files

    batch = _Batch(replay_files(file.expanduser() for file in files))
    sides = [0, 1] if side is None else [int(side is _Side.P2)]
    if beliefs_only:
        results = _score(batch, sides, as_json)
    else:
        results = asyncio.run(_analyse(batch, sides[0], think_ms / 1000, workers, as_json))
    if as_json:
        print(json.dumps({**batch.totals(), **results}))
    raise typer.Exit(1 if batch.errors else 0)


def _score(batch: _Batch, sides: list[int], as_json: bool) -> dict[str, Any]:
    from bot.app.review.replay import read_replay
    from bot.app.review.scoring import Score, score_game

    total = Score()
    by_format: dict[str, Score] = {}
    with progress_bar() as progress:
        for done, file in enumerate(batch.files):
            progress("Scoring beliefs", done, len(batch.files))
            with batch.attempt(file):
                replay = read_replay(file)
                for score in [score_game(replay, side) for side in sides]:
                    total.add(score)
                    by_format.setdefault(replay.format.id, Score()).add(score)

    def figures(score: Score) -> dict[str, Any]:
        return {"reveals": score.reveals, "move_recall": score.move_recall, "log_loss": score.log_loss}

    if not as_json:
        print(f"Read {len(batch.files) - len(batch.errors)} of {len(batch.files)} files")
        for name, score in [*by_format.items(), *[("all", total)] * (len(by_format) > 1)]:
            if score.reveals:
                quality = f"move recall {score.move_recall:.1%}, log loss {score.log_loss:.3f}"
                print(f"{name}: {score.reveals} moves revealed, {quality}")
    return {**figures(total), "formats": {name: figures(score) for name, score in by_format.items()}}


async def _analyse(
    batch: _Batch, side: int, think_seconds: float, workers: int | None, as_json: bool
) -> dict[str, Any]:
    from bot.app.review.analysis import review_game
    from bot.app.review.replay import read_replay
    from bot.app.review.text import review_lines
    from bot.play.agents.registry import make_agent

    games = []
    agent = make_agent("forewarn", workers=workers)
    started = False
    try:
        for file in batch.files:
            with batch.attempt(file):
                replay = read_replay(file)
                if not started:
                    warn_if_slow()
                    await agent.start()
                    started = True
                with progress_bar() as progress:
                    game = await review_game(
                        replay,
                        side,
                        agent,
                        think_seconds,
                        lambda view, turns: progress("Reviewing", view.turn, turns),
                    )
                if as_json:
                    games.append({"file": str(file), **asdict(game)})
                else:
                    print(file, *review_lines(game), "", sep="\n", flush=True)
    finally:
        await agent.close()
    return {"games": games}
