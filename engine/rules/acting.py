"""A Pokémon's turn to move: what may stop it, its PP, and what follows the move."""

from typing import Final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Move, Use
from engine.narration import say
from engine.pokemon import Pokemon
from engine.rules.boosts import boost_self
from engine.rules.formes import break_illusion
from engine.rules.health import strike
from engine.rules.names import Cause, Field, Rare, Vol
from engine.rules.reactions import check_win, lull, settle_faints
from engine.rules.standing import foe_of, hideout, is_carried
from engine.rules.status import cure
from engine.rules.traits import Ability, Flag, Hook, Item, Mark, MoveTrait
from engine.rules.using import (
    is_silenced,
    make_max_move,
    perform,
    say_silenced,
    set_breaker,
    spend_pp,
    start_use,
)
from engine.rules.volatiles import drop_volatiles, remove_volatile
from engine.rules.z_moves import make_z_move
from engine.terms import Boost, Category, Outcome, Power, Status, Type, Winner

# The first moves that `ModernRules` makes.
STRUGGLE: Final = 1
RECHARGE: Final = 2
LOCKS: Final[i64] = Vol.RAMPAGE | Vol.TWO_TURN | Vol.RECHARGE | Vol.ROLLOUT | Vol.UPROAR | Vol.BIDE
_NOT_ENCORED: Final[i64] = Mark.MAXED | Mark.DANCED | Mark.Z_POWERED


def locked_move(pokemon: Pokemon) -> i64:
    """The index of the move that it must use, or 0."""
    locks = pokemon.volatiles & LOCKS
    if pokemon.volatiles & Vol.DYNAMAX:
        locks &= ~Vol.RAMPAGE
    if locks & Vol.RECHARGE and not locks & Vol.TWO_TURN:
        return RECHARGE
    return pokemon.tag(locks & -locks) if locks else i64(0)


def act(user: Pokemon, move: Move, marks: i64, priority: i64) -> None:
    battle = user.battle
    user.moves_attempted += 1
    if user.volatiles & Vol.ENCORE and move.index != STRUGGLE and not marks & _NOT_ENCORED:
        move = battle.rules.moves[user.tag(Vol.ENCORE)]
    use = start_use(user, move, marks)
    use.priority = priority
    if marks & Mark.MAXED:
        make_max_move(use)
    elif marks & Mark.Z_POWERED:
        make_z_move(use)
    outcome = _readiness(use)
    if outcome != Outcome.DONE:
        abort(use)
    elif user.volatiles & Vol.BIDE:
        battle.rules.moves[user.tag(Vol.BIDE)].carry_on(use)
        outcome = Outcome.FAILED
    elif _lost_focus(use) or not _pay(use):
        outcome = Outcome.FAILED
    if outcome != Outcome.DONE:
        user.move_outcome = outcome
        battle.moving = False
        set_breaker(battle, -1)
        return
    free_of_lock = marks & Mark.DANCED != 0 and not user.volatiles & Vol.RAMPAGE
    if marks & Mark.Z_POWERED:
        break_illusion(user)
        say(user, Line.Z_POWER)
        user.side.powers_spent |= Power.Z_MOVE
    worked = perform(use, i64(0) if use.marks & Mark.CALLED else move.index)
    # A called or reflected move takes the place of the first.
    chosen, use = use, battle.use
    battle.last_success = use.move.index if worked else i64(0)
    _after_move(user, use)
    if worked and use.flags & Flag.DANCE and not use.marks & Mark.DANCED:
        _invite_dancer(foe_of(user), use.move)
    if free_of_lock:
        user.volatiles &= ~Vol.RAMPAGE
    if battle.faints:
        settle_faints(battle)
    check_win(battle, Winner.TIE)
    if use is not chosen and battle.rules.mechanics.last_move_is_the_caller:
        battle.use = chosen


