"""How long the foe's weather, terrain and screens last."""

from typing import Final

from bot.play.belief.clues import SetClue
from bot.play.belief.evidence.watcher import Perspective, Watcher, names_in
from bot.play.tracker.line import Line
from bot.play.tracker.state import Active, Effect
from engine.dex import to_id
from engine.probe.counters import field_turns
from sets_db.ids import ids

_REMOVERS: Final = ids(
    "brickbreak psychicfangs ragingbull defog icespinner steelroller gmaxwindrage screencleaner teraformzero"
)
_BEGINNINGS: Final = frozenset({"-weather", "-fieldstart", "-sidestart"})


class DurationWatcher(Watcher):
    def __init__(self, view: Perspective) -> None:
        super().__init__(view)
        # Effects that the foe began while its item was unknown, with their names.
        self._watched: dict[Effect, tuple[str, Active]] = {}
        self._tampered = False

    def _turns(self, name: str, item: str = "") -> int:
        return field_turns(self.format_id, name, item)

    def _running(self) -> dict[Effect, str]:
        """The effects that will end, at a time that the tracker does not know."""
        state = self.state
        named = [(state.weather_effect, state.weather), (state.terrain_effect, state.terrain)]
        named += [(effect, name) for side in state.sides for name, effect in side.conditions.items()]
        return {it: name for it, name in named if not (it.turns or it.endless) and self._turns(name)}

    def after(self, line: Line) -> None:
        if line.kind in _BEGINNINGS and "upkeep" not in line.tags and (foe := self.foe):
            running = self._running()
            for effect, name in running.items():
                if effect.source is foe.pokemon and effect.source_item is None and not effect.age:
                    self._watched.setdefault(effect, (name, foe))
            if line.arg(0) != "none":
                # One that is gone by now was replaced, or removed.
                self._watched = {effect: it for effect, it in self._watched.items() if effect in running}

    def before(self, line: Line) -> None:
        if not self._watched:
            self._tampered = False
        elif line.kind == "upkeep":
            self._weigh()
        else:
            named = [to_id(line.arg(1))] if line.kind == "move" else names_in(line)
            self._tampered |= not _REMOVERS.isdisjoint(named)

    def _weigh(self) -> None:
        running = self._running()
        for effect, (name, stay) in list(self._watched.items()):
            lasted, due = effect in running, effect.age == self._turns(name) - 1
            if due and (lasted or not self._tampered):
                self._report(stay, name, lasted)
            if due or not lasted:
                del self._watched[effect]
        self._tampered = False

    def _report(self, stay: Active, name: str, lasted: bool) -> None:
        usual = self._turns(name)
        text = f"its {self.dex.move(name).name} {'outlasted' if lasted else 'ended after'} {usual} turns"
        self.view.add(SetClue(stay, text, lambda it: (self._turns(name, it.item) > usual) == lasted))
