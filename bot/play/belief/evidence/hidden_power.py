"""The type of the foe's Hidden Power, from how well it was said to work."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Final

from bot.play.belief.clues import UNKNOWN
from bot.play.belief.evidence.snapshot import THEIRS, Snapshot, StatClue
from bot.play.belief.evidence.watcher import Perspective, Watcher
from bot.play.tracker.line import Line, parse_name
from bot.play.tracker.lookup import active_named
from bot.play.tracker.state import MoveUse
from engine.probe.position import Effectiveness
from engine.sets import HIDDEN_POWER, PokemonSet

_ANNOUNCED: Final[dict[str, Effectiveness]] = {
    "-supereffective": "super effective",
    "-resisted": "resisted",
    "-immune": "harmless",
}


@dataclass
class EffectivenessClue(StatClue):
    said: Effectiveness

    def likelihoods(self, sets: Sequence[PokemonSet]) -> list[float]:
        answers = self.snapshot.ask(
            sets,
            (),
            lambda it: self.snapshot.probe(it).effectiveness(THEIRS, HIDDEN_POWER),
            lambda it: it.hidden_power_type,
        )
        return [UNKNOWN if it is None else float(it == self.said) for it in answers]


class HiddenPowerWatcher(Watcher):
    """This tells even where the damage does not: on a Substitute, an absorbing ability or a knock-out."""

    def __init__(self, view: Perspective) -> None:
        super().__init__(view)
        self._use: MoveUse | None = None
        self._snapshot: Snapshot | None = None

    def after(self, line: Line) -> None:
        use, foe = self.state.using, self.foe
        if (
            line.kind == "move"
            and use
            and use.user is foe
            and use.move.id == HIDDEN_POWER
            and not foe.transformed
        ):
            self._use, self._snapshot = use, Snapshot.of(self.view, self.ours, foe)
            if self._snapshot:
                self._snapshot.ours.volatiles.pop("substitute", None)
        elif self._use and use is not self._use:
            self._use = None
        elif use and self._use and self._snapshot and (said := self._said(use, line)):
            self._use = None
            text = f"its Hidden Power was {said} against {self._snapshot.ours.pokemon.species}"
            self.view.add(EffectivenessClue(use.user, text, self._snapshot, 0.0, said))

    def _said(self, use: MoveUse, line: Line) -> Effectiveness | None:
        if active_named(self.state, line.arg(0)) in (None, use.user):
            return None
        if parse_name(line.arg(1)).id in ("disguise", "iceface", "deltastream"):
            self._use = None
            return None
        absorbed = use.failed and line.kind in ("-heal", "-ability", "-start")
        if line.kind in _ANNOUNCED or absorbed:
            return _ANNOUNCED.get(line.kind, "harmless")
        return "neutral" if use.hits or use.substitute_hits else None
