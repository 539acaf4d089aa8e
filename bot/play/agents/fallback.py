"""A choice without search: the hardest hit, or the teammate that the type chart favours.

It reads only the request and the dex, so that it still works when the engine or the beliefs are at fault.
"""

import math
from collections.abc import Sequence
from string import digits

from bot.logs import get_logger
from bot.play.belief.observer import Observation
from bot.play.tracker.request import Choice, TeamMember
from engine.choices import GIMMICK, MEGA, SWITCH, Z_MOVE
from engine.dex import Dex, load_dex, to_id
from engine.sets import HIDDEN_POWER

_LOG = get_logger("forewarn.agent")
# Scores are in move power. A switch is worth less than any move that does damage.
_STATUS_MOVE = 5.0
_VARIABLE_POWER = 60
_SELF_KNOCKOUT = 0.1


def fallback_choice(observation: Observation | None, choices: Sequence[Choice]) -> Choice:
    """One of `choices`, which must not be empty, in well under a millisecond. It never raises."""
    if observation is None:
        return choices[0]
    try:
        dex = load_dex(observation.format.mod)
        foe = observation.state.sides[1 - observation.side].active
        foe_types = foe.types if foe else ()
        return max(choices, key=lambda choice: _score(dex, observation, foe_types, choice.code))
    except Exception:
        _LOG.exception("the fallback could not weigh the choices")
        return choices[0]


def _score(dex: Dex, observation: Observation, foe_types: Sequence[str], code: int) -> float:
    request = observation.request
    if code < GIMMICK or MEGA <= code < Z_MOVE:
        slot = request.moves[code % GIMMICK]
        # Only its name gives Hidden Power's type, as in `Hidden Power Fire 70`.
        move_id = to_id(slot.name.rstrip(digits)) if slot.id == HIDDEN_POWER else slot.id
        # A Mega Evolution lasts, so there is little to save it for.
        return _move_score(dex, request.team[0], move_id, foe_types) + (code >= MEGA)
    if code < SWITCH:
        return -1.0
    member = request.team[code - SWITCH]
    own_types = dex.species(member.species).types
    danger = max((_effectiveness(dex, kind, own_types) for kind in foe_types), default=1.0)
    best_move = max(_move_score(dex, member, move, foe_types) for move in member.moves)
    health = member.hp / member.max_hp if member.max_hp else 1.0
    fitness = health * best_move / max(danger, 0.25)
    return 2 * _STATUS_MOVE * fitness / (fitness + 100)


def _move_score(dex: Dex, user: TeamMember, move_id: str, foe_types: Sequence[str]) -> float:
    move = dex.all_moves.get(move_id)
    if move is None or move.category == "Status":
        return _STATUS_MOVE
    attack, special = user.stats[1], user.stats[3]
    score = (move.power or _VARIABLE_POWER) * (move.accuracy or 100) / 100
    score *= (attack if move.category == "Physical" else special) / max(attack, special)
    score *= 1.5 if move.type in dex.species(user.species).types else 1.0
    score *= _SELF_KNOCKOUT if move.raw.get("selfdestruct") else 1.0
    return score * _effectiveness(dex, move.type, foe_types)


def _effectiveness(dex: Dex, attacking: str, defending: Sequence[str]) -> float:
    return math.prod(dex.type_chart.get(attacking, {}).get(kind, 1.0) for kind in defending)
