"""A Pokémon's turn to move in gen 2, after which it suffers its poison, its seeds and the like."""

from typing import Final

from mypy_extensions import i64

from engine.lines import Line, OldLine
from engine.move import Move, Target, Use
from engine.narration import say
from engine.pokemon import Pokemon
from engine.rules.acting import (
    LOCKS,
    STRUGGLE,
    abort,
    gives_in_to_confusion,
    is_barred,
    is_lovestruck,
    is_numb,
    locked_move,
    sleeps_on,
)
from engine.rules.gen2.damage import self_hit_damage
from engine.rules.health import heal, hurt, hurt_part, lose_hp
from engine.rules.names import Rare, Vol
from engine.rules.standing import foe_of
from engine.rules.traits import Flag, Mark
from engine.rules.using import perform, spend_pp, start_use
from engine.terms import Status

# After one of these a Pokémon has no last move.
_FORGOTTEN: Final = frozenset({"metronome", "mimic", "mirrormove", "sketch", "sleeptalk", "transform"})


def act(user: Pokemon, move: Move, marks: i64) -> None:
    battle = user.battle
    if user.volatiles & Vol.ENCORE and move.index != STRUGGLE and not marks & Mark.PURSUING:
        move = battle.rules.moves[user.tag(Vol.ENCORE)]
    use = start_use(user, move, marks)
    if not _is_ready(use) or (user.volatiles & Vol.BIDE and _unleashes(use)):
        abort(use)
        user.volatiles &= ~Vol.RAMPAGE
        battle.moving = False
        _suffer(user, move)
    elif user.volatiles & Vol.BIDE or not _pay(use):
        battle.moving = False
    else:
        perform(use, 0)
        move.after_move(use)
        if not move.flags & Flag.SELF_SWITCH and foe_of(user).hp:
            _suffer(user, move)


def _is_ready(use: Use) -> bool:
    user = use.user
    user.clear_volatile(Rare.RAGE)
    if user.volatiles & Vol.RECHARGE:
        say(user, Line.RECHARGES)
        user.volatiles &= ~Vol.RECHARGE
        return False
    if user.status == Status.SLEEP and sleeps_on(use):
        return False
    if user.status == Status.FREEZE and not use.flags & Flag.DEFROST:
        say(user, Line.FROZEN)
        return False
    if user.volatiles & Vol.FLINCH:
        say(user, Line.FLINCHES)
        return False
    if is_barred(use):
        return False
    if gives_in_to_confusion(user):
        lose_hp(user, self_hit_damage(use), Line.HURT_BY_CONFUSION)
        return False
    if (user.status == Status.PARALYSIS and is_numb(user)) or is_lovestruck(user):
        return False
    if use.volatile != Vol.DESTINY_BOND:
        user.volatiles &= ~Vol.DESTINY_BOND
    return True


def _unleashes(use: Use) -> bool:
    """Carry on with Bide. Whether this was its last turn."""
    user = use.user
    is_last = user.turns(Vol.BIDE) == 1
    user.battle.rules.moves[user.tag(Vol.BIDE)].carry_on(use)
    return is_last


def _pay(use: Use) -> bool:
    user, move = use.user, use.move
    is_locked = user.volatiles & LOCKS != 0 and locked_move(user) != 0
    if not is_locked and not spend_pp(user, move.index, 1) and move.index != STRUGGLE:
        say(user, Line.OUT_OF_PP)
        return False
    user.last_move = user.last_base_move = i64(0) if move.id in _FORGOTTEN else move.index
    return True


def suffer_status(pokemon: Pokemon, line: str) -> None:
    """Once there is a toxic counter, it serves burns and plain poison too."""
    if pokemon.status != Status.BURN and pokemon.status < Status.POISON:
        return
    amount = pokemon.max_hp >> 3
    if pokemon.has(Rare.TOXIC_COUNTER):
        pokemon.set_count(Rare.TOXIC_COUNTER, pokemon.count(Rare.TOXIC_COUNTER) + 1)
        amount = max(pokemon.max_hp >> 4, 1) * pokemon.count(Rare.TOXIC_COUNTER)
    hurt(pokemon, amount, Line.HURT_BY_STATUS if pokemon.status == Status.TOXIC else line)


def _suffer(pokemon: Pokemon, move: Move) -> None:
    # Showdown puts all of this down to the target of the move.
    origin = OldLine.OF_FOE if move.target <= Target.SPREAD or move.target == Target.FOE_SIDE else Line.NONE
    suffer_status(pokemon, Line.HURT_BY_STATUS + origin)
    foe = foe_of(pokemon)
    if pokemon.volatiles & Vol.LEECH_SEED and foe.hp:
        drained = hurt_part(pokemon, 8, Line.HURT_BY_SEEDS)
        if drained:
            heal(foe, drained, Line.HEALED_SILENTLY)
    if pokemon.has(Rare.NIGHTMARE):
        hurt_part(pokemon, 4, Line.HURT_BY_NIGHTMARE + origin)
    if pokemon.volatiles & Vol.CURSE:
        hurt_part(pokemon, 4, Line.HURT_BY_CURSE + origin)
