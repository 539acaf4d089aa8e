"""Whether a move finds its target in gen 2, where accuracy is out of 256."""

from math import floor
from typing import Final

from engine.lines import Line, OldLine
from engine.move import Use
from engine.narration import say
from engine.rules.accuracy import is_locked_on
from engine.rules.names import Hideout
from engine.rules.standing import hideout
from engine.rules.traits import Flag
from engine.terms import Stat

# By stage, from -6.
_RATIOS: Final = (0.33, 0.36, 0.43, 0.5, 0.6, 0.75, 1.0, 1.33, 1.66, 2.0, 2.33, 2.66, 3.0)
_CERTAIN: Final = 255
_BRIGHT_POWDER: Final = 20
_REACH_SKY: Final = ("gust", "thunder", "twister", "whirlwind")
_REACH_GROUND: Final = ("earthquake", "fissure", "magnitude")
# Even Lock-On does not take these to a foe that is out of reach.
_EARTHBOUND: Final = frozenset({
    *_REACH_GROUND, "attract", "curse", "foresight", "meanlook", "mimic", "nightmare", "spiderweb",
    "transform",
})  # fmt: skip


def is_within_reach(use: Use) -> bool:
    place, key = hideout(use.target), use.move.id
    if not place or key in (_REACH_SKY if place == Hideout.SKY else _REACH_GROUND):
        return True
    if key not in _EARTHBOUND and is_locked_on(use):
        return True
    say(use.user, OldLine.MISSES)
    return False


def lands(use: Use) -> bool:
    user, target = use.user, use.target
    lead = user.build.level - target.build.level
    if use.flags & Flag.OHKO and lead < 0:
        say(target, Line.IMMUNE_TO_KNOCKOUT)
        return False
    if not use.accuracy or is_locked_on(use):
        return True
    accuracy = use.accuracy * 255 // 100
    if use.flags & Flag.OHKO:
        accuracy = min(accuracy + 2 * lead, _CERTAIN)
    exact = float(accuracy) * _RATIOS[6 + user.stage(Stat.ACCURACY)] * _RATIOS[6 - target.stage(Stat.EVASION)]
    accuracy = max(min(floor(exact), _CERTAIN), 1)
    if target.live_item.id == "brightpowder":
        accuracy = max(accuracy - _BRIGHT_POWDER, 0)
    if accuracy == _CERTAIN or user.battle.chance.odds(accuracy, 256):
        return True
    say(user, OldLine.MISSES)
    return False
