"""A Pokémon's turn to move: what may stop it, its PP, and what follows the move."""

from typing import Final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Move, Use
from engine.narration import say
from engine.pokemon import Pokemon
from engine.rules.boosts import boost_self
from engine.rules.damage import confusion_damage
from engine.rules.health import strike
from engine.rules.names import Cause, Field, Rare, Vol
from engine.rules.reactions import check_win, lull, settle_faints
from engine.rules.standing import foe_of, hideout, is_carried
from engine.rules.status import cure
from engine.rules.traits import Ability, Flag, Item, Mark
from engine.rules.using import (
    is_silenced,
    make_max_move,
    perform,
    say_silenced,
    set_breaker,
    spend_pp,
    start_use,
)
from engine.rules.volatiles import add_volatile, drop_volatiles, remove_volatile
from engine.terms import Boost, Category, Outcome, Status, Type, Winner

# The first moves that `ModernRules` makes.
STRUGGLE: Final = 1
RECHARGE: Final = 2
LOCKS: Final[i64] = Vol.RAMPAGE | Vol.TWO_TURN | Vol.RECHARGE | Vol.ROLLOUT | Vol.UPROAR | Vol.BIDE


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
    if user.volatiles & Vol.ENCORE and move.index != STRUGGLE and not marks & (Mark.MAXED | Mark.DANCED):
        move = battle.rules.moves[user.tag(Vol.ENCORE)]
    use = start_use(user, move, marks)
    use.priority = priority
    if marks & Mark.MAXED:
        make_max_move(use)
    outcome = _readiness(use)
    if outcome != Outcome.DONE:
        _abort(use)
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
    worked = perform(use, i64(0) if use.marks & Mark.CALLED else move.index)
    # A called or reflected move takes the place of the first.
    use = battle.use
    battle.last_success = use.move.index if worked else i64(0)
    _after_move(user, use)
    if worked and use.flags & Flag.DANCE and not use.marks & Mark.DANCED:
        _invite_dancer(foe_of(user), use.move)
    if free_of_lock:
        user.volatiles &= ~Vol.RAMPAGE
    if battle.faints:
        settle_faints(battle)
    check_win(battle, Winner.TIE)


def _readiness(use: Use) -> i64:
    """The checks run in Showdown's order; the first that fails ends them."""
    user = use.user
    user.clear_volatile(Rare.RAGE)
    if is_carried(user):
        user.volatiles &= ~(Vol.GLAIVE_RUSH | Vol.GRUDGE)
        user.moves_attempted -= 1
        return Outcome.STOPPED
    if user.volatiles:
        user.volatiles &= ~(Vol.GLAIVE_RUSH | Vol.GRUDGE)
        if user.volatiles & Vol.PREPARING and use.move.id == "chillyreception":
            say(user, Line.TELLS_JOKE)
        if user.volatiles & Vol.RECHARGE:
            say(user, Line.RECHARGES)
            user.volatiles &= ~(Vol.RECHARGE | Vol.TRUANT)
            return Outcome.STOPPED
    if (user.status == Status.SLEEP and _sleeps_on(use)) or (
        user.status == Status.FREEZE and _stays_frozen(use)
    ):
        return Outcome.FAILED
    if user.effective_ability.traits & Ability.TRUANT:
        if remove_volatile(user, Vol.TRUANT):
            say(user, Line.LOAFS)
            return Outcome.FAILED
        add_volatile(user, Vol.TRUANT, user)
    if user.volatiles & Vol.FLINCH:
        say(user, Line.FLINCHES)
        if user.effective_ability.traits & Ability.STEADFAST:
            boost_self(user, Boost.SPE)
        return Outcome.FAILED
    if _is_barred(use) or (user.volatiles & (Vol.CONFUSION | Vol.ATTRACT) and _is_distracted(user)):
        return Outcome.FAILED
    if user.status == Status.PARALYSIS and user.battle.chance.odds(1, 4):
        say(user, Line.PARALYSED)
        return Outcome.FAILED
    if _breaks_choice(use):
        say(user, Line.BREAKS_CHOICE)
        return Outcome.FAILED
    if user.volatiles & Vol.DESTINY_BOND and use.volatile != Vol.DESTINY_BOND:
        user.volatiles &= ~Vol.DESTINY_BOND
    return Outcome.DONE


