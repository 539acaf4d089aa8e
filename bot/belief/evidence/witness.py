"""All the watchers of one side's view, as one."""

from bot.belief.evidence.conduct import ConductWatcher
from bot.belief.evidence.damage import DamageWatcher
from bot.belief.evidence.durations import DurationWatcher
from bot.belief.evidence.entry import EntryWatcher
from bot.belief.evidence.order import OrderWatcher
from bot.belief.evidence.reactions import ReactionWatcher
from bot.belief.evidence.residual import ResidualWatcher
from bot.belief.evidence.watcher import Seat, Watcher
from bot.tracker.line import Line
from bot.tracker.request import Request


class Witness:
    def __init__(self, seat: Seat) -> None:
        self._watchers: list[Watcher] = []
        if seat.context.dex.gen > 2:
            kinds = (EntryWatcher, ResidualWatcher, ReactionWatcher, ConductWatcher, DurationWatcher)
            self._watchers += [kind(seat) for kind in kinds]
        if seat.own:
            self._watchers += [DamageWatcher(seat), OrderWatcher(seat)]

    def before(self, line: Line) -> None:
        for watcher in self._watchers:
            watcher.before(line)

    def after(self, line: Line) -> None:
        for watcher in self._watchers:
            watcher.after(line)

    def settle(self, request: Request | None) -> None:
        for watcher in self._watchers:
            watcher.settle(request)
