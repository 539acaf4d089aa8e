"""A move meets its target: accuracy, substitutes, damage and effects."""

from mypy_extensions import i64

from engine.gen1.damage import clamp_to_byte, holds_harmlessly, is_immune, random_damage
from engine.gen1.health import confuse, heal, hurt, hurt_substitute, inflict, share
from engine.gen1.moves import GLITCH_MOVE, OneHitKnockOut
from engine.gen1.names import SUBSTITUTE_BROKE, Flag, Index, Vol
from engine.gen1.stats import apply_status_drop, at_stage, change_stages
from engine.lines import Gen1Line, Line
from engine.move import Move, Secondary, Target, Use
from engine.narration import Event, report, say
from engine.pokemon import Pokemon
from engine.terms import Boost, Category, Stat, Status


def two_to_five(user: Pokemon) -> i64:
    """Two and three have three chances in eight each."""
    draw = user.battle.chance.below(8)
    return i64(2) if draw < 3 else i64(3) if draw < 6 else draw - 2


def build_rage(pokemon: Pokemon) -> None:
    if pokemon.volatiles & Vol.RAGE and pokemon.hp:
        change_stages(pokemon, Boost.ATK, Gen1Line.ENRAGED)


def attempt(use: Use) -> bool:
    """Whether the move reached its target."""
    user, target, move = use.user, use.target, use.move
    if move.target == Target.SELF:
        _apply_effects(use)
        return True
    if move.self_volatile == Vol.THRASHING:
        _thrash(user, move)
    out_of_reach = target.volatiles & Vol.INVULNERABLE != 0 and not move.flags & Flag.REACHES_INVULNERABLE
    if out_of_reach or is_immune(target, move):
        if out_of_reach:
            say(user, Gen1Line.MISSES)
        else:
            say(target, Line.IMMUNE)
        if move.flags & Flag.EXPLODES:
            user.hp = 0
        return False
    if not move.affects(use):
        say(target, Line.IMMUNE_TO_KNOCKOUT if isinstance(move, OneHitKnockOut) else Line.IMMUNE)
        return False
    hits = _is_accurate(user, target, move)
    if not hits:
        say(user, Gen1Line.MISSES)
        user.battle.last_damage = 0
        user.volatiles &= ~Vol.TRAPPING
    elif move.category == Category.STATUS:
        _apply_effects(use)
    else:
        _attack(use)
    if move.flags & Flag.EXPLODES and not target.past & SUBSTITUTE_BROKE:
        user.hp = 0
    return hits


def _thrash(user: Pokemon, move: Move) -> None:
    if not user.volatiles & Vol.THRASHING:
        user.put_volatile(Vol.THRASHING, 0, 2 + user.battle.chance.below(2), move.index)
        user.volatiles &= ~Vol.DRIFTING_ACCURACY
        return
    user.set_count(Vol.THRASHING, user.count(Vol.THRASHING) - 1)
    if user.count(Vol.THRASHING) <= 0:
        user.volatiles &= ~Vol.CONFUSION
        confuse(user, Gen1Line.TIRES)


def _is_accurate(user: Pokemon, target: Pokemon, move: Move) -> bool:
    if not move.accuracy or (move.status == Status.SLEEP and target.volatiles & Vol.RECHARGE):
        return True
    # The glitch move's accuracy is no whole percentage.
    odds = i64(80) if move is GLITCH_MOVE else move.accuracy * 255 // 100
    drifts = user.volatiles & (Vol.THRASHING | Vol.RAGE)
    if drifts:
        odds = user.count(Vol.DRIFTING_ACCURACY) if user.volatiles & Vol.DRIFTING_ACCURACY else i64(255)
    if user.boosts or target.boosts:
        odds = clamp_to_byte(at_stage(at_stage(odds, user.stage(Stat.ACCURACY)), -target.stage(Stat.EVASION)))
    if drifts:
        user.put_volatile(Vol.DRIFTING_ACCURACY, 0, odds, 0)
    # Never more than 255: even a sure hit misses once in 256.
    return target.volatiles & Vol.TRAPPED != 0 or user.battle.chance.odds(odds, 256)


def _apply_effects(use: Use) -> None:
    """All that a move which deals no damage does."""
    user, target, move = use.user, use.target, use.move
    if move.flags & Flag.BLOCKED_BY_SUBSTITUTE and target.volatiles & Vol.SUBSTITUTE:
        say(target, Line.FAILS_ON)
        return
    if move.boosts:
        if target is not user and target.volatiles & Vol.MIST:
            say(target, Line.MISTED)
            say(target, Line.FAILS_ON)
            return
        if not _shift_stats(user, target, move.boosts):
            return
    if move.status == Status.SLEEP and target.volatiles & Vol.RECHARGE:
        if inflict(target, Status.SLEEP):
            target.volatiles &= ~Vol.RECHARGE
    elif move.status and not target.status:
        inflict(target, move.status)
    elif move.status:
        say(target, Line.HAS_STATUS if target.status == move.status else Line.FAILS_ON)
    if move.volatile:
        _add_volatile(target, move.volatile)
    move.on_hit(use)


def _shift_stats(user: Pokemon, target: Pokemon, boosts: i64) -> bool:
    """Whoever's stages change, it is the user's foe whose burn or paralysis is applied once more."""
    if not change_stages(target, boosts, Line.RISES if boosts > 0 else Line.FALLS):
        say(target, Line.FAILS_ON)
        return False
    apply_status_drop(user.side.foe.active)
    return True


