"""Using a move, from its announcement to its result. Called and reflected moves start here too."""

from typing import Final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Move, Target, Use
from engine.narration import Event, explain, report, say
from engine.pokemon import Pokemon
from engine.rules.accuracy import is_out_of_reach
from engine.rules.boosts import boost
from engine.rules.guards import SIDE_GUARDS, break_guards, is_powder_proof, meet_guards
from engine.rules.health import ask_switch, faint, flee_if_halved, hurt
from engine.rules.matchup import reaches
from engine.rules.names import Cause, Field, Primal, Rare, Terrain, Vol
from engine.rules.standing import hideout, live_primal, on_terrain, refresh
from engine.rules.status import cure
from engine.rules.traits import Ability, Flag, Hook, Mark, MoveTrait
from engine.rules.volatiles import remove_volatile
from engine.rules.z_moves import apply_z_power, make_z_move
from engine.state import USES, Battle
from engine.terms import Category, Outcome, Status, Type

_GUARDS: Final[i64] = Vol.PROTECT | Vol.ENDURE
# By `Type`.
_MAX_MOVES: Final = (
    *("", "maxflutterby", "maxdarkness", "maxwyrmwind", "maxlightning", "maxstarfall", "maxknuckle"),
    *("maxflare", "maxairstream", "maxphantasm", "maxovergrowth", "maxquake", "maxhailstorm", "maxstrike"),
    *("maxooze", "maxmindstorm", "maxrockfall", "maxsteelspike", "maxstrike", "maxgeyser", "maxstrike"),
)


def start_use(user: Pokemon, move: Move, marks: i64) -> Use:
    battle = user.battle
    use = battle.uses[battle.uses_started % USES]
    battle.uses_started += 1
    use.begin(move, user)
    use.marks = marks
    battle.use = use
    battle.moving = True
    return use


def set_breaker(battle: Battle, breaker: i64) -> None:
    if battle.breaker != breaker:
        battle.breaker = breaker
        refresh(battle)


def max_move_for(user: Pokemon, base: Move, kind: i64) -> Move:
    rules = user.battle.rules
    if base.category == Category.STATUS:
        return rules.move("maxguard")
    own = rules.moves[user.build.gigantamax_move]
    return own if own.type == kind else rules.move(_MAX_MOVES[kind])


def make_max_move(use: Use) -> None:
    """Turn a use into the Max Move for its present type."""
    base, user, marks, priority = use.base, use.user, use.marks, use.priority
    use.begin(max_move_for(user, base, use.type), user)
    if base.category != Category.STATUS:
        use.category = base.category
        # The starters' own moves have a fixed power.
        if not use.flags & Flag.IGNORE_ABILITY:
            use.power = base.max_power
    use.base = base
    use.marks = marks & ~Mark.TYPE_CHANGED
    use.priority = priority


def call_move(caller: Use, move: Move) -> None:
    """Sleep Talk, Metronome and the like."""
    marks = Mark.CALLED | caller.marks & Mark.PRANKSTER
    if caller.flags & Flag.SLEEP_USABLE:
        marks |= Mark.CALLED_ASLEEP
    use = start_use(caller.user, move, marks)
    use.priority = caller.priority
    if caller.marks & Mark.Z_POWERED and move.category != Category.STATUS:
        use.marks |= Mark.Z_POWERED
        make_z_move(use)
    perform(use, caller.move.index)


def perform(use: Use, payer: i64) -> bool:
    """Whether the move worked. `payer` is the index of the move whose PP Pressure takes, or 0."""
    user = use.user
    user.move_outcome = Outcome.NOTHING
    worked = _perform(use, payer)
    if user.move_outcome == Outcome.NOTHING:
        user.move_outcome = Outcome.DONE if worked else Outcome.FAILED
    return worked


