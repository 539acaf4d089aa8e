"""`forewarn review`."""

import json
import re
import sys
from collections.abc import Iterator
from contextlib import AsyncExitStack, contextmanager
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Annotated, Any

import typer

from bot.app.cli.notices import warn_if_slow
from bot.app.cli.progress import progress_bar


@dataclass
class _Batch:
    """The files of one run. One that is refused is reported, and the others go on."""

    files: list[str | Path]
    errors: list[dict[str, str]] = field(default_factory=list)

    @contextmanager
    def attempt(self, file: str | Path) -> Iterator[None]:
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
        list[str],
        typer.Argument(
            help="Replays (.log, .json or .html, up to 8 MB each), folders or addresses.", show_default=False
        ),
    ],
    side: Annotated[
        str | None,
        typer.Option(help="Whose view: p1, p2 or a player's name. p1 by default; both with --beliefs-only."),
    ] = None,
    team: Annotated[
        Path | None, typer.Option(help="Your own team, or a file of several. It is otherwise guessed.")
    ] = None,
    turn: Annotated[str | None, typer.Option(help="Only this turn, or a range such as 10-15.")] = None,
    seed: Annotated[int | None, typer.Option(min=0, help="Makes the review repeatable.")] = None,
    beliefs_only: Annotated[
        bool, typer.Option("--beliefs-only", help="Skip search; score the beliefs against later reveals.")
    ] = False,
    think_ms: Annotated[int, typer.Option(min=1, max=600_000, help="Search time for each turn.")] = 200,
    workers: Annotated[
        int | None, typer.Option(min=1, help="Search processes; one a core by default.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Go over finished games: beliefs, win chance and preferred choice by turn, mistakes and swings.

    Example: forewarn review game.html --side p2 --team mine.txt
    """
    import asyncio

    from bot.app.review.address import replay_sources

    only = None if turn is None else _turns(turn)
    if beliefs_only and only:
        raise typer.BadParameter("--beliefs-only scores whole games", param_hint="'--turn'")
    batch = _Batch(replay_sources(files))
    if beliefs_only:
        results = _score(batch, side, team, as_json)
    else:
        results = asyncio.run(_analyse(batch, side, team, only, think_ms, workers, seed, as_json))
    if as_json:
        print(json.dumps({**batch.totals(), **results}))
    raise typer.Exit(1 if batch.errors else 0)


def _turns(text: str) -> range:
    ends = re.fullmatch(r"\s*([0-9]{1,4})(?:-([0-9]{1,4}))?\s*", text)
    turns = range(int(ends[1]), int(ends[2] or ends[1]) + 1) if ends else None
    if not turns:
        raise typer.BadParameter("give a number, or a range such as 10-15", param_hint="'--turn'")
    return turns


def _score(batch: _Batch, side: str | None, team: Path | None, as_json: bool) -> dict[str, Any]:
    from bot.app.review.address import load_replay_now
    from bot.app.review.own_side import own_teams, take_side
    from bot.app.review.scoring import Score, score_game

    total = Score()
    by_format: dict[str, Score] = {}
    with progress_bar() as progress:
        for done, file in enumerate(batch.files):
            progress("Scoring beliefs", done, len(batch.files))
            with batch.attempt(file):
                replay = load_replay_now(file)
                replay, own = take_side(replay, side, own_teams(team, replay.format))
                for score in [score_game(replay, it) for it in ([own] if side or team else [0, 1])]:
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
    batch: _Batch,
    side: str | None,
    team: Path | None,
    only: range | None,
    think_ms: int,
    workers: int | None,
    seed: int | None,
    as_json: bool,
) -> dict[str, Any]:
    from bot.app.review.address import load_replay
    from bot.app.review.analysis import review_game
    from bot.app.review.own_side import own_teams, take_side
    from bot.app.review.searcher import searching
    from bot.app.review.text import review_lines

    games, searcher = [], None
    async with AsyncExitStack() as stack:
        for file in batch.files:
            with batch.attempt(file):
                replay = await load_replay(file)
                replay, own = take_side(replay, side, own_teams(team, replay.format))
                if searcher is None:
                    warn_if_slow()
                    searcher = await stack.enter_async_context(searching(think_ms, workers, seed))
                with progress_bar() as progress:
                    game = await review_game(
                        replay,
                        own,
                        searcher.agent,
                        think_ms / 1000,
                        lambda view, turns: progress("Reviewing", view.turn, turns),
                        only,
                    )
                if as_json:
                    games.append({"file": str(file), **asdict(game)})
                else:
                    print(file, *review_lines(game), "", sep="\n", flush=True)
    return {"games": games}