def _add_volatile(target: Pokemon, volatile: i64) -> None:
    if volatile == Vol.CONFUSION:
        confuse(target, Gen1Line.CONFUSION_STARTS)
    elif volatile == Vol.TRAPPED:
        target.put_volatile(Vol.TRAPPED, 2, 0, 0)
    elif not target.volatiles & volatile:
        target.put_volatile(volatile, 1 if volatile == Vol.FLINCH else 0, 0, 0)
        report(target, Event.VOLATILE_START, volatile)
        if volatile == Vol.FLINCH:
            target.volatiles &= ~Vol.RECHARGE
    elif volatile & (Vol.REFLECT | Vol.LIGHT_SCREEN):
        say(target, Line.FAILS_ON)


def _damage(use: Use) -> i64:
    """Negative if the move fails."""
    user, move = use.user, use.move
    if move.flags & Flag.FIXED:
        return move.fixed_damage(use)
    if holds_harmlessly(use.target, move):
        return 0
    if user.volatiles & Vol.TRAPPING:
        return user.count(Vol.TRAPPING)
    return random_damage(user, use.target, move)


def _attack(use: Use) -> None:
    user, target, move = use.user, use.target, use.move
    damage = _damage(use)
    if damage < 0:
        say(user, Line.FAILS_ON)
        return
    hits = hits_left = move.min_hits if move.min_hits == move.max_hits else two_to_five(user)
    behind_substitute = target.volatiles & Vol.SUBSTITUTE != 0
    while hits_left:
        hits_left -= 1
        strike(user, target, move, damage)
        if not target.hp or target.past & SUBSTITUTE_BROKE:
            break
    broke_substitute = behind_substitute and not target.volatiles & Vol.SUBSTITUTE
    if move.self_volatile and user.hp:
        _commit_user(user, target, move, broke_substitute)
    if move.secondaries and target.hp and not hits_left and not broke_substitute:
        secondary = move.secondaries[0]
        if not behind_substitute or secondary.volatile == Vol.CONFUSION:
            _try_secondary(user, target, move, secondary)
    if user.battle.narrated:
        _sum_up(target, move, hits - hits_left)
    if move.flags & Flag.THAWS and target.status == Status.FREEZE:
        say(target, Line.CURED if target.hp else Line.NONE)
        target.status = Status.NONE


def _sum_up(target: Pokemon, move: Move, hits: i64) -> None:
    if move.max_hits > 1:
        say(target, Line.HIT_COUNT, hits)
    elif isinstance(move, OneHitKnockOut):
        say(target, Line.KNOCKED_OUT)


def strike(user: Pokemon, target: Pokemon, move: Move, damage: i64) -> None:
    """One hit, with its recoil or drain, neither of which follows the breaking of a substitute."""
    battle = user.battle
    behind_substitute = target.volatiles & Vol.SUBSTITUTE != 0
    if not behind_substitute and damage > target.hp:
        damage = target.hp
    battle.last_damage = damage
    if not behind_substitute:
        target.hp -= damage
        if battle.narrated:
            say(target, Line.HURT)
            say(user, Line.MOVE_FILLS_FIELD if move.index == Index.PAY_DAY else Line.NONE)
        if move.volatile and target.hp:
            _add_volatile(target, move.volatile)
    elif not hurt_substitute(target, damage):
        return
    if move.recoil and damage:
        hurt(user, share(damage, move.recoil), Line.HURT_BY_RECOIL)
    if move.drain and (damage or behind_substitute):
        battle.last_damage = share(damage, move.drain)
        heal(user, battle.last_damage, Line.HEALED_BY_DRAIN)
    if not behind_substitute and not move.flags & Flag.EXPLODES:
        build_rage(target)


def _commit_user(user: Pokemon, target: Pokemon, move: Move, broke_substitute: bool) -> None:
    """A trap, a recharge or a rage follows a hit."""
    volatile = move.self_volatile
    if user.volatiles & volatile:
        return
    if volatile == Vol.TRAPPING:
        if target.hp:
            turns = two_to_five(user)
            report(user, Event.GEN1_TRAP, turns)
            user.put_volatile(Vol.TRAPPING, turns, user.battle.last_damage, move.index)
            user.volatiles &= ~Vol.LONGEST_TRAP
            if turns == 5:
                user.put_volatile(Vol.LONGEST_TRAP, 0, 0, 0)
            target.put_volatile(Vol.TRAPPED, 2, 0, 0)
    elif not broke_substitute:
        user.put_volatile(volatile, 0, 0, move.index if volatile == Vol.RAGE else i64(0))
        user.volatiles &= ~Vol.DRIFTING_ACCURACY


def _try_secondary(user: Pokemon, target: Pokemon, move: Move, secondary: Secondary) -> None:
    # A move cannot burn, freeze or paralyse a Pokémon of its own type.
    if secondary.status and secondary.status < Status.SLEEP and target.has_type(move.type):
        return
    if not user.battle.chance.odds(secondary.chance, 256):
        return
    if secondary.boosts:
        _shift_stats(user, target, secondary.boosts)
    elif secondary.volatile:
        _add_volatile(target, secondary.volatile)
    elif not target.status:
        inflict(target, secondary.status)
