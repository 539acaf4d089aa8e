"""Type immunity and effectiveness."""

from typing import Final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Use
from engine.narration import say
from engine.pokemon import Pokemon
from engine.rules.names import Field, Primal, Rare, Vol
from engine.rules.standing import floats, grounded, live_primal, pinned
from engine.rules.traits import Ability, Flag, Hook, Item, Mark
from engine.ruleset import IMMUNE
from engine.terms import Type

# In `ability_state` of Tera Shell: it holds for the rest of this move's hits.
_SHELL_UP: Final = 1


def doublings(pokemon: Pokemon, attacking: i64, defending: i64) -> i64:
    """Against one type, with immunity counted as neutral."""
    found = pokemon.battle.rules.chart[32 * attacking + defending]
    return i64(0) if found == IMMUNE else found


def type_reaches(attacking: i64, target: Pokemon) -> bool:
    ringed = target.live_item.traits & Item.RING_TARGET != 0
    if attacking == Type.GROUND:
        return pinned(target) or not floats(target) if ringed else grounded(target)
    types = target.live_types
    while types:
        if target.battle.rules.chart[32 * attacking + (types & 31)] == IMMUNE:
            return ringed or (target.rare_volatiles != 0 and _is_identified(attacking, target))
        types >>= 5
    return True


def _is_identified(attacking: i64, target: Pokemon) -> bool:
    if attacking == Type.PSYCHIC:
        return target.has(Rare.MIRACLE_EYE)
    return (attacking == Type.NORMAL or attacking == Type.FIGHTING) and target.has(Rare.FORESIGHT)


def reaches(use: Use) -> bool:
    if use.flags & Flag.IGNORE_IMMUNITY:
        return True
    if use.marks & Mark.SCRAPPY and (use.type == Type.NORMAL or use.type == Type.FIGHTING):
        return True
    return type_reaches(use.type, use.target)


def hits_substitute(use: Use) -> bool:
    if not use.target.volatiles & Vol.SUBSTITUTE or use.target is use.user:
        return False
    if use.marks & Mark.INFILTRATES and use.user.battle.rules.mechanics.infiltrator_passes_substitute:
        return False
    return not use.flags & Flag.BYPASS_SUBSTITUTE


def is_shielded(use: Use) -> bool:
    target = use.target
    return (
        target.hooks & Hook.DEFENSE != 0
        and target.effective_ability.shields(target, use)
        and not hits_substitute(use)
    )


def plain_effectiveness(attacking: i64, target: Pokemon) -> i64:
    total: i64 = 0
    types = target.live_types
    while types:
        total += doublings(target, attacking, types & 31)
        types >>= 5
    return total


def effectiveness(use: Use) -> i64:
    """The number of doublings; negative for halvings."""
    target = use.target
    total: i64 = 0
    if use.type == Type.STELLAR and target.tera:
        total = 1
    elif use.marks & Mark.DISGUISED:
        total = 0
    elif not is_shielded(use) and not (target.live_item.traits & Item.IRON_BALL and _is_weighed_down(use)):
        types = target.live_types
        while types:
            total += use.move.effectiveness(use, types & 31, doublings(target, use.type, types & 31))
            types >>= 5
        if target.battle.primal == Primal.WINDS:
            total -= _calmed_by_winds(use)
        if target.volatiles & Vol.TAR_SHOT and use.type == Type.FIRE:
            total += 1
    if target.effective_ability.traits & Ability.TERA_SHELL and target.species.id == "terapagosterastal":
        return _through_shell(use, total)
    return total


def _calmed_by_winds(use: Use) -> i64:
    """The doublings against the Flying type that Delta Stream takes away."""
    target = use.target
    weakness = use.move.effectiveness(use, Type.FLYING, doublings(target, use.type, Type.FLYING))
    if weakness <= 0 or not target.has_type(Type.FLYING) or not live_primal(target.battle):
        return 0
    say(target, Line.WINDS_CALM_HIT)
    return weakness


def _is_weighed_down(use: Use) -> bool:
    target = use.target
    if target.volatiles & (Vol.INGRAIN | Vol.SMACK_DOWN) or target.battle.field & Field.GRAVITY:
        return False
    return (
        use.type == Type.GROUND
        and target.has_type(Type.FLYING)
        and target.battle.rules.mechanics.iron_ball_evens_ground
    )


def _through_shell(use: Use, total: i64) -> i64:
    target = use.target
    if use.hit == 1:
        target.ability_state = 0
    if total >= 0 and target.hp == target.max_hp and use.type != Type.TYPELESS:
        if target.ability_state != _SHELL_UP:
            say(target, Line.ABILITY_ACTS)
        target.ability_state = _SHELL_UP
    return i64(-1) if target.ability_state == _SHELL_UP else total
