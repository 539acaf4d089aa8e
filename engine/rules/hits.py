"""A move that has landed: each of its hits, and what follows from them."""

from typing import Final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Secondary, Use
from engine.narration import say
from engine.pokemon import Pokemon
from engine.rules.accuracy import lands_again
from engine.rules.boosts import boost
from engine.rules.damage import hit_damage
from engine.rules.formes import change_forme
from engine.rules.health import (
    ask_switch,
    done_if,
    faint,
    flee_if_halved,
    heal,
    hurt,
    lose_hp,
    refuse,
    strike,
)
from engine.rules.holding import lose_item, spend_item
from engine.rules.matchup import hits_substitute
from engine.rules.names import Cause, Rare, Recent, Vol
from engine.rules.reactions import faint_first, settle_faints, update
from engine.rules.standing import at_most
from engine.rules.status import cure, inflict
from engine.rules.traits import Ability, Flag, Hook, Item, Mark, MoveTrait
from engine.rules.volatiles import add_volatile, drop_volatiles
from engine.terms import Boost, Category, Outcome, Status, Type

# What one hit came to, besides damage and the `Outcome`s.
ON_SUBSTITUTE: Final = -6
_HITS_IN_EIGHTHS: Final = 0x54333222
_FLINCH: Final = Secondary(10, 0, Vol.FLINCH, 0, 0)


def deliver(use: Use) -> bool:
    """Whether the move did anything."""
    user, target = use.user, use.target
    battle = user.battle
    planned = use.hits
    if use.flags & Flag.MULTI_HIT:
        planned = count_hits(use)
    made: i64 = 0
    last: i64 = Outcome.FAILED
    while made < planned and target.hp:
        use.hit = made + 1
        if made and not goes_on(use):
            break
        if made and battle.narrated and use.move.id == "dragondarts":
            say(user, Line.STRIKES_AGAIN)
        last = hit_once(use)
        if last == Outcome.FAILED:
            break
        made += 1
        if last > 0:
            use.total_damage += last
        update(battle)
        if not user.hp:
            break
    if not made:
        return False
    if battle.faints:
        settle_faints(battle, not user.hp)
    if battle.narrated:
        sum_up(use, made)
    if use.total_damage and (use.move.recoil or use.flags & Flag.COSTS_HALF):
        take_recoil(use, use.total_damage)
    if last >= Outcome.DONE and target is not user:
        remember_attack(use, last, made)
    update(battle)
    if not use.marks & Mark.SHEER_FORCE:
        if last >= Outcome.DONE:
            after_all_hits(use)
        if target.hp:
            flee_if_halved(target, target.hp_when_hurt + use.total_damage)
    return True


def remember_attack(use: Use, damage: i64, hits: i64) -> None:
    """`damage` is the last hit's, or an `Outcome`."""
    target = use.target
    target.attacked_with = use.move.index
    if damage >= 0:
        target.times_attacked += hits
        target.damage_taken = damage
        if damage:
            target.recent |= Recent.DAMAGED_BY_FOE


def sum_up(use: Use, hits: i64) -> None:
    is_silent = (
        hits == 1
        and use.marks & Mark.BONDED != 0
        and not use.user.battle.rules.mechanics.lone_bond_is_counted
    )
    if use.flags & Flag.MULTI_HIT and use.move.id != "dragondarts" and not is_silent:
        say(use.target, Line.HIT_COUNT, hits)
    if use.flags & Flag.OHKO and not use.target.hp:
        say(use.target, Line.KNOCKED_OUT)


def count_hits(use: Use) -> i64:
    chance = use.user.battle.chance
    loaded = use.user.live_item.traits & Item.LOADED_DICE != 0
    if use.hits:
        return use.hits - chance.below(7) if use.hits == 10 and loaded else use.hits
    if use.user.battle.rules.mechanics.hit_counts_in_eighths:
        return _HITS_IN_EIGHTHS >> 4 * chance.below(8) & 15
    draw = chance.below(20)
    if draw >= 14:
        return 4 if draw < 17 else 5
    return 5 - chance.below(2) if loaded else i64(2 if draw < 7 else 3)


