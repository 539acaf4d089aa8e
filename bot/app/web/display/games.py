"""A game's record as the page may see it."""

from bot.app.store.records import GameRecord
from bot.app.web.display.follower import Follower
from bot.app.web.site import Json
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
    return {name: getattr(game, name) for name in _SHOWN}


def follow(game: GameRecord) -> Follower:
    return Follower(get_format(game.format), int(game.side == "p2"), BOT_NAME, game.opponent)