def _perform(use: Use, payer: i64) -> bool:
    user = use.user
    foe = user.side.foe.active
    if not adapt(use):
        return False
    if user.battle.narrated:
        report(user, Event.MOVE, payer)
    if use.marks & Mark.Z_POWERED and not use.marks & Mark.CALLED:
        apply_z_power(use)
        report(user, Event.Z_POWER_SPENT)
    if use.aim == Target.PARTNER:
        return _finds_no_target(user)
    at_foe = use.aim <= Target.SPREAD
    if foe.effective_ability.traits & Ability.PRESSURE and payer:
        if at_foe or use.aim == Target.FIELD or use.flags & Flag.MUST_PRESSURE:
            if not use.marks & Mark.CALLED or user.battle.rules.mechanics.pressure_reaches_callers:
                spend_pp(user, payer, 1)
    if not use.move.try_move(use):
        user.move_outcome = Outcome.FAILED if user.battle.rules.mechanics.charging_fails else Outcome.STOPPED
        return False
    if user.battle.primal and _is_quenched(use):
        user.move_outcome = Outcome.STOPPED
        return False
    if _is_forbidden(use, foe) or (user.has(Rare.POWDER) and _blows_up(use)):
        return False
    if user.volatiles & Vol.METRONOME:
        _count_repeats(use)
    if use.flags & Flag.EXPLODES and (foe.in_play or user.battle.rules.mechanics.explodes_without_target):
        faint(user)
    if at_foe and not foe.in_play and not use.flags & Flag.FUTURE:
        return _finds_no_target(user)
    worked = _reach_field(use) if use.aim >= Target.FIELD else reach_target(use)
    before = user.hp
    if not worked:
        # A move that it called, or that came back at it, has spoken for it.
        if user.battle.narrated and user.battle.use is use:
            explain(user, Line.FAILS)
        use.move.on_fail(use)
    else:
        if use.move.closing_boosts:
            boost(user, use.move.closing_boosts, user, Cause.MOVE)
        if not use.marks & Mark.SHEER_FORCE and not use.flags & Flag.FUTURE:
            use.move.on_success(use)
            if user.hooks & Hook.DEALT:
                item = user.live_item
                user.effective_ability.after_success(user, use)
                item.after_success(user, use)
    if user.hp < before and use.category != Category.STATUS:
        flee_if_halved(user, before)
    return worked


def _finds_no_target(user: Pokemon) -> bool:
    say(user, Line.NO_TARGET_OF_OLD if user.battle.rules.mechanics.says_no_target else Line.NO_TARGET)
    return False


def adapt(use: Use) -> bool:
    """Let everything that changes a move do so, and aim it. False if it may not be used at all."""
    user = use.user
    battle = user.battle
    use.target = user.side.foe.active
    if use.marks & Mark.CALLED:
        use.flags &= ~Flag.IGNORE_ABILITY
    if use.marks & Mark.MAXED:
        use.move = use.base
        use.type = use.base.type
        if use.category != Category.STATUS:
            use.move.modify(use)
            _modify_type(use)
        make_max_move(use)
    elif use.marks & Mark.Z_POWERED and use.base.id == "weatherball" and not use.marks & Mark.CALLED:
        use.base.modify(use)
        make_z_move(use)
    use.move.modify(use)
    _modify_type(use)
    user.last_move_type = use.type
    if (
        user.status == Status.FREEZE
        and use.flags & Flag.DEFROST
        and battle.rules.mechanics.thaws_before_hitting
    ):
        cure(user, Line.THAWS_ITSELF)
    if user.volatiles & (Vol.HEAL_BLOCK | Vol.THROAT_CHOP) and is_silenced(user, use.flags):
        if not use.marks & Mark.Z_POWERED:
            say_silenced(use)
            return False
    if user.hooks & Hook.MODIFY:
        user.effective_ability.modify_move(user, use)
        user.live_item.modify_move(user, use)
    if use.aim > Target.SPREAD and use.aim != Target.FOE_SIDE:
        use.target = user
    set_breaker(battle, user.side.index if use.flags & Flag.IGNORE_ABILITY else i64(-1))
    if battle.field & Field.GRAVITY and use.flags & Flag.GRAVITY and not use.marks & Mark.Z_POWERED:
        say(user, Line.WEIGHED_DOWN)
        return False
    return True


def _modify_type(use: Use) -> None:
    user = use.user
    if user.hooks & Hook.MODIFY:
        user.effective_ability.modify_type(user, use)
    electrified = user.volatiles & Vol.ELECTRIFY != 0 and use.type != Type.TYPELESS
    if electrified or (user.battle.field & Field.ION_DELUGE and use.type == Type.NORMAL):
        use.type = Type.ELECTRIC


def is_silenced(user: Pokemon, flags: i64) -> bool:
    if user.volatiles & Vol.HEAL_BLOCK and flags & Flag.HEAL:
        return True
    return user.volatiles & Vol.THROAT_CHOP != 0 and flags & Flag.SOUND != 0


