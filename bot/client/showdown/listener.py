"""How the client's owner hears of its battles."""

from collections.abc import Callable, Sequence

from bot.client.showdown.battle import Asked, Battle
from bot.logs import get_logger
from bot.play.decider import Answer

log = get_logger(__name__)


class BattleListener:
    """Hooks for what happens to our battles. They run on the event loop and must be quick."""

    def began(self, battle: Battle, resumed: bool) -> None:
        """The header has been read. `resumed` is true when this rebuilds a game that had begun before.

        That may be one that had `vanished`, which the server has since restored.
        """

    def heard(self, battle: Battle, lines: list[str]) -> None:
        """Lines arrived, between `began` and `closed`."""

    def renamed(self, battle: Battle) -> None:
        """A player hid the battle, which gave its room another id."""

    def answered(self, battle: Battle, answer: Answer, asked: Asked) -> None:
        """A choice was sent."""

    def ended(self, battle: Battle) -> None:
        """The result is known. A rejoin may tell it again."""

    def closed(self, battle: Battle) -> None:
        """Nothing more will be learned of this game. Called once."""

    def vanished(self, key: str, started_at: int, battle: Battle | None) -> None:
        """The server no longer has this game. `battle` is the last that this process saw of it."""


class Audience:
    """Tells every listener. One that fails costs its own record, and never the game."""

    def __init__(self, listeners: Sequence[BattleListener]) -> None:
        self.listeners = list(listeners)

    def tell(self, news: Callable[[BattleListener], None]) -> None:
        for listener in self.listeners:
            try:
                news(listener)
            except Exception:
                log.exception("cannot report on a game")
