"""One Pokémon's go: what may stop it, its move, and the damage that it takes afterwards."""

from mypy_extensions import i64

from engine.gen1.damage import confusion_damage
from engine.gen1.health import add_pp, heal, hurt, hurt_itself, sixteenth
from engine.gen1.hit import attempt, build_rage, strike
from engine.gen1.moves import GLITCH_MOVE
from engine.gen1.names import SUBSTITUTE_BROKE, Flag, Index, Vol
from engine.lines import Gen1Line, Line
from engine.move import Move, Target, Use
from engine.narration import Event, report, say
from engine.pokemon import Pokemon
from engine.terms import Status


def act(user: Pokemon) -> None:
    """Use the move that its side last selected, which another Pokémon may have selected turns ago."""
    selected = user.side.chosen_move
    if selected == Index.CANNOT_MOVE:
        _suffer(user, user.side.foe.active)
        return
    move = GLITCH_MOVE if selected == Index.NONE else user.battle.rules.moves[selected]
    target = _target_of(user, move)
    target.past &= ~SUBSTITUTE_BROKE
    if (user.status or user.volatiles) and not _can_move(user, target):
        _suffer(user, target)
        return
    # A move that charges costs its PP on the second turn.
    repeated = user.volatiles & Vol.MOVE_FIXED != 0
    free = repeated or move.flags & Flag.CHARGES != 0
    if selected != Index.STRUGGLE and (not free or user.volatiles & Vol.CHARGING):
        add_pp(user, -1)
    _use(user, move, move.index if repeated else i64(Index.NONE))


def _target_of(user: Pokemon, move: Move) -> Pokemon:
    return user if move.target == Target.SELF else user.side.foe.active


def _can_move(user: Pokemon, target: Pokemon) -> bool:
    if user.status == Status.FREEZE or user.status == Status.SLEEP:
        if user.status == Status.FREEZE:
            say(user, Line.FROZEN)
        else:
            user.status_count -= 1
            if user.status_count > 0:
                say(user, Line.ASLEEP)
        user.last_move = Index.NONE
        return False
    if user.volatiles & (Vol.TRAPPED | Vol.FLINCH):
        say(user, Line.HELD if user.volatiles & Vol.TRAPPED else Line.FLINCHES)
        return False
    if user.volatiles & Vol.RECHARGE:
        say(user, Line.RECHARGES)
        user.volatiles &= ~Vol.RECHARGE
        return False
    if user.volatiles & Vol.DISABLE and _is_disabled(user):
        say(user, Line.DISABLED, user.tag(Vol.DISABLE))
        user.volatiles &= ~Vol.CHARGING
        return False
    if user.volatiles & Vol.CONFUSION and _hits_itself(user):
        user.volatiles &= ~(Vol.BIDE | Vol.CHARGING | Vol.TRAPPING | Vol.THRASHING | Vol.INVULNERABLE)
        return False
    if user.status == Status.PARALYSIS and user.battle.chance.odds(63, 256):
        say(user, Line.PARALYSED)
        # In the middle of Fly or Dig, it stays out of reach.
        user.volatiles &= ~(Vol.BIDE | Vol.CHARGING | Vol.TRAPPING | Vol.THRASHING)
        return False
    if user.volatiles & Vol.BIDE:
        _bide(user)
        return False
    if not target.volatiles & Vol.TRAPPED:
        # Whoever it held has switched out.
        user.volatiles &= ~Vol.TRAPPING
    return True


def _runs_out(pokemon: Pokemon, volatile: i64, line: str) -> bool:
    left = pokemon.count(volatile) - 1
    pokemon.set_count(volatile, left)
    if left <= 0:
        pokemon.volatiles &= ~volatile
        say(pokemon, line)
    return left <= 0


def _is_disabled(user: Pokemon) -> bool:
    if _runs_out(user, Vol.DISABLE, Gen1Line.DISABLE_ENDS):
        user.volatiles &= ~Vol.DISABLED_SLOT
        return False
    return user.tag(Vol.DISABLE) == (i64(Index.BIDE) if user.volatiles & Vol.BIDE else user.side.chosen_move)


def _hits_itself(user: Pokemon) -> bool:
    if _runs_out(user, Vol.CONFUSION, Gen1Line.CONFUSION_ENDS):
        return False
    say(user, Line.CONFUSED)
    if user.battle.chance.odds(128, 256):
        return False
    hurt_itself(user, confusion_damage(user), Line.HURT_BY_CONFUSION)
    return True


def _bide(user: Pokemon) -> None:
    battle = user.battle
    stored = user.tag(Vol.BIDE) + battle.last_damage
    user.set_tag(Vol.BIDE, stored)
    if not _runs_out(user, Vol.BIDE, Gen1Line.BIDE_ENDS):
        say(user, Gen1Line.BIDES)
    elif not stored:
        say(user, Line.FAILS_ON)
    else:
        strike(user, user.side.foe.active, battle.rules.moves[Index.BIDE], 2 * stored)


