"""Team preview by the hybrid report's rule, which goes by types alone.

"Combining Reinforcement Learning and Monte Carlo Search Algorithms for Pokémon Battling", 2023.
"""

import math
from collections.abc import Sequence
from functools import cache

from bot.play.tracker.request import Choice
from engine.choices import SWITCH, choices_in
from engine.dex import Dex
from engine.pokemon import Pokemon
from engine.state import Battle, Side
from engine.terms import TYPE_NAMES, type_names


@cache
def effectiveness(dex: Dex, attacking: int, defending: int) -> float:
    row = dex.type_chart.get(TYPE_NAMES[attacking], {})
    return math.prod(row.get(name, 1.0) for name in type_names(defending))


def _advantages(side: Side) -> list[float]:
    """For each member, how well its types do against the foe's whole team."""
    dex = side.battle.rules.dex

    def threat(user: Pokemon, target: Pokemon) -> float:
        kinds = (user.live_types & 31, user.live_types >> 5 & 31)
        return max(effectiveness(dex, kind, target.live_types) for kind in kinds if kind)

    return [sum(threat(it, foe) - threat(foe, it) for foe in side.foe.team) for it in side.team]


def choose_lead(battle: Battle, side: int, allowed: int) -> int:
    advantages = _advantages(battle.side(side))
    return max(choices_in(allowed), key=lambda code: advantages[code - SWITCH])


def choose_picks(side: Side, choices: Sequence[Choice]) -> Choice:
    """At a preview that picks, the best lead with the next best behind it."""
    advantages = _advantages(side)
    return max(
        choices, key=lambda it: (advantages[it.picks[0]], sum(advantages[place] for place in it.picks))
    )