def say_silenced(use: Use) -> None:
    say(use.user, Line.HEAL_BLOCKED if use.flags & Flag.HEAL else Line.THROAT_CHOPPED)


def drain_pp(target: Pokemon, amount: i64) -> bool:
    """From the move that it last used. Whether that had any."""
    before = target.pp
    if not spend_pp(target, target.last_base_move, amount):
        return False
    say(target, Line.LOSES_PP, before - target.pp >> 8 * target.slot_of(target.last_base_move))
    return True


def spend_pp(pokemon: Pokemon, move_index: i64, amount: i64) -> bool:
    """Whether it had any to spend."""
    slot = pokemon.slot_of(move_index)
    if slot < 0:
        return False
    one: i64 = 1
    pokemon.used_slots |= one << slot
    left = pokemon.pp >> 8 * slot & 255
    pokemon.pp -= (amount if amount < left else left) << 8 * slot
    return left > 0


def _is_forbidden(use: Use, foe: Pokemon) -> bool:
    if (use.user.effective_ability.traits | foe.effective_ability.traits) & Ability.DAMP:
        if use.flags & Flag.EXPLODES or use.move.id == "mindblown":
            say(foe if foe.effective_ability.traits & Ability.DAMP else use.user, Line.FORBIDS)
            return True
    if foe.hooks & Hook.FORBIDS and foe.effective_ability.forbids(foe, use):
        say(foe, Line.FORBIDS)
        return True
    return False


def _is_quenched(use: Use) -> bool:
    primal = live_primal(use.user.battle)
    lost: i64 = Type.WATER if primal == Primal.LAND else Type.FIRE if primal == Primal.SEA else 0
    if use.type != lost or use.category == Category.STATUS:
        return False
    say(use.user, Line.EVAPORATES if primal == Primal.LAND else Line.FIZZLES)
    return True


def _blows_up(use: Use) -> bool:
    """Under Powder."""
    if use.type == Type.FIRE:
        say(use.user, Line.POWDER_EXPLODES)
        hurt(use.user, (use.user.max_hp + 2) >> 2, Line.HURT_BY_POWDER)
    return use.type == Type.FIRE


def _is_snatched(use: Use) -> bool:
    thief = use.user.side.foe.active
    if not thief.has(Rare.SNATCH) or not use.move.traits & MoveTrait.SNATCHED:
        return False
    if use.marks & (Mark.SNATCHED | Mark.Z_POWERED):
        return False
    remove_volatile(thief, Rare.SNATCH)
    say(thief, Line.SNATCHES)
    taken = start_use(thief, use.move, Mark.CALLED | Mark.SNATCHED)
    taken.priority = use.priority
    perform(taken, 0)
    return True


def _count_repeats(use: Use) -> None:
    """For the item Metronome."""
    user = use.user
    if user.live_item.id != "metronome":
        remove_volatile(user, Vol.METRONOME)
    elif not user.battle.rules.mechanics.metronome_counts_charging:
        goes_on = user.tag(Vol.METRONOME) == use.move.index and user.last_outcome == Outcome.DONE
        user.put_volatile(
            Vol.METRONOME, 0, user.count(Vol.METRONOME) + 1 if goes_on else i64(0), use.move.index
        )
    elif not use.flags & Flag.CALLS_MOVE:
        same = user.tag(Vol.METRONOME) == use.move.index
        repeats: i64 = 0
        if same and (user.last_outcome == Outcome.DONE or user.volatiles & Vol.TWO_TURN):
            repeats = user.count(Vol.METRONOME) + 1
        elif user.volatiles & Vol.TWO_TURN:
            repeats = 1
        user.put_volatile(Vol.METRONOME, 0, repeats, use.move.index)


def _reach_field(use: Use) -> bool:
    user = use.user
    if use.move.try_use(use) != Outcome.DONE:
        return False
    user.effective_ability.before_hit(user, use)
    if _is_snatched(use) or (use.aim == Target.FOE_SIDE and use.target.hp and _bounces(use)):
        return False
    outcome = use.move.on_hit(use)
    if use.flags & Flag.SELF_SWITCH and user.side.bench():
        ask_switch(user, use.move.index)
        return True
    if outcome == Outcome.FAILED and user.battle.rules.mechanics.field_moves_fail_in_motion:
        explain(user, Line.FAILS_ON)
    elif outcome == Outcome.SKIPPED:
        user.move_outcome = Outcome.STOPPED
    return outcome == Outcome.DONE or outcome == Outcome.NOTHING


