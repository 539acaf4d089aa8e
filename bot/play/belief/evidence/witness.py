"""All the watchers of one side's view, as one."""

from bot.play.belief.evidence.conduct import ConductWatcher
from bot.play.belief.evidence.damage import DamageWatcher
from bot.play.belief.evidence.durations import DurationWatcher
from bot.play.belief.evidence.entry import EntryWatcher
from bot.play.belief.evidence.order import OrderWatcher
from bot.play.belief.evidence.reactions import ReactionWatcher
from bot.play.belief.evidence.residual import ResidualWatcher
from bot.play.belief.evidence.watcher import Seat, Watcher
from bot.play.tracker.line import Line
from bot.play.tracker.request import Request


class Witness:
    def __init__(self, seat: Seat) -> None:
        self._watchers: list[Watcher] = []
        if seat.context.dex.mechanics.has_items:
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
