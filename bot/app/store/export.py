"""The store as CSV and replay files."""

from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from pathlib import Path

from bot.app.store.records import GameRecord
from bot.app.store.store import EVERY_GAME, GameFilter, Store
from bot.client.replay_page import replay_html
from bot.csv_files import write_rows
from bot.errors import ForewarnError
from sets_db.progress import Progress

_GAME_COLUMNS = (
    *("id", "started_at", "ended_at", "server", "account", "battle", "format", "source", "opponent", "team"),
    *("agent", "result", "ending", "turns", "rating_before", "rating_after", "opponent_rating"),
)
_DECISION_COLUMNS = ("rqid", "turn", "choice", "win_chance", "iterations", "seconds", "fallback")


def export(
    store: Store,
    folder: Path,
    which: GameFilter = EVERY_GAME,
    *,
    replays: bool = True,
    progress: Progress = lambda step, done, total: None,
) -> int:
    """Write the finished games, oldest first, and say how many there were."""
    progress("Reading the games", 0, store.count(which))
    games = [game for game in reversed(store.games(which)) if game.result]

    def counted(step: str) -> Iterator[GameRecord]:
        for done, game in enumerate(games, 1):
            yield game
            progress(step, done, len(games))

    try:
        folder.mkdir(parents=True, exist_ok=True)
        write_rows(folder / "games.csv", _GAME_COLUMNS, map(_game_row, counted("Writing games.csv")))
        decisions = _decision_rows(store, counted("Writing decisions.csv"))
        write_rows(folder / "decisions.csv", ("game_id", *_DECISION_COLUMNS), decisions)
        for game in counted("Writing the replays") if replays else ():
            _write_replay(store, game, folder / "replays")
    except FileExistsError as error:
        raise ForewarnError(f"cannot write to {error.filename}: it is a file, not a folder") from None
    except OSError as error:
        raise ForewarnError(f"cannot write to {error.filename or folder}: {error.strerror}") from None
    return len(games)


def _game_row(game: GameRecord) -> list[object]:
    row = vars(game) | {"started_at": _date(game.started_at), "ended_at": _date(game.ended_at)}
    return [row[name] for name in _GAME_COLUMNS]


def _decision_rows(store: Store, games: Iterable[GameRecord]) -> Iterator[list[object]]:
    for game in games:
        for decision in store.decisions(game.id or 0, details=False):
            yield [game.id, *(getattr(decision, name) for name in _DECISION_COLUMNS)]


def _date(seconds: float | None) -> str:
    return "" if seconds is None else f"{datetime.fromtimestamp(seconds, UTC):%Y-%m-%dT%H:%M:%SZ}"


def _write_replay(store: Store, game: GameRecord, folder: Path) -> None:
    if text := store.log(game.id or 0):
        folder.mkdir(exist_ok=True)
        page = replay_html(f"{game.format}: {game.account} vs. {game.opponent}", text.split("\n"))
        (folder / f"{game.id}-{game.battle}.html").write_text(page, encoding="utf-8", newline="\n")