def reach_target(use: Use) -> bool:
    user, target = use.user, use.target
    outcome = use.move.try_use(use)
    if outcome != Outcome.DONE:
        if user.battle.rules.mechanics.unusable_moves_are_silent and not use.volatile & _GUARDS:
            say(user, Line.HUSH)
        return outcome == Outcome.SKIPPED
    if user.hooks & Hook.BEFORE_HIT:
        user.effective_ability.before_hit(user, use)
    if target is not user:
        if not user.battle.rules.clears_defences(use):
            return False
        if use.flags & Flag.BREAKS_PROTECT:
            break_guards(target)
    elif _is_snatched(use) or (use.accuracy and not user.battle.rules.lands_on_user(use)):
        return False
    elif user.volatiles & Vol.MICLE:
        _waste_aim(use)
    if not user.battle.rules.deliver(use):
        return False
    use.marks |= Mark.LANDED
    return True


def _waste_aim(use: Use) -> None:
    """A Micle Berry's, on a move that cannot miss its own user."""
    if use.user.battle.rules.mechanics.micle_is_spent_on_oneself:
        remove_volatile(use.user, Vol.MICLE)
        say(use.user, Line.BERRY_AIMS)
    elif use.aim == Target.ALLIES:
        remove_volatile(use.user, Vol.MICLE)


def is_within_reach(use: Use) -> bool:
    if use.target.volatiles & Vol.CHARGING and is_out_of_reach(use):
        say(use.user, Line.MISSES)
        return False
    return True


def gets_through(use: Use) -> bool:
    outcome = approach(use)
    if outcome == Outcome.SKIPPED:
        use.user.move_outcome = Outcome.STOPPED
    return outcome == Outcome.DONE


def suits_type(use: Use) -> bool:
    if not reaches(use):
        report(use.target, Event.IMMUNITY)
        return False
    return True


def takes_effect(use: Use) -> bool:
    if is_immune(use):
        report(use.target, Event.IMMUNITY)
        return False
    return True


def approach(use: Use) -> i64:
    """Get past terrain, guards and abilities: as `meet_guards`, with `Outcome.STOPPED` at the rest."""
    target = use.target
    if use.priority > 0 and on_terrain(target, Terrain.PSYCHIC):
        say(target, Line.TERRAIN_GUARDS)
        return Outcome.STOPPED
    if target.volatiles & Vol.PROTECT or target.side.timers & SIDE_GUARDS:
        outcome = meet_guards(use)
        if outcome != Outcome.DONE:
            return outcome
    if use.flags & Flag.REFLECTABLE and _bounces(use):
        return Outcome.STOPPED
    if target.hooks & Hook.ABSORBS and target.effective_ability.absorbs(target, use):
        explain(target, Line.IMMUNE_BY_ABILITY)
        return Outcome.STOPPED
    return Outcome.DONE


def is_immune(use: Use) -> bool:
    target = use.target
    if not reaches(use) or (use.flags & Flag.POWDER and is_powder_proof(target)) or not use.move.affects(use):
        return True
    prank = use.marks & Mark.PRANKSTER != 0 and use.user.live_ability.traits & Ability.PRANKSTER != 0
    return prank and target.type_mask & target.battle.rules.prank_proof != 0


def _bounces(use: Use) -> bool:
    target = use.target
    coated = target.volatiles & Vol.MAGIC_COAT != 0
    if not coated and not target.effective_ability.traits & Ability.MAGIC_BOUNCE:
        return False
    if use.marks & Mark.BOUNCED or not use.flags & Flag.REFLECTABLE or hideout(target):
        return False
    marks: i64 = Mark.CALLED | Mark.BOUNCED
    if coated and target.live_ability.traits & Ability.PRANKSTER:
        marks |= Mark.PRANKSTER
    if coated:
        target.battle.rules.moves[target.tag(Vol.MAGIC_COAT)].answer(target, use, 0)
    returned = start_use(target, use.move, marks)
    returned.priority = use.priority
    perform(returned, 0)
    return True