def _readiness(use: Use) -> i64:
    """The checks run in Showdown's order; the first that fails ends them."""
    user = use.user
    user.clear_volatile(Rare.RAGE)
    if is_carried(user):
        user.volatiles &= ~(Vol.GLAIVE_RUSH | Vol.GRUDGE)
        user.moves_attempted -= 1
        return Outcome.STOPPED
    if user.hooks & Hook.ATTEMPT:
        user.effective_ability.on_attempt(user, use)
    if user.volatiles:
        user.volatiles &= ~(Vol.GLAIVE_RUSH | Vol.GRUDGE)
        if user.volatiles & Vol.PREPARING and use.move.id == "chillyreception":
            say(user, Line.TELLS_JOKE)
        if user.volatiles & Vol.RECHARGE:
            say(user, Line.RECHARGES)
            user.volatiles &= ~(Vol.RECHARGE | Vol.TRUANT)
            return Outcome.STOPPED
    if (user.status == Status.SLEEP and sleeps_on(use)) or (
        user.status == Status.FREEZE and user.battle.rules.stays_frozen(use)
    ):
        return Outcome.FAILED
    if user.effective_ability.traits & Ability.TRUANT and user.effective_ability.loafs(user):
        say(user, Line.LOAFS)
        return Outcome.FAILED
    if user.volatiles & Vol.FLINCH:
        say(user, Line.FLINCHES)
        if user.effective_ability.traits & Ability.STEADFAST:
            boost_self(user, Boost.SPE)
        return Outcome.FAILED
    if (_may_be_barred(user) and is_barred(use)) or (
        user.volatiles & (Vol.CONFUSION | Vol.ATTRACT) and _is_distracted(user)
    ):
        return Outcome.FAILED
    if user.status == Status.PARALYSIS and is_numb(user):
        return Outcome.FAILED
    if user.volatiles & Vol.TAUNT and _is_taunted(use):
        return Outcome.FAILED
    if _breaks_choice(use):
        say(user, Line.BREAKS_CHOICE)
        return Outcome.FAILED
    if user.volatiles & Vol.DESTINY_BOND and use.volatile != Vol.DESTINY_BOND:
        user.volatiles &= ~Vol.DESTINY_BOND
    return Outcome.DONE


def sleeps_on(use: Use) -> bool:
    user = use.user
    passed: i64 = 2 if user.live_ability.traits & Ability.EARLY_BIRD else 1
    user.status_count -= passed
    if user.status_count <= 0:
        cure(user)
        return False
    say(user, Line.ASLEEP)
    moves, mechanics = use.flags & Flag.SLEEP_USABLE != 0, user.battle.rules.mechanics
    if mechanics.sleep_restarts_on_entry:
        user.sleep_refund += passed
    elif mechanics.sleep_talk_is_refunded:
        user.sleep_refund = user.sleep_refund + 1 if moves else i64(0)
    return not moves


def is_numb(user: Pokemon) -> bool:
    wins, total = user.battle.rules.mechanics.full_paralysis_odds
    if user.live_ability.traits & Ability.NEVER_NUMB or not user.battle.chance.odds(wins, total):
        return False
    say(user, Line.PARALYSED)
    return True


def _is_taunted(use: Use) -> bool:
    if use.category != Category.STATUS or use.move.traits & MoveTrait.UNTAUNTED or use.marks & Mark.Z_POWERED:
        return False
    say(use.user, Line.TAUNTED)
    return True


def stays_frozen(use: Use) -> bool:
    user = use.user
    if thaws_itself(use) or (user.battle.chance.odds(1, 5) and cure(user)):
        return False
    say(user, Line.FROZEN)
    return True


def thaws_itself(use: Use) -> bool:
    return use.flags & Flag.DEFROST != 0 and (use.move.id != "burnup" or use.user.has_type(Type.FIRE))


def _may_be_barred(user: Pokemon) -> bool:
    own = user.volatiles & (Vol.DISABLE | Vol.TAUNT | Vol.HEAL_BLOCK | Vol.THROAT_CHOP)
    return own | user.battle.field & Field.GRAVITY | user.side.foe.active.volatiles & Vol.IMPRISON != 0


def is_barred(use: Use) -> bool:
    user, index = use.user, use.move.index
    if use.marks & Mark.Z_POWERED:
        return False
    volatiles = user.volatiles
    if volatiles & (Vol.DISABLE | Vol.TAUNT | Vol.HEAL_BLOCK | Vol.THROAT_CHOP):
        if volatiles & Vol.DISABLE and user.tag(Vol.DISABLE) == index:
            say(user, Line.DISABLED, index)
            return True
        if is_silenced(user, use.flags):
            say_silenced(use)
            return True
        if (
            volatiles & Vol.TAUNT
            and not user.battle.rules.mechanics.taunt_is_checked_last
            and _is_taunted(use)
        ):
            return True
    if user.battle.field & Field.GRAVITY and use.flags & Flag.GRAVITY:
        say(user, Line.WEIGHED_DOWN)
        return True
    foe = user.side.foe.active
    if foe.volatiles & Vol.IMPRISON and index != STRUGGLE and foe.slot_of(index) >= 0:
        say(user, Line.IMPRISONED)
        return True
    return False


