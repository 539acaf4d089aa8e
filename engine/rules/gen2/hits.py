"""One hit in gen 2, where a substitute stops only some status moves and secondary effects are out of 256."""

from typing import Final

from mypy_extensions import i64

from engine.lines import Line, OldLine
from engine.move import Secondary, Use
from engine.narration import explain, say
from engine.rules.boosts import boost
from engine.rules.damage import hit_damage
from engine.rules.health import hurt, refuse, strike
from engine.rules.hits import ON_SUBSTITUTE, apply_secondary, drain, primary_effects
from engine.rules.names import Cause, Vol
from engine.rules.switching import drag_in
from engine.rules.traits import Flag, Mark
from engine.rules.volatiles import add_volatile, drop_volatiles
from engine.terms import Category, Outcome, Status

_BLOCKED: Final = ("leechseed", "lockon", "mindreader", "nightmare", "painsplit", "sketch")
_KINGS_ROCK: Final = Secondary(12, 0, Vol.FLINCH, 0, 0)


def hit_once(use: Use) -> i64:
    user, target, move = use.user, use.target, use.move
    if not move.try_hit(use):
        explain(target, Line.FAILS_ON)
        return Outcome.FAILED
    if target.volatiles & Vol.SUBSTITUTE:
        if move.volatile & (Vol.PROTECT | Vol.ENDURE) and move.volatile > 0:
            return refuse(user, Line.FAILS_ON)
        if target is not user and use.category != Category.STATUS:
            return _hit_substitute(use)
        if target is not user and _is_blocked(use):
            return refuse(target, OldLine.SUBSTITUTE_BLOCKS)
    result = hit_damage(use) if use.category != Category.STATUS else i64(Outcome.NOTHING)
    if result == Outcome.FAILED:
        return refuse(target, Line.FAILS_ON)
    if result >= 0:
        result = strike(target, result, Cause.MOVE)
        say(target, Line.HURT)
        if result and move.drain:
            drain(use, result)
    if primary_effects(use, result) != Outcome.DONE and result < 0:
        if not use.flags & Flag.SELF_SWITCH:
            # A status that does not take speaks for itself, or through the user.
            if not use.status:
                explain(target, Line.FAILS_ON)
            return Outcome.FAILED
        say(user, Line.FAILS)
    _affect_user(use)
    if target.hp and (not use.flags & Flag.MULTI_HIT or use.hit == use.hits):
        _try_secondaries(use)
    if use.flags & Flag.FORCE_SWITCH and target.hp and user.hp and target.side.bench():
        target.side.dragged = True
        drag_in(target.side)
    return max(result, Outcome.DONE)


def _is_blocked(use: Use) -> bool:
    if use.move.id == "swagger":
        use.volatile = 0
        return False
    return use.status | use.boosts != 0 or use.volatile == Vol.CONFUSION or use.move.id in _BLOCKED


def _hit_substitute(use: Use) -> i64:
    user, target = use.user, use.target
    if use.move.drain:
        return refuse(user, OldLine.MISSES_QUIETLY)
    damage = hit_damage(use)
    if damage <= 0:
        return refuse(user, Line.NONE)
    left = target.count(Vol.SUBSTITUTE)
    target.set_count(Vol.SUBSTITUTE, left - damage)
    if damage >= left:
        drop_volatiles(target, Vol.SUBSTITUTE)
    else:
        say(target, Line.SUBSTITUTE_HIT)
    if use.move.recoil:
        hurt(user, 1, Line.HURT_BY_RECOIL + OldLine.OF_FOE)
    _affect_user(use)
    return ON_SUBSTITUTE


def _affect_user(use: Use) -> None:
    user, move = use.user, use.move
    if use.self_boosts:
        boost(user, use.self_boosts, user, Cause.MOVE)
    if move.self_volatile:
        add_volatile(user, move.self_volatile, user, Cause.MOVE)
    move.on_self(use)


def _try_secondaries(use: Use) -> None:
    target = use.target
    for secondary in use.move.secondaries:
        elemental = secondary.status == Status.BURN or secondary.status == Status.FREEZE
        inert = target.status == Status.SLEEP or target.status == Status.FREEZE
        if not (elemental and target.has_type(use.type)) and not (secondary.volatile == Vol.FLINCH and inert):
            _try_secondary(use, secondary)
    if use.marks & Mark.EXTRA_FLINCH:
        _try_secondary(use, _KINGS_ROCK)


def _try_secondary(use: Use, secondary: Secondary) -> None:
    if use.user.battle.chance.odds(secondary.chance * 255 // 100, 256):
        apply_secondary(use, secondary, True)


def can_burn(use: Use) -> bool:
    """Such a move thaws its target. Tri Attack's note is the status that it has drawn."""
    secondaries = use.move.secondaries
    if use.move.id == "triattack":
        return use.note == Status.BURN
    return len(secondaries) > 0 and secondaries[0].status == Status.BURN
