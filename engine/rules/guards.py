"""Protect and its kin, and the other things that stop a move before its accuracy is tried."""

from typing import Final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Target, Use
from engine.narration import say
from engine.pokemon import Pokemon
from engine.rules.names import Timer, Vol
from engine.rules.traits import Ability, Flag, Item, Mark, MoveTrait
from engine.terms import Category, Outcome

SIDE_GUARDS: Final[i64] = Timer.QUICK_GUARD | Timer.WIDE_GUARD | Timer.CRAFTY_SHIELD | Timer.MAT_BLOCK
_PASS_MAX_GUARD: Final = {
    *("confide", "curse", "decorate", "doomdesire", "feint", "futuresight", "gmaxoneblow", "gmaxrapidflow"),
    *("afteryou", "meanlook", "perishsong", "playnice", "roar", "roleplay", "tearfullook"),
}


def makes_contact(use: Use) -> bool:
    """For the purposes of whatever punishes it."""
    return use.flags & Flag.CONTACT != 0 and not use.user.live_item.traits & Item.PADS


def provokes(use: Use) -> bool:
    """As `makes_contact`, for an ability that shows itself even to Protective Pads."""
    if use.flags & Flag.CONTACT and use.user.live_item.traits & Item.PADS:
        say(use.user, Line.PADDED)
    return makes_contact(use)


def is_powder_proof(pokemon: Pokemon) -> bool:
    traits = pokemon.effective_ability.traits & Ability.POWDER_PROOF | pokemon.live_item.traits & Item.GOGGLES
    return traits != 0 or pokemon.type_mask & pokemon.battle.rules.powder_proof != 0


def meet_guards(use: Use) -> i64:
    """`Outcome.DONE` if none stops the move. Else `SKIPPED`, or `STOPPED` if that is a failure."""
    target = use.target
    timers, mechanics = target.side.timers, target.battle.rules.mechanics
    if timers & Timer.QUICK_GUARD and _is_quick(use) and _stops(use, True, Line.QUICK_GUARDED):
        return Outcome.SKIPPED if mechanics.quick_guard_sees_bonuses else Outcome.STOPPED
    if timers & Timer.WIDE_GUARD and use.aim == Target.SPREAD:
        if _stops(use, mechanics.wide_guard_stops_status, Line.WIDE_GUARDED):
            return Outcome.SKIPPED if mechanics.wide_guard_stops_status else Outcome.STOPPED
    if target.volatiles & Vol.PROTECT and _own_guard_stops(use):
        return Outcome.STOPPED if mechanics.guarded_moves_fail else Outcome.SKIPPED
    if timers & Timer.CRAFTY_SHIELD and use.category == Category.STATUS and use.aim != Target.FIELD:
        say(target, Line.CRAFTILY_SHIELDED)
        return Outcome.SKIPPED
    return (
        Outcome.SKIPPED if timers & Timer.MAT_BLOCK and _stops(use, False, Line.MAT_BLOCKED) else Outcome.DONE
    )


def _is_quick(use: Use) -> bool:
    return (
        use.priority if use.user.battle.rules.mechanics.quick_guard_sees_bonuses else use.move.priority
    ) > 0


def _own_guard_stops(use: Use) -> bool:
    target = use.target
    guard = target.battle.rules.moves[target.tag(Vol.PROTECT)]
    if guard.flags & Flag.MAX:
        if use.move.id in _PASS_MAX_GUARD:
            return False
        say(target, Line.MAX_GUARDED)
        _interrupt_rampage(use.user)
        return True
    if not _stops(use, not guard.traits & MoveTrait.LETS_STATUS_BY, Line.PROTECTED):
        return False
    guard.answer(target, use, 0)
    return True


def _stops(use: Use, status_too: bool, line: str) -> bool:
    if use.marks & Mark.DRILLS and use.flags & Flag.CONTACT:
        use.marks |= Mark.PIERCED
    elif use.flags & Flag.PROTECT and (status_too or use.category != Category.STATUS):
        say(use.target, line)
        _interrupt_rampage(use.user)
        return True
    if use.marks & (Mark.MAXED | Mark.Z_POWERED) and use.move.id not in ("gmaxoneblow", "gmaxrapidflow"):
        use.marks |= Mark.PIERCED
    return False


def _interrupt_rampage(user: Pokemon) -> None:
    if not user.volatiles & Vol.RAMPAGE:
        return
    if not user.battle.rules.mechanics.rampage_ends_with_move:
        if user.count(Vol.RAMPAGE) >= 2:
            user.set_turns(Vol.RAMPAGE, 2)
    elif user.turns(Vol.RAMPAGE) == 2:
        user.volatiles &= ~Vol.RAMPAGE


def break_guards(target: Pokemon) -> None:
    lifted: i64 = 0
    if (
        target.volatiles & Vol.PROTECT
        and not target.battle.rules.moves[target.tag(Vol.PROTECT)].flags & Flag.MAX
    ):
        lifted = Vol.PROTECT
    if lifted or target.side.timers & SIDE_GUARDS:
        say(target, Line.MOVE_ACTS if target.battle.use.move.id == "feint" else Line.GUARD_BROKEN)
        target.volatiles &= ~(
            lifted | Vol.STALL if target.battle.rules.mechanics.feint_resets_protect else lifted
        )
        target.side.timers &= ~SIDE_GUARDS
