"""What a run is asked to do, and the store checked against the foes' own accounts of it."""

import contextlib
import sqlite3
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks.soak.bot_process import BotProcess
from benchmarks.soak.opponent import Game, Opponent
from engine.formats import FORMATS

FORMAT = "gen9randombattle"
# Three generations; dealt and brought teams; rated and not; and previews that pick one, three and all six.
MIXED_FORMATS = (FORMAT, "gen9unratedrandombattle", "gen1randombattle", "gen8ou", "gen91v1", "gen9bssregi")


@dataclass(frozen=True)
class Plan:
    folder: Path
    games: int
    agent: str = "forewarn"
    think_ms: int = 5
    workers: int = 1
    seed: int = 0
    formats: tuple[str, ...] = MIXED_FORMATS
    # The games in one piece of a long run.
    piece: int = 750

    def settings(self, server: str) -> dict[str, Any]:
        play = {"agent": self.agent, "think_ms": self.think_ms, "workers": self.workers, "max_games": 4}
        return {"server": server, **{f"play.{key}": value for key, value in play.items()}}


@dataclass(frozen=True)
class Report:
    figures: dict[str, Any]
    # Counts that must all be 0.
    failures: dict[str, int]

    @property
    def passed(self) -> bool:
        return not any(self.failures.values())

    def __or__(self, other: "Report") -> "Report":
        return Report(self.figures | other.figures, self.failures | other.failures)


async def stop_and_audit(bot: BotProcess, foes: Sequence[Opponent], plan: Plan) -> Report:
    status = await bot.stop()
    played = {battle: game for foe in foes for battle, game in foe.games.items()}
    with contextlib.closing(sqlite3.connect(bot.store)) as database:
        rows = database.execute(
            "SELECT battle, result, team, rating_after, text FROM games LEFT JOIN logs ON id = game_id"
        ).fetchall()
        decisions = database.execute("SELECT count(*) FROM decisions").fetchone()[0]
    stored = Counter(row[0] for row in rows)
    results = {battle: _result(game, bot.name) for battle, game in played.items()}
    ended = [
        (played[battle], *facts) for battle, _, *facts in rows if battle in played and not played[battle].lost
    ]
    logged = bot.read_log()
    figures = {
        "games": len(played),
        "games_by_format": dict(Counter(map(_format_id, played))),
        "games_that_the_server_lost": sum(game.lost for game in played.values()),
        "games_that_the_server_restored": sum(game.restored for game in played.values()),
        "won": list(results.values()).count("win"),
        "decisions": decisions,
        "fallbacks": logged["fallback"],
        "logins": logged["logged in"],
        "games_resumed": logged["game resumed"],
    }
    failures = {
        "games_not_played": max(0, plan.games - len(played)),
        "lost_on_time_or_by_disconnection": sum(game.inactive != "" for game in played.values()),
        "missing_from_store": len(played.keys() - stored.keys()),
        "stored_twice_or_never_played": (stored - Counter(played.keys())).total(),
        "stored_with_wrong_result": sum(result != results.get(battle) for battle, result, *_ in rows),
        # The server rates no game that it has restored.
        "stored_without_rating": sum(
            game.rated and not (rating or game.restored) for game, _, rating, _ in ended
        ),
        "stored_without_team": sum(
            not (team or FORMATS[_format_id(battle)].random_teams) for battle, _, team, *_ in rows
        ),
        "stored_without_whole_log": sum(
            "\n|win|" not in (text or "") and "\n|tie" not in (text or "") for *_, text in ended
        ),
        "invalid_choices": logged["choice refused"],
        "exit_status": status,
        "processes_left": await bot.orphans(),
    }
    return Report(figures, failures)


def _format_id(battle: str) -> str:
    return battle.split("-")[1]


def _result(game: Game, bot_name: str) -> str:
    return {bot_name: "win", "": "tie", None: "unknown"}.get(game.winner, "loss")
