"""Adding and removing volatiles. What each one does is in `engine.rules.conditions`."""

from mypy_extensions import i64

from engine.lines import Line
from engine.narration import Event, report, say
from engine.pokemon import Pokemon, volatile_key
from engine.rules.boosts import infiltrates, is_side_effect
from engine.rules.names import Cause, Terrain, Timer, Vol
from engine.rules.standing import on_terrain
from engine.volatile import Volatile


class OfMove(Volatile):
    """It remembers the move that started it."""

    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        holder.set_tag(self.bit, holder.battle.use.move.index)
        return True


def volatile_for(pokemon: Pokemon, bit: i64) -> Volatile:
    return pokemon.battle.rules.volatiles[volatile_key(bit)]


def add_volatile(pokemon: Pokemon, bit: i64, source: Pokemon, cause: i64 = Cause.OTHER) -> bool:
    if not pokemon.hp:
        return False
    volatile = volatile_for(pokemon, bit)
    if pokemon.has(bit):
        renewed = volatile.on_restart(pokemon)
        if renewed:
            report(pokemon, Event.VOLATILE_RESTART, bit, cause)
        return renewed
    if _is_blocked(pokemon, bit, source, cause):
        return False
    pokemon.put_volatile(bit, volatile.turns, 0, 0)
    if volatile.on_start(pokemon, source):
        if pokemon.battle.narrated:
            report(pokemon, Event.VOLATILE_START, bit, cause)
        return True
    pokemon.clear_volatile(bit)
    return False


def _is_blocked(pokemon: Pokemon, bit: i64, source: Pokemon, cause: i64) -> bool:
    if bit > 0 and pokemon.effective_ability.blocks_volatile(pokemon, bit):
        report(pokemon, Event.VOLATILE_REFUSED, bit, cause)
        return True
    if bit == Vol.TRAPPED:
        return pokemon.type_mask & pokemon.battle.rules.trap_proof != 0
    if bit == Vol.FLINCH:
        return pokemon.volatiles & Vol.DYNAMAX != 0 or _is_focusing(pokemon)
    if bit == Vol.CONFUSION or bit == Vol.YAWN:
        meant = cause == Cause.MOVE and not is_side_effect(pokemon, cause)
        if (
            pokemon.side.timers & Timer.SAFEGUARD
            and source is not pokemon
            and not infiltrates(pokemon, cause)
        ):
            say(pokemon, Line.SAFEGUARDED if meant else Line.NONE)
            return True
        terrain_helps = bit == Vol.YAWN or pokemon.battle.rules.mechanics.misty_terrain_stops_confusion
        if terrain_helps and on_terrain(pokemon, Terrain.ELECTRIC if bit == Vol.YAWN else Terrain.MISTY):
            say(pokemon, Line.TERRAIN_GUARDS if meant else Line.NONE)
            return True
    return False


def _is_focusing(pokemon: Pokemon) -> bool:
    if not pokemon.volatiles & Vol.PREPARING:
        return False
    return pokemon.battle.rules.moves[pokemon.tag(Vol.PREPARING)].id == "focuspunch"


def remove_volatile(pokemon: Pokemon, bit: i64) -> bool:
    if not pokemon.has(bit) or not pokemon.hp:
        return False
    if pokemon.battle.narrated:
        report(pokemon, Event.VOLATILES_END, bit)
    volatile_for(pokemon, bit).on_end(pokemon)
    pokemon.clear_volatile(bit)
    return True


def drop_volatiles(pokemon: Pokemon, bits: i64) -> None:
    """With no effects, and even from a Pokémon that is fainting."""
    report(pokemon, Event.VOLATILES_END, pokemon.volatiles & bits)
    pokemon.volatiles &= ~bits


def trap(pokemon: Pokemon, source: Pokemon) -> bool:
    """Mean Look and the like, which hold until either Pokémon leaves."""
    return source.hp > 0 and source.in_play and add_volatile(pokemon, Vol.TRAPPED, source)


def copy_crit_volatiles(pokemon: Pokemon, model: Pokemon) -> None:
    if not pokemon.battle.rules.mechanics.transform_copies_crit_ratio:
        return
    kinds: i64 = Vol.FOCUS_ENERGY | Vol.CHI_STRIKE | Vol.LASER_FOCUS
    pokemon.volatiles &= ~kinds
    pokemon.copy_volatiles(model, model.volatiles & kinds)
    pokemon.set_turns(Vol.LASER_FOCUS, 2)
    if pokemon.volatiles & Vol.FOCUS_ENERGY:
        say(pokemon, Line.COPIES_FOCUS)
