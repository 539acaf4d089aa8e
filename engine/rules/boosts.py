"""Raising and lowering stages."""

from mypy_extensions import i64

from engine.lines import Line
from engine.narration import Event, report, say
from engine.pokemon import Pokemon
from engine.rules.names import Cause, Rare, Recent, Timer
from engine.rules.traits import Ability, Flag, Hook, Item, Mark
from engine.terms import drops_in, stage_of, stages


def boost_self(pokemon: Pokemon, boosts: i64) -> bool:
    """By its own ability."""
    return boost(pokemon, boosts, pokemon, Cause.ABILITY)


def boost(pokemon: Pokemon, boosts: i64, source: Pokemon, cause: i64) -> bool:
    """Whether any stage changed."""
    if not pokemon.hp or not pokemon.in_play or not pokemon.side.foe.standing:
        return False
    hooked = pokemon.hooks & Hook.BOOSTS != 0
    if hooked:
        boosts = pokemon.effective_ability.change_boosts(pokemon, boosts, cause)
    asked = boosts
    offered = _capped(pokemon.boosts, boosts)
    boosts = offered if source is pokemon else _filtered(pokemon, offered, source, cause)
    if pokemon.battle.rules.mechanics.stat_limit:
        boosts = pokemon.battle.rules.within_stat_limit(pokemon, boosts)
    changed = boosts != 0
    drops = drops_in(boosts)
    if hooked and drops and source.side is not pokemon.side:
        _apply_one_by_one(pokemon, asked, boosts, cause)
    else:
        applied = _capped(pokemon.boosts, boosts)
        pokemon.boosts += applied
        if pokemon.battle.narrated:
            report(pokemon, Event.STAGES, asked, applied, cause)
    if hooked:
        pokemon.effective_ability.after_boosts(pokemon, boosts, offered, cause)
        pokemon.live_item.after_boosts(pokemon, boosts, offered, cause)
    foe = pokemon.side.foe.active
    if foe.hooks & Hook.BOOSTS and foe.hp and cause != Cause.COPY:
        foe.effective_ability.after_foe_boosts(foe, boosts - drops)
        foe.live_item.after_foe_boosts(foe, boosts - drops)
    if drops:
        pokemon.recent |= Recent.LOWERED
    if boosts != drops:
        pokemon.recent |= Recent.RAISED
    return changed


def _capped(current: i64, boosts: i64) -> i64:
    capped: i64 = 0
    for stat in range(i64(7)):
        change = stage_of(boosts, stat)
        if change:
            stage = stage_of(current, stat)
            after = stage + change
            capped += stages(stat, (i64(6) if after > 6 else i64(-6) if after < -6 else after) - stage)
    return capped


def _filtered(pokemon: Pokemon, boosts: i64, source: Pokemon, cause: i64) -> i64:
    amulet = pokemon.live_item.traits & Item.CLEAR_AMULET != 0
    if not amulet or pokemon.effective_ability.traits & Ability.GUARD_DOG:
        boosts = pokemon.effective_ability.filter_boosts(pokemon, boosts, source, cause)
    misted = pokemon.side.timers & Timer.MIST != 0 or pokemon.has(Rare.MIST)
    if amulet or (misted and not infiltrates(pokemon, cause)):
        return without_drops(pokemon, boosts, cause, Line.AMULET_KEEPS_STAGES if amulet else Line.MISTED)
    return boosts


def without_drops(pokemon: Pokemon, boosts: i64, cause: i64, line: str) -> i64:
    drops = drops_in(boosts)
    if drops and not is_side_effect(pokemon, cause):
        say(pokemon, line)
    return boosts - drops


def is_side_effect(target: Pokemon, cause: i64) -> bool:
    """Nothing is said when one of these is kept off."""
    return cause == Cause.MOVE and target.battle.use.flags & Flag.HAS_SECONDARY != 0


def infiltrates(target: Pokemon, cause: i64) -> bool:
    return cause == Cause.MOVE and target.battle.use.marks & Mark.INFILTRATES != 0


def _apply_one_by_one(pokemon: Pokemon, asked: i64, boosts: i64, cause: i64) -> None:
    """Defiant answers each drop before the next one lands."""
    for stat in range(i64(7)):
        change = _capped(pokemon.boosts, stages(stat, stage_of(boosts, stat)))
        pokemon.boosts += change
        report(pokemon, Event.STAGES, stages(stat, stage_of(asked, stat)), change, cause)
        if change < 0:
            pokemon.effective_ability.on_drop(pokemon)


def sample_stat(pokemon: Pokemon, stats: i64, excluded_stage: i64, excluded_stat: i64) -> i64:
    """One of the first `stats` stats at random, or -1 if all are excluded."""
    choices: i64 = 0
    count: i64 = 0
    for stat in range(stats):
        if pokemon.stage(stat) != excluded_stage and stat != excluded_stat:
            choices |= stat << 3 * count
            count += 1
    return choices >> 3 * pokemon.battle.chance.below(count) & 7 if count else i64(-1)