def _sleeps_on(use: Use) -> bool:
    user = use.user
    user.status_count -= 2 if user.live_ability.traits & Ability.EARLY_BIRD else 1
    if user.status_count <= 0:
        cure(user)
        return False
    say(user, Line.ASLEEP)
    return not use.flags & Flag.SLEEP_USABLE


def _stays_frozen(use: Use) -> bool:
    user = use.user
    if use.flags & Flag.DEFROST and (use.move.id != "burnup" or user.has_type(Type.FIRE)):
        return False
    if user.battle.chance.odds(1, 5) and cure(user):
        return False
    say(user, Line.FROZEN)
    return True


def _is_barred(use: Use) -> bool:
    user, index = use.user, use.move.index
    volatiles = user.volatiles
    if volatiles & (Vol.DISABLE | Vol.TAUNT | Vol.HEAL_BLOCK | Vol.THROAT_CHOP):
        if volatiles & Vol.DISABLE and user.tag(Vol.DISABLE) == index:
            say(user, Line.DISABLED, index)
            return True
        if is_silenced(user, use.flags):
            say_silenced(use)
            return True
        if volatiles & Vol.TAUNT and use.category == Category.STATUS and use.move.id != "mefirst":
            say(user, Line.TAUNTED)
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
    chance = user.battle.chance
    if user.volatiles & Vol.CONFUSION:
        user.set_count(Vol.CONFUSION, user.count(Vol.CONFUSION) - 1)
        if user.count(Vol.CONFUSION) <= 0:
            drop_volatiles(user, Vol.CONFUSION)
        else:
            say(user, Line.CONFUSED)
            if chance.odds(33, 100):
                strike(user, confusion_damage(user), Cause.CONFUSION)
                say(user, Line.HURT_BY_CONFUSION)
                return True
    if user.volatiles & Vol.ATTRACT:
        say(user, Line.IN_LOVE)
        if chance.odds(1, 2):
            say(user, Line.LOVESTRUCK)
            return True
    return False


def _breaks_choice(use: Use) -> bool:
    user, index = use.user, use.move.index
    if user.volatiles & Vol.CHOICE_LOCK:
        if not user.item.traits & Item.CHOICE:
            user.volatiles &= ~Vol.CHOICE_LOCK
        elif user.live_item.traits & Item.CHOICE and not user.volatiles & Vol.DYNAMAX:
            if index != STRUGGLE and index != user.tag(Vol.CHOICE_LOCK):
                return True
    if user.effective_ability.traits & Ability.GORILLA and user.ability_state and not use.marks & Mark.MAXED:
        return index != STRUGGLE and index != user.ability_state
    return False


def _abort(use: Use) -> None:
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
    user.last_base_move = use.base.index
    return True


def _after_move(user: Pokemon, use: Use) -> None:
    use.move.after_move(use)
    if user.volatiles & (Vol.CHARGE | Vol.RAMPAGE):
        _discharge(user, use)
        if user.volatiles & Vol.RAMPAGE and user.turns(Vol.RAMPAGE) == 1:
            remove_volatile(user, Vol.RAMPAGE)
    lull(user.battle)


def _invite_dancer(dancer: Pokemon, move: Move) -> None:
    if dancer.live_ability.traits & Ability.DANCER and not hideout(dancer):
        if not settle_faints(dancer.battle) and dancer.in_play:
            say(dancer, Line.ABILITY_ACTS)
            act(dancer, move, Mark.DANCED | Mark.CALLED, move.priority)