def _use(user: Pokemon, move: Move, origin: i64) -> None:
    """`origin` is the index of the move that called it or that it repeats."""
    battle = user.battle
    target = _target_of(user, move)
    use = battle.use
    use.move = move
    use.user = user
    use.target = target
    user.side.announced_move = move.index
    battle.last_move = move.index
    if battle.narrated:
        report(user, Event.GEN1_MOVE, origin)
    if move.flags & Flag.CHARGES and not user.volatiles & Vol.CHARGING:
        user.put_volatile(Vol.CHARGING, 0, 0, move.index)
        say(user, Line.CHARGES)
        say(user, Line.STAYS_STILL)
        if move.flags & Flag.VANISHES:
            user.put_volatile(Vol.INVULNERABLE, 0, 0, 0)
    else:
        user.last_move = move.index
        if not move.flags & Flag.KEEPS_LAST_DAMAGE:
            battle.last_damage = 0
        if not move.flags & Flag.CALLS:
            _unleash(use)
        elif _call(user, move.on_hit(use), move.index):
            return
    if user.volatiles:
        _review_locks(user, target)
    # A knock-out spares the user its burn, poison and Leech Seed.
    if target.hp:
        _suffer(user, target)


def _call(user: Pokemon, index: i64, caller: i64) -> bool:
    if index == Index.NONE:
        say(user, Line.FAILS_ON)
        return False
    side = user.side
    side.chosen_move = index
    side.shown_move = index
    move = user.battle.rules.moves[index]
    if move.flags & Flag.CHARGES:
        add_pp(user, 1)
    if user.transformed and user.own_moves >> 12 * side.chosen_slot:
        # The refund that the game makes for a called move lands on the move that Transform covers.
        shift = 8 * side.chosen_slot
        covered = user.covered_pp >> shift & 255
        user.covered_pp += ((covered + 1 & 63) - covered) << shift
    _use(user, move, caller)
    return True


def _unleash(use: Use) -> None:
    move = use.move
    if move.flags & Flag.CHARGES:
        use.user.volatiles &= ~(Vol.CHARGING | Vol.INVULNERABLE)
    if move.self_volatile == Vol.TRAPPING:
        use.target.volatiles &= ~Vol.RECHARGE
    reached = attempt(use)
    if move.flags & Flag.ENRAGES:
        build_rage(use.target)
    if not reached:
        move.on_fail(use)


def _review_locks(user: Pokemon, target: Pokemon) -> None:
    if user.volatiles & Vol.THRASHING and user.count(Vol.THRASHING) <= 0:
        user.volatiles &= ~Vol.THRASHING
    if not target.hp:
        user.volatiles &= ~(Vol.RECHARGE | Vol.TRAPPING)
    elif user.volatiles & Vol.TRAPPING:
        if user.turns(Vol.TRAPPING) > 1:
            target.put_volatile(Vol.TRAPPED, 2, 0, 0)
        elif not user.volatiles & Vol.LONGEST_TRAP:
            _hide_end_of_trap(user)
            _hide_end_of_trap(target)
    if user.volatiles & Vol.RECHARGE:
        say(user, Gen1Line.MUST_RECHARGE)


def _hide_end_of_trap(pokemon: Pokemon) -> None:
    if not pokemon.volatiles & Vol.TRAP_JUST_ENDED:
        pokemon.put_volatile(Vol.TRAP_JUST_ENDED, 2, 0, 0)


def _toxic_factor(pokemon: Pokemon) -> i64:
    """Toxic's counter outlasts Rest, and then grows with any burn, poison or Leech Seed."""
    if not pokemon.volatiles & Vol.TOXIC_COUNTER:
        return 1
    factor = pokemon.count(Vol.TOXIC_COUNTER) + 1
    pokemon.set_count(Vol.TOXIC_COUNTER, factor)
    return factor


def is_ailing(pokemon: Pokemon) -> bool:
    return pokemon.status == Status.BURN or pokemon.status >= Status.POISON


def _suffer(user: Pokemon, target: Pokemon) -> None:
    if is_ailing(user):
        unblamed = target is user or user.status == Status.TOXIC
        hurt(
            user,
            sixteenth(user) * _toxic_factor(user),
            Line.HURT_BY_STATUS if unblamed else Gen1Line.HURT_BY_STATUS,
        )
    elif user.status == Status.SLEEP and user.status_count <= 0:
        say(user, Line.CURED)
        user.status = Status.NONE
    if user.volatiles & Vol.LEECH_SEED:
        foe = user.side.foe.active
        if foe.hp:
            drained = sixteenth(user) * _toxic_factor(user)
            hurt(user, drained, Line.HURT_BY_SEEDS)
            heal(foe, drained, Line.HEALED_SILENTLY)