def goes_on(use: Use) -> bool:
    if use.user.status == Status.SLEEP:
        if (
            not use.marks & Mark.CALLED_ASLEEP
            or not use.user.battle.rules.mechanics.sleep_talk_makes_every_hit
        ):
            return False
    return not use.flags & Flag.MULTI_ACCURACY or lands_again(use)


def hit_once(use: Use) -> i64:
    user, target, move = use.user, use.target, use.move
    if not move.try_hit(use):
        return Outcome.FAILED
    result: i64 = Outcome.NOTHING
    if use.category != Category.STATUS:
        _before_damage(use)
        if hits_substitute(use):
            return _hit_substitute(use)
        result = hit_damage(use)
        if result == Outcome.FAILED:
            return result
        if result >= 0:
            result = strike(target, result, Cause.MOVE)
            if target.battle.narrated:
                say(target, Line.HURT)
            if result and move.drain:
                drain(use, result)
    elif hits_substitute(use):
        say(user, Line.FAILS)
        return Outcome.STOPPED
    effects = primary_effects(use, result)
    if result < 0:
        if effects != Outcome.DONE:
            return effects
        result = Outcome.DONE
    _side_effects(use, True)
    if use.flags & Flag.FORCE_SWITCH and target.hp and user.hp and target.side.bench() and can_drag(target):
        target.side.dragged = True
    if result >= 0:
        _after_damage(use, result)
    return result


