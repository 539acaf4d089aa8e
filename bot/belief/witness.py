"""Watches the lines go by for what they say about the foe without announcing it."""

from collections.abc import Callable

from bot.belief.clues import Clue
from bot.belief.posterior import Context
from bot.tracker.line import Line
from bot.tracker.own import OwnTeam
from bot.tracker.request import Request
from bot.tracker.state import BattleState


class Witness:
    def __init__(
        self,
        context: Context,
        state: BattleState,
        side: int,
        own: OwnTeam | None,
        add: Callable[[Clue], None],
    ) -> None:
        self._watchers: list[object] = []

    def before(self, line: Line) -> None:
        pass

    def after(self, line: Line) -> None:
        pass

    def settle(self, request: Request | None) -> None:
        pass
