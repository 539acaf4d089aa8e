"""Records for tests."""

import gzip
from pathlib import Path

from bot.app.store.records import DecisionRecord, GameRecord

SERVER = "ws://127.0.0.1:8000/showdown/websocket"
# What commit 95da6bf wrote and answered. These files stand for those that users have, and are never edited.
RELEASED = Path(__file__).with_name("released")


def released_store(folder):
    path = folder / "forewarn.db"
    path.write_bytes(gzip.decompress((RELEASED / "forewarn.db.gz").read_bytes()))
    return path


def game(number=1, **fields):
    battle = f"battle-gen9ou-{number}"
    defaults = {
        "account": "bot",
        "battle": battle,
        "started_at": 1_700_000_000 + number,
        "server": SERVER,
        "room": battle,
        "format": "gen9ou",
        "source": "ladder",
        "side": "p1",
        "opponent": "Foe",
        "opponent_id": "foe",
        "result": "win",
        "ended_at": 1_700_000_500 + number,
    }
    return GameRecord(**defaults | fields)


def decision(rqid=3, **fields):
    defaults = {"turn": 1, "step": 2, "choice": "Surf", "command": "move 1", "seconds": 0.25}
    return DecisionRecord(rqid, **defaults | fields)
