"""What gen 1 tells in its own way, and the move menu that it offers."""

from typing import Any

from engine.gen1.names import Index, Vol
from engine.gen1.turn import usable_slots
from engine.lines import Line
from engine.narration import Event
from engine.pokemon import Pokemon
from engine.protocol.blanks import Memory
from engine.protocol.menu import STRUGGLE, locked_into, move_entry
from engine.protocol.moves import IDLE_MOVES, say_effectiveness
from engine.protocol.script import Script, Tellers
from engine.rules.matchup import plain_effectiveness
from engine.terms import Status

_STARTS = {
    Vol.LEECH_SEED: "move: Leech Seed",
    Vol.REFLECT: "Reflect",
    Vol.LIGHT_SCREEN: "Light Screen",
    Vol.MIST: "Mist",
    Vol.FOCUS_ENERGY: "move: Focus Energy",
}
# In the order in which Haze ends them.
_ENDS = {
    Vol.DISABLE: "Disable",
    Vol.CONFUSION: "confusion",
    Vol.MIST: "Mist",
    Vol.FOCUS_ENERGY: "move: Focus Energy",
    Vol.LEECH_SEED: "move: Leech Seed",
    Vol.LIGHT_SCREEN: "Light Screen",
    Vol.REFLECT: "Reflect",
    Vol.TOXIC_COUNTER: "Toxic counter",
}
_FIGHT = {"move": "Fight", "id": "fight"}


def _move(script: Script, user: Pokemon, origin: int, *_: int) -> None:
    script.say(user, "move|{it}|{move}|{target}" + ("|[from] {that_move}" if origin else ""), origin)
    script.say(user, IDLE_MOVES.get(user.battle.use.move.id, Line.NONE))


def _hit(script: Script, target: Pokemon, critical: int, *_: int) -> None:
    if critical:
        script.say(target, "-crit|{it}")
    say_effectiveness(script, target, plain_effectiveness(target.battle.use.move.type, target))


def _trap(script: Script, user: Pokemon, turns: int, *_: int) -> None:
    script.memory.trap_lengths[user.side.index] = turns


def _start(script: Script, pokemon: Pokemon, volatile: int, *_: int) -> None:
    if volatile in _STARTS:
        script.say(pokemon, f"-start|{{it}}|{_STARTS[volatile]}")


def _end(script: Script, pokemon: Pokemon, volatiles: int, *_: int) -> None:
    for volatile, label in _ENDS.items():
        if volatiles & volatile:
            script.say(pokemon, f"-end|{{it}}|{label}|[silent]")


TELLERS: Tellers = {
    Event.GEN1_MOVE: _move,
    Event.GEN1_HIT: _hit,
    Event.GEN1_TRAP: _trap,
    Event.VOLATILE_START: _start,
    Event.VOLATILES_END: _end,
}


def _may_be_locked(pokemon: Pokemon, memory: Memory) -> bool:
    """From a trap's second turn on, neither player is told whether it still holds."""
    if pokemon.status in (Status.SLEEP, Status.FREEZE) or pokemon.volatiles & Vol.BIDE:
        return False
    trapper = pokemon.side.foe.active if pokemon.volatiles & Vol.TRAPPED else pokemon
    turns_held = memory.trap_lengths[trapper.side.index] - trapper.turns(Vol.TRAPPING)
    return bool(
        (trapper.volatiles & Vol.TRAPPING and turns_held > 1) or pokemon.volatiles & Vol.TRAP_JUST_ENDED
    )


def has_no_menu(pokemon: Pokemon) -> bool:
    """Whichever move its player picks, the same thing happens."""
    bound = pokemon.volatiles & (Vol.MOVE_FIXED | Vol.TRAPPED)
    return bool(bound) or pokemon.status in (Status.SLEEP, Status.FREEZE) or not usable_slots(pokemon)


def offer(pokemon: Pokemon, memory: Memory) -> dict[str, Any]:
    volatiles = pokemon.volatiles
    if locks := volatiles & Vol.NO_SWITCH:
        recharges = locks & Vol.RECHARGE
        return {
            "moves": [locked_into(pokemon, 0 if recharges else pokemon.tag(locks & -locks))],
            "trapped": True,
        }
    unsure, usable = _may_be_locked(pokemon, memory), usable_slots(pokemon)
    moves: list[dict[str, Any]]
    if volatiles & (Vol.BIDE | Vol.TRAPPING) and not unsure:
        moves = [locked_into(pokemon, Index.BIDE if volatiles & Vol.BIDE else pokemon.tag(Vol.TRAPPING))]
    elif pokemon.status in (Status.SLEEP, Status.FREEZE) or (volatiles & Vol.TRAPPED and not unsure):
        moves = [_FIGHT]
    elif usable:
        moves = [move_entry(pokemon, slot, not usable >> slot & 1) for slot in range(pokemon.move_count())]
    else:
        moves = [STRUGGLE]
    return {"moves": moves, "maybeLocked": True} if unsure else {"moves": moves}
