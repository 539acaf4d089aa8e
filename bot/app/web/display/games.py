"""A game's record as the page may see it."""

import re

from bot.app.store.records import GameRecord
from bot.app.web.display.follower import Follower
from bot.app.web.site import Json
from bot.client.showdown.protocol import user_id
from engine.formats import get_format

BOT_NAME = "Forewarn"
# A list of what is shown, so that `room`, which may end in a password, never is.
_SHOWN = (
    "id",
    "battle",
    "account",
    "started_at",
    "format",
    "source",
    "opponent",
    "agent",
    "team",
    "turns",
    "result",
    "ending",
    "rating_before",
    "rating_after",
    "opponent_rating",
)


def describe_game(game: GameRecord) -> Json:
    return {name: getattr(game, name) for name in _SHOWN} | {
        "opponent_team": game.notes.get("opponent_team", "")
    }


def own_name(game: GameRecord, log: str = "") -> str:
    """The record holds our name only as an id. The log has it as it was written."""
    written = re.findall(r"^\|player\|p[12]\|([^|\n]+)", log, re.MULTILINE)
    return str(next((name for name in (*written, BOT_NAME) if user_id(name) == game.account), game.account))


def follow(game: GameRecord, name: str = "") -> Follower:
    return Follower(get_format(game.format), int(game.side == "p2"), name or own_name(game), game.opponent)
