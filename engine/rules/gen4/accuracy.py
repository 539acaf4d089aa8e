"""Gen 4's accuracy check, which Showdown works in floating point. Gen 3 has the same."""

from math import ceil
from typing import final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Use
from engine.narration import say
from engine.passive import Passive
from engine.rules.accuracy import (
    accuracy_factor,
    evasion_stage,
    is_locked_on,
    knocks_out,
    own_stage,
    staged_accuracy,
)
from engine.rules.names import Vol
from engine.rules.standing import will_move
from engine.rules.stats import felt_stage, scaled
from engine.rules.traits import Flag
from engine.rules.volatiles import remove_volatile


class Lens(Passive):
    """An item that multiplies the accuracy of its holder's moves or, with `blinds`, of the foe's."""

    def __init__(self, ratio: float, blinds: bool = False) -> None:
        super().__init__()
        self.ratio = ratio
        self.blinds = blinds

    def applies(self, use: Use) -> bool:
        return True


@final
class LateLens(Lens):
    def applies(self, use: Use) -> bool:
        return not will_move(use.target)


def lands(use: Use) -> bool:
    if use.flags & Flag.OHKO:
        return knocks_out(use)
    if finds_target(use):
        return True
    say(use.user, Line.MISSES)
    return False


def finds_target(use: Use) -> bool:
    user, target = use.user, use.target
    own, evasion = felt_stage(user, own_stage(use)), felt_stage(target, evasion_stage(use))
    exact = staged_accuracy(use.accuracy, own, evasion)
    theirs, ours = target.live_item, user.live_item
    if isinstance(theirs, Lens) and theirs.blinds:
        exact *= theirs.ratio
    if isinstance(ours, Lens) and not ours.blinds and ours.applies(use):
        exact *= ours.ratio
    if remove_volatile(user, Vol.MICLE):
        say(user, Line.BERRY_AIMS)
        exact *= 1.2
    whole: i64 = ceil(exact)
    # Showdown applies the factors of abilities and of Gravity to a whole number only.
    if float(whole) == exact:
        whole = scaled(whole, accuracy_factor(use))
    return not use.accuracy or whole >= 100 or is_locked_on(use) or user.battle.chance.odds(whole, 100)