def _is_distracted(user: Pokemon) -> bool:
    if gives_in_to_confusion(user):
        strike(user, user.battle.rules.confusion_damage(user), Cause.CONFUSION)
        say(user, Line.HURT_BY_CONFUSION)
        return True
    return is_lovestruck(user)


def gives_in_to_confusion(user: Pokemon) -> bool:
    if not user.volatiles & Vol.CONFUSION:
        return False
    user.set_count(Vol.CONFUSION, user.count(Vol.CONFUSION) - 1)
    if user.count(Vol.CONFUSION) <= 0:
        drop_volatiles(user, Vol.CONFUSION)
        return False
    say(user, Line.CONFUSED)
    battle = user.battle
    if battle.rules.mechanics.confusion_hurts_half_the_time:
        return not battle.chance.odds(1, 2)
    return battle.chance.odds(33, 100)


def is_lovestruck(user: Pokemon) -> bool:
    if not user.volatiles & Vol.ATTRACT:
        return False
    say(user, Line.IN_LOVE)
    lovestruck = user.battle.chance.odds(1, 2)
    if lovestruck:
        say(user, Line.LOVESTRUCK)
    return lovestruck


def _breaks_choice(use: Use) -> bool:
    user, index = use.user, use.move.index
    if user.volatiles & Vol.CHOICE_LOCK and user.battle.rules.mechanics.choice_lock_stops_moves:
        if not user.item.traits & Item.CHOICE:
            user.volatiles &= ~Vol.CHOICE_LOCK
        elif user.live_item.traits & Item.CHOICE and not user.volatiles & Vol.DYNAMAX:
            if index != STRUGGLE and index != user.tag(Vol.CHOICE_LOCK):
                return True
    if (
        user.effective_ability.traits & Ability.GORILLA
        and user.ability_state
        and not use.marks & (Mark.MAXED | Mark.Z_POWERED)
    ):
        return index != STRUGGLE and index != user.ability_state
    return False


def abort(use: Use) -> None:
    user = use.user
    if user.volatiles and user.hp:
        _discharge(user, use)
        user.volatiles &= ~Vol.DESTINY_BOND
        remove_volatile(user, Vol.TWO_TURN)
        remove_volatile(user, Vol.BIDE)


def _discharge(user: Pokemon, use: Use) -> None:
    if user.volatiles & Vol.CHARGE and use.move.volatile != Vol.CHARGE:
        if use.type == Type.ELECTRIC or not user.battle.rules.mechanics.charge_lasts_until_used:
            remove_volatile(user, Vol.CHARGE)


def _lost_focus(use: Use) -> bool:
    user = use.user
    if user.volatiles & Vol.PREPARING and user.count(Vol.PREPARING) and use.move.id == "focuspunch":
        if not use.move.traits & MoveTrait.PREPARES:
            # Up to gen 4 the move itself fails, once it has been paid for.
            return False
        say(user, Line.LOSES_FOCUS)
        return True
    return False


def _pay(use: Use) -> bool:
    user = use.user
    if use.marks & Mark.DANCED:
        return True
    if user.volatiles & LOCKS and locked_move(user):
        use.marks |= Mark.CALLED
    elif not spend_pp(user, use.base.index, 1) and use.move.index != STRUGGLE:
        say(user, Line.OUT_OF_PP)
        return False
    user.last_move = use.move.index
    # To Encore, Spite and their like, a Z-Move is none of its moves.
    user.last_base_move = i64(0) if use.marks & Mark.Z_POWERED else use.base.index
    return True


def _after_move(user: Pokemon, use: Use) -> None:
    use.move.after_move(use)
    if user.volatiles & (Vol.CHARGE | Vol.RAMPAGE):
        _discharge(user, use)
        if user.volatiles & Vol.RAMPAGE and user.turns(Vol.RAMPAGE) == 1:
            if user.battle.rules.mechanics.rampage_ends_with_move:
                remove_volatile(user, Vol.RAMPAGE)
    if user.hooks & Hook.AFTER_MOVE:
        user.live_item.after_move(user)
    lull(user.battle)


def _invite_dancer(dancer: Pokemon, move: Move) -> None:
    if dancer.live_ability.traits & Ability.DANCER and not hideout(dancer):
        if not settle_faints(dancer.battle) and dancer.in_play:
            say(dancer, Line.ABILITY_ACTS)
            act(dancer, move, Mark.DANCED | Mark.CALLED, move.priority)