def drain(use: Use, damage: i64) -> None:
    user = use.user
    mechanics = user.battle.rules.mechanics
    rounding: i64 = 0 if mechanics.shares_round_down else 50
    heal(user, (damage * use.move.drain + rounding) // 100, Line.HEALED_BY_DRAIN, Cause.DRAIN)
    if not user.hp and mechanics.backlash_faints_first:
        faint_first(user)


def can_drag(pokemon: Pokemon) -> bool:
    if pokemon.volatiles & Vol.DYNAMAX:
        say(pokemon, Line.TOO_BIG_TO_DRAG)
    elif pokemon.effective_ability.traits & Ability.ROOTED:
        say(pokemon, Line.ABILITY_ACTS)
    elif pokemon.volatiles & Vol.INGRAIN:
        say(pokemon, Line.ROOTED)
    else:
        return True
    return False


def _before_damage(use: Use) -> None:
    user = use.user
    if user.live_item.traits & Item.GEM and use.type == user.item.type and not use.flags & Flag.PLEDGE:
        say(user, Line.USES_GEM)
        spend_item(user)
        user.put_volatile(Vol.GEM, 1, 0, 0)
    if user.effective_ability.traits & Ability.GULP_MISSILE and use.move.id == "surf":
        catch_prey(user)


def catch_prey(cramorant: Pokemon) -> None:
    if cramorant.species.id == "cramorant":
        forme = "cramorantgorging" if at_most(cramorant, 2) else "cramorantgulping"
        change_forme(cramorant, forme, Line.NEW_FORME)


def _hit_substitute(use: Use) -> i64:
    user, target, move = use.user, use.target, use.move
    damage = hit_damage(use)
    if damage < 0:
        say(user, Line.FAILS)
        return Outcome.STOPPED
    left = target.count(Vol.SUBSTITUTE)
    if damage >= left:
        damage = left
        if use.flags & Flag.OHKO:
            say(target, Line.KNOCKED_OUT)
        drop_volatiles(target, Vol.SUBSTITUTE)
        if target.battle.rules.mechanics.substitute_leaves_trace:
            target.put_volatile(Rare.SUBSTITUTE_BROKEN, 0, 0, move.index)
    else:
        say(target, Line.SUBSTITUTE_HIT)
    target.set_count(Vol.SUBSTITUTE, left - damage)
    if damage and (move.recoil or use.flags & Flag.COSTS_HALF):
        take_recoil(use, damage)
    if damage and move.drain:
        heal(user, (damage * move.drain + 99) // 100, Line.HEALED_BY_DRAIN, Cause.DRAIN)
    move.after_substitute_hit(use)
    if target.hooks & Hook.STRUCK:
        target.effective_ability.on_substitute_hit(target, use)
    if target.live_item.traits & Item.AIR_BALLOON:
        say(target, Line.USES_ITEM)
        lose_item(target)
    _user_leaves(use, Outcome.DONE)
    _side_effects(use, False)
    return ON_SUBSTITUTE


def take_recoil(use: Use, dealt: i64) -> None:
    user = use.user
    before, rounds_down = user.hp, user.battle.rules.mechanics.shares_round_down
    if use.flags & Flag.COSTS_HALF:
        if use.move.id == "chloroblast":
            hurt(user, (user.max_hp + 1) >> 1, Line.HURT_BY_RECOIL, Cause.RECOIL)
        else:
            hurt(user, (user.max_hp + 1) >> 1, Line.HURT_BY_OWN_MOVE)
    elif use.move.traits & MoveTrait.STRUGGLE_RECOIL:
        lose_hp(user, (user.base_max_hp + (0 if rounds_down else 2)) >> 2, Line.HURT_BY_STRUGGLE)
    elif rounds_down:
        # A third is kept as 33 hundredths.
        hurt(user, dealt // (100 // use.move.recoil), Line.HURT_BY_RECOIL, Cause.RECOIL)
    else:
        hurt(user, (dealt * use.move.recoil + 50) // 100, Line.HURT_BY_RECOIL, Cause.RECOIL)
    flee_if_halved(user, before)


def primary_effects(use: Use, damage: i64) -> i64:
    """Of the outcomes of its parts, a move has the best."""
    user, target, move = use.user, use.target, use.move
    outcome: i64 = Outcome.NOTHING
    if use.boosts:
        outcome = done_if(boost(target, use.boosts, user, Cause.MOVE))
    if move.heal:
        rounding: i64 = 0 if user.battle.rules.mechanics.healing_rounds_down else 50
        if not heal(target, (target.base_max_hp * move.heal + rounding) // 100, Line.HEALED):
            return refuse(target, Line.NOTHING_TO_HEAL)
        outcome = Outcome.DONE
    if use.status:
        if not inflict(target, use.status, user, Cause.MOVE):
            return Outcome.FAILED
        outcome = Outcome.DONE
    if use.volatile:
        outcome = max(outcome, done_if(add_volatile(target, use.volatile, user, Cause.MOVE)))
    if use.flags & Flag.FORCE_SWITCH:
        outcome = max(outcome, done_if(target.side.bench() != 0))
    outcome = max(outcome, move.on_hit(use))
    if target is not user:
        _on_being_hit(use, damage)
    if use.flags & (Flag.FAINTS_ON_HIT | Flag.SELF_SWITCH):
        outcome = _user_leaves(use, outcome)
    return i64(Outcome.DONE) if outcome == Outcome.NOTHING else outcome


def _user_leaves(use: Use, outcome: i64) -> i64:
    user = use.user
    if use.flags & Flag.FAINTS_ON_HIT:
        faint(user)
    if use.flags & Flag.SELF_SWITCH:
        outcome = max(outcome, done_if(user.side.bench() != 0))
        if user.hp:
            ask_switch(user, use.move.index)
    return outcome


def _on_being_hit(use: Use, damage: i64) -> None:
    target = use.target
    if target.volatiles & Vol.PREPARING and damage >= 0:
        target.battle.rules.moves[target.tag(Vol.PREPARING)].answer(target, use, damage)
    if target.volatiles & Vol.PROTECT and use.marks & (Mark.MAXED | Mark.Z_POWERED):
        target.battle.rules.moves[target.tag(Vol.PROTECT)].answer(target, use, damage)
    if target.volatiles & Vol.BIDE and damage > 0:
        target.set_count(Vol.BIDE, target.count(Vol.BIDE) + damage)
    if target.has(Rare.RAGE) and use.category != Category.STATUS:
        boost(target, Boost.ATK, use.user, Cause.OTHER)
    if target.hooks & Hook.STRUCK:
        target.effective_ability.on_hit(target, use)
        target.live_item.on_hit(target, use)


def _side_effects(use: Use, reached: bool) -> None:
    user, move = use.user, use.move
    if not use.marks & Mark.SHEER_FORCE:
        if use.self_boosts and not use.marks & Mark.SELF_DROPPED:
            use.marks |= Mark.SELF_DROPPED
            boost(user, use.self_boosts, user, Cause.MOVE)
        if use.flags & Flag.HAS_SELF:
            if move.self_volatile:
                add_volatile(user, move.self_volatile, user, Cause.MOVE)
            move.on_self(use)
        if use.flags & Flag.HAS_SECONDARY:
            for secondary in move.secondaries:
                _try_secondary(use, secondary, reached)
    if use.marks & Mark.EXTRA_FLINCH:
        _try_secondary(use, _FLINCH, reached)


def is_dust_proof(pokemon: Pokemon) -> bool:
    return (
        pokemon.effective_ability.traits & Ability.SHIELD_DUST | pokemon.live_item.traits & Item.COVERT_CLOAK
        != 0
    )


def _try_secondary(use: Use, secondary: Secondary, reached: bool) -> None:
    user = use.user
    odds = 2 * secondary.chance if use.marks & Mark.SERENE_GRACE else secondary.chance
    if odds >= 100 or user.battle.chance.below(100) < odds:
        apply_secondary(use, secondary, reached)


def apply_secondary(use: Use, secondary: Secondary, reached: bool) -> None:
    user, target = use.user, use.target
    if secondary.self_boosts:
        boost(user, secondary.self_boosts, user, Cause.MOVE)
    elif not reached or is_dust_proof(target):
        return
    elif secondary.boosts:
        boost(target, secondary.boosts, user, Cause.MOVE)
    elif secondary.status:
        inflict(target, secondary.status, user, Cause.MOVE)
    elif secondary.volatile:
        add_volatile(target, secondary.volatile, user, Cause.MOVE)
    else:
        use.move.on_secondary(use)


def _after_damage(use: Use, damage: i64) -> None:
    user, target = use.user, use.target
    before = user.hp
    # Mummy may replace it, but Showdown has already listed it.
    attacker, mechanics = user.effective_ability, user.battle.rules.mechanics
    if mechanics.move_acts_before_answers and user.hp:
        use.move.after_hit(use)
    if (
        target.status == Status.FREEZE
        and (use.move.type if mechanics.thawing_goes_by_listed_type else use.type) == Type.FIRE
    ):
        cure(target)
    if target.hooks & Hook.STRUCK:
        ability, item = target.effective_ability, target.live_item
        if item.traits & Item.ROCKY_HELMET and not ability.traits & Ability.STRIKES_FIRST:
            item.on_damaging_hit(target, use, damage)
            ability.on_damaging_hit(target, use, damage)
        else:
            ability.on_damaging_hit(target, use, damage)
            if target.live_item is item:
                item.on_damaging_hit(target, use, damage)
        if before and not user.hp and mechanics.backlash_faints_first:
            faint_first(user)
    if attacker.hooks & Hook.DEALT:
        attacker.after_dealing(user, use)
    if (user.hp or mechanics.move_acts_after_fainting) and not mechanics.move_acts_before_answers:
        use.move.after_hit(use)
    if user.hp and user.hp < before:
        flee_if_halved(user, before)


def after_all_hits(use: Use) -> None:
    target = use.target
    if use.flags & Flag.THAWS_TARGET and target.status == Status.FREEZE:
        cure(target)
    if target.hooks & Hook.STRUCK and target is not use.user:
        item = target.live_item
        if item.traits & Item.EJECT_BUTTON:
            item.after_struck(target, use)
        target.effective_ability.after_struck(target, use)
        if target.live_item is item and not item.traits & Item.EJECT_BUTTON:
            item.after_struck(target, use)
