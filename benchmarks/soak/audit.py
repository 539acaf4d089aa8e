"""What a run is asked to do, and the store checked against the foes' own accounts of it."""

import contextlib
import sqlite3
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks.soak.bot_process import BotProcess
from benchmarks.soak.opponent import Opponent

FORMAT = "gen9randombattle"


@dataclass(frozen=True)
class Plan:
    folder: Path
    games: int
    agent: str = "forewarn"
    think_ms: int = 5
    workers: int = 1
    seed: int = 0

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


async def stop_and_audit(bot: BotProcess, foes: Sequence[Opponent], plan: Plan) -> Report:
    status = await bot.stop()
    played = {battle: game for foe in foes for battle, game in foe.games.items()}
    with contextlib.closing(sqlite3.connect(bot.app.store)) as database:
        rows = database.execute(
            "SELECT battle, result, source, rating_after, text FROM games LEFT JOIN logs ON id = game_id"
        ).fetchall()
        decisions = database.execute("SELECT count(*) FROM decisions").fetchone()[0]
    stored = Counter(row[0] for row in rows)
    results = {
        battle: {bot.name: "win", "": "tie"}.get(game.winner or "", "loss") for battle, game in played.items()
    }
    logged = bot.read_log()
    figures = {
        "games": len(played),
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
        "stored_without_rating": sum(source == "ladder" and not rating for _, _, source, rating, _ in rows),
        "stored_without_whole_log": sum(
            "\n|win|" not in (text or "") and "\n|tie" not in (text or "") for *_, text in rows
        ),
        "invalid_choices": logged["choice refused"],
        "exit_status": status,
        "processes_left": await bot.orphans(),
    }
    return Report(figures, failures)
