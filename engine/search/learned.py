"""The evaluation by a network, which is handed in: the engine only writes states out for it."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i16, i64

from engine.choices import SWITCH
from engine.search.encoding import Encoder
from engine.search.evaluator import Counsel, Evaluator
from engine.search.priors import CUES, Adviser
from engine.search.sheet import ACTIONS, Sheet
from engine.search.survey import Survey
from engine.state import Battle, Side

_CUE_COUNT: Final[i64] = len(CUES)


def choice_of(action: i64, order: i64) -> i64:
    """The choice code of a sheet's action, given `Side.order`."""
    return action if action < SWITCH else SWITCH + (order >> 3 * (action - SWITCH) & 7)


@final
class Scribe:
    """Writes the states of one battle on sheets, with the cues of its choices where a sheet takes them."""

    def __init__(self, battle: Battle, roster: list[list[str]], cue_weights: dict[str, float]) -> None:
        self._survey = Survey(battle)
        self._encoder = Encoder(self._survey, roster)
        self._adviser = Adviser(self._survey, cue_weights)

    def weigh(self, battle: Battle, first: vec[float], second: vec[float]) -> None:
        self._survey.read(battle)
        self._adviser.weigh(battle.first, first)
        self._adviser.weigh(battle.second, second)

    def write(self, battle: Battle, sheet: Sheet) -> None:
        if len(sheet.legal):
            self._survey.read(battle)
            self._write_actions(battle.first, sheet)
            self._write_actions(battle.second, sheet)
        self._encoder.write(battle, sheet)

    def _write_actions(self, side: Side, sheet: Sheet) -> None:
        half, cells = 2 * sheet.count + side.index, sheet.cues
        has_cues = self._adviser.assess(side)
        legal: i64 = 0
        for action in range(ACTIONS):
            choice = choice_of(action, side.order)
            if side.legal >> choice & 1:
                legal |= i64(1) << action
                amounts = self._adviser.amounts(side, choice, has_cues)
                at = (half * ACTIONS + action) * _CUE_COUNT
                for cue in range(_CUE_COUNT):
                    cells[at + cue] = i16(amounts[cue])
        sheet.legal[half] = i16(legal)


@final
class LearnedEvaluator(Evaluator):
    def __init__(self, battle: Battle, counsel: Counsel) -> None:
        super().__init__(counsel)
        self._counsel = counsel
        self._scribe = Scribe(battle, counsel.roster, counsel.cue_weights)

    def win_chance(self, battle: Battle) -> float:
        """A batch of one, so not for use while a search has leaves waiting."""
        self.write(battle, self._counsel.leaves)
        return self._counsel.take_win_chances()[-1]

    def weigh_choices(self, battle: Battle, first: vec[float], second: vec[float]) -> None:
        self._scribe.weigh(battle, first, second)

    def write(self, battle: Battle, sheet: Sheet) -> None:
        self._scribe.write(battle, sheet)
