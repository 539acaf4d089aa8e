"""Burn, freeze, paralysis, poison and sleep: giving and curing them."""

from mypy_extensions import i64

from engine.lines import Line
from engine.narration import Event, report, say
from engine.pokemon import Past, Pokemon
from engine.rules.boosts import infiltrates, is_side_effect
from engine.rules.formes import change_forme_for_good
from engine.rules.names import Cause, Rare, Terrain, Timer, Vol, Weather
from engine.rules.standing import foe_of, on_terrain, weather_for
from engine.rules.traits import Ability
from engine.rules.volatiles import add_volatile
from engine.terms import Status


def is_poisoned(pokemon: Pokemon) -> bool:
    return pokemon.status >= Status.POISON


def seems_asleep(pokemon: Pokemon) -> bool:
    return pokemon.status == Status.SLEEP or pokemon.live_ability.traits & Ability.COMATOSE != 0


def inflict(pokemon: Pokemon, status: i64, source: Pokemon, cause: i64 = Cause.OTHER) -> bool:
    if not pokemon.status:
        return replace_status(pokemon, status, source, cause)
    if pokemon.status == status:
        say_if_meant(pokemon, Line.HAS_STATUS, cause)
    elif cause == Cause.SYNCHRONIZE:
        say(source, Line.FAILS)
    return False


def say_if_meant(pokemon: Pokemon, line: str, cause: i64) -> None:
    """Why a status did not take hold is told only when giving it was the whole point."""
    if cause == Cause.SYNCHRONIZE or (cause == Cause.MOVE and pokemon.battle.use.status):
        say(pokemon, line)


def replace_status(pokemon: Pokemon, status: i64, source: Pokemon, cause: i64) -> bool:
    if not pokemon.hp:
        return False
    if _is_immune(pokemon, status, source):
        say_if_meant(pokemon, Line.IMMUNE, cause)
        return False
    if pokemon.effective_ability.blocks_status(pokemon, status, source, cause):
        say_if_meant(pokemon, pokemon.effective_ability.refusal, cause)
        return False
    if _is_guarded(pokemon, source, cause) or (
        status == Status.SLEEP and _is_kept_awake(pokemon, source, cause)
    ):
        return False
    if status == Status.FREEZE and _breaks_freeze_clause(pokemon, source):
        return False
    mechanics = pokemon.battle.rules.mechanics
    pokemon.status = status
    pokemon.status_count = mechanics.freeze_count if status == Status.FREEZE else 0
    pokemon.sleep_refund = 0
    if status == Status.TOXIC and mechanics.toxic_counter_is_volatile:
        pokemon.put_volatile(Rare.TOXIC_COUNTER, 0, 0, 0)
    report(pokemon, Event.STATUS, cause)
    if status == Status.SLEEP:
        pokemon.status_count = mechanics.sleep_counts[
            pokemon.battle.chance.below(len(mechanics.sleep_counts))
        ]
        pokemon.clear_volatile(Rare.NIGHTMARE)
        pokemon.past &= ~Past.SLEPT_BY_CHOICE
        if source.side is pokemon.side:
            pokemon.past |= Past.SLEPT_BY_CHOICE
    elif status == Status.FREEZE and pokemon.species.id == "shayminsky" and not pokemon.transformed:
        change_forme_for_good(pokemon, "shaymin")
        say(pokemon, Line.NEW_FORME)
    pokemon.effective_ability.after_status(pokemon, source, cause)
    puppeteer = (
        source.effective_ability.traits & Ability.PUPPETEER != 0 and source.hp > 0 and source is not pokemon
    )
    if puppeteer and status >= Status.POISON and cause == Cause.MOVE:
        add_volatile(pokemon, Vol.CONFUSION, source, Cause.FOE_ABILITY)
    pokemon.live_item.after_status(pokemon, source, cause)
    return True


def _is_immune(pokemon: Pokemon, status: i64, source: Pokemon) -> bool:
    if pokemon.type_mask & pokemon.battle.rules.status_proof[status]:
        return status < Status.POISON or not source.live_ability.traits & Ability.CORROSION
    return status == Status.FREEZE and weather_for(pokemon) == Weather.SUN


def _breaks_freeze_clause(pokemon: Pokemon, source: Pokemon) -> bool:
    if not pokemon.battle.rules.freeze_clause or source.side is pokemon.side:
        return False
    for member in pokemon.side.team:
        if member.status == Status.FREEZE:
            say(pokemon, Line.FREEZE_CLAUSE)
            return True
    return False


def _is_guarded(pokemon: Pokemon, source: Pokemon, cause: i64) -> bool:
    safeguard = pokemon.side.timers & Timer.SAFEGUARD != 0 and source is not pokemon
    if safeguard and cause != Cause.YAWN and not infiltrates(pokemon, cause):
        say_if_meant(pokemon, Line.SAFEGUARDED, cause)
        return True
    if not on_terrain(pokemon, Terrain.MISTY):
        return False
    if cause == Cause.YAWN:
        say(pokemon, Line.TERRAIN_GUARDS)
    say_if_meant(pokemon, Line.TERRAIN_GUARDS, cause)
    return True


def _is_kept_awake(pokemon: Pokemon, source: Pokemon, cause: i64) -> bool:
    foe = foe_of(pokemon)
    if pokemon.volatiles & Vol.UPROAR or (foe.volatiles & Vol.UPROAR and foe.hp):
        say(pokemon, Line.IN_OWN_UPROAR if pokemon.volatiles & Vol.UPROAR else Line.IN_UPROAR)
    elif on_terrain(pokemon, Terrain.ELECTRIC):
        if cause == Cause.YAWN or (cause == Cause.MOVE and not is_side_effect(pokemon, cause)):
            say(pokemon, Line.TERRAIN_GUARDS)
    elif source.side is not pokemon.side and _clause_holds(pokemon):
        say(pokemon, Line.SLEEP_CLAUSE)
    else:
        return False
    return True


def _clause_holds(pokemon: Pokemon) -> bool:
    if pokemon.battle.rules.sleep_clause:
        for member in pokemon.side.team:
            if member.hp and member.status == Status.SLEEP and not member.past & Past.SLEPT_BY_CHOICE:
                return True
    return False


def cure(pokemon: Pokemon, line: str = Line.CURED) -> bool:
    if not pokemon.hp or not pokemon.status:
        return False
    say(pokemon, line)
    if pokemon.has(Rare.NIGHTMARE):
        say(pokemon, Line.NIGHTMARE_ENDS)
        pokemon.clear_volatile(Rare.NIGHTMARE)
    pokemon.status = Status.NONE
    return True
