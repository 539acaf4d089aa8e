"""All the watchers of one side's view, fed as one."""

from bot.play.belief.evidence.choices import ChoiceWatcher
from bot.play.belief.evidence.damage import DamageWatcher
from bot.play.belief.evidence.durations import DurationWatcher
from bot.play.belief.evidence.entry import EntryWatcher
from bot.play.belief.evidence.hidden_power import HiddenPowerWatcher
from bot.play.belief.evidence.order import OrderWatcher
from bot.play.belief.evidence.reactions import ReactionWatcher
from bot.play.belief.evidence.residual import ResidualWatcher
from bot.play.belief.evidence.watcher import Perspective, Watcher
from bot.play.tracker.line import Line
from bot.play.tracker.request import Request


class EvidenceCollector:
    def __init__(self, view: Perspective) -> None:
        self._watchers: list[Watcher] = []
        if view.context.dex.mechanics.has_items:
            kinds = (EntryWatcher, ResidualWatcher, ReactionWatcher, ChoiceWatcher, DurationWatcher)
            self._watchers += [kind(view) for kind in kinds]
        if view.own:
            self._watchers += [DamageWatcher(view), OrderWatcher(view)]
        if view.own and view.context.dex.mechanics.has_hidden_power:
            self._watchers.append(HiddenPowerWatcher(view))

    def before(self, line: Line) -> None:
        for watcher in self._watchers:
            watcher.before(line)

    def after(self, line: Line) -> None:
        for watcher in self._watchers:
            watcher.after(line)

    def settle(self, request: Request | None) -> None:
        for watcher in self._watchers:
            watcher.settle(request)
