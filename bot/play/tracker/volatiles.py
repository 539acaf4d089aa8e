"""Effects on the Pokémon in play."""

import re
from collections.abc import Callable
from typing import Final

from bot.play.tracker import items_abilities, moves
from bot.play.tracker.line import Line, parse_name, parse_number
from bot.play.tracker.lookup import ActiveHandlers
from bot.play.tracker.state import Active, BattleState, Effect, OwnStat, Reveal, SplitStat, StatSource
from engine.dex import to_id
from engine.probe.unannounced import starting_turns
from sets_db.spreads import ATK, DEF, SPA, SPD, SPE

_TURNS: Final = {
    "embargo": 5,
    "laserfocus": 2,
    "magnetrise": 5,
    "syrupbomb": 4,
    "telekinesis": 3,
    "throatchop": 2,
    "yawn": 2,
}
_NUMBERED: Final = re.compile(r"(perish|stockpile|fallen|protosynthesis|quarkdrive)(\d|atk|def|spa|spd|spe)")
_SHIELDS: Final = frozenset({"protect", "maxguard", "quickguard", "wideguard", "matblock", "craftyshield"})
_DYNAMAX_TURNS: Final = 3
_SHARED_STATS: Final = {"speedswap": (SPE,), "powersplit": (ATK, SPA), "guardsplit": (DEF, SPD)}

_Handler = Callable[[BattleState, Active, Line], None]


def _start(state: BattleState, active: Active, line: Line) -> None:
    name = parse_name(line.arg(1)).id
    items_abilities.shows_named(state, active, line)
    if name in _STARTS:
        _STARTS[name](state, active, line)
    elif numbered := _NUMBERED.fullmatch(name):
        _start_numbered(active, *numbered.groups())
    elif "upkeep" not in line.tags:
        active.volatiles[name] = Effect(_TURNS.get(name, 0), source=active.pokemon)
    if name == "smackdown":
        active.volatiles.pop("magnetrise", None)
        if "fly" in active.volatiles or "bounce" in active.volatiles:
            active.end_charge()


def _start_numbered(active: Active, name: str, value: str) -> None:
    if name == "perish":
        # The line comes before the end of turn that it counts is over.
        active.volatiles["perishsong"] = Effect(turns=int(value) + 1)
    elif name == "stockpile":
        active.volatiles[name] = Effect(count=int(value))
    elif name == "fallen":
        active.fallen = int(value)
    else:
        active.volatiles.setdefault(name, Effect()).name = value


def _type_change(state: BattleState, active: Active, line: Line) -> None:
    foe = state.foe_of(active)
    if line.arg(2):
        active.types, active.added_type = tuple(line.arg(2).split("/")), ""
    elif foe:
        active.types = tuple(name for name in foe.current_types if name != foe.added_type)
        active.added_type = foe.added_type
    active.retyped = True
    active.type_changed |= line.cause.id in ("protean", "libero") and state.mechanics.protean_fires_once


def _type_add(_: BattleState, active: Active, line: Line) -> None:
    active.added_type = line.arg(2)


def _dynamax(state: BattleState, active: Active, line: Line) -> None:
    active.volatiles["dynamax"] = Effect(count=_DYNAMAX_TURNS)
    active.volatiles.pop("minimize", None)
    # Older logs have no field for Gigantamax.
    if len(line.args) > 2:
        state.reveals.append(Reveal(active, "gigantamax", line.arg(2) == "Gmax"))
    state.sides[active.side].gimmick_spent = True


def _timed(state: BattleState, name: str, holder_has_moved: bool, move: str = "") -> Effect:
    least, most = starting_turns(state.format.id, name, holder_has_moved)
    return Effect(least, name=move) if least == most else Effect(name=move, span=(least, most))


def _taunt(state: BattleState, active: Active, _: Line) -> None:
    active.volatiles["taunt"] = _timed(state, "taunt", bool(active.acted and active.turns_active))


def _uproar(state: BattleState, active: Active, line: Line) -> None:
    if "upkeep" not in line.tags:
        active.volatiles["uproar"] = _timed(state, "uproar", False)


def _heal_block(state: BattleState, active: Active, _: Line) -> None:
    active.volatiles["healblock"] = Effect(5 if state.using and state.using.move.id == "healblock" else 2)


def _encore(state: BattleState, active: Active, _: Line) -> None:
    active.volatiles["encore"] = _timed(state, "encore", active.acted, active.last_move)


def _disable(state: BattleState, active: Active, line: Line) -> None:
    move = to_id(line.arg(2))
    moves.shows_move(state, active, move)
    in_its_move = state.using is not None and state.using.user is active
    if state.mechanics.locks_count_turns:
        active.volatiles["disable"] = _timed(state, "disable", active.acted and not in_its_move, move)
    else:
        active.volatiles["disable"] = Effect(name=move)


def _mimic(state: BattleState, active: Active, line: Line) -> None:
    move = to_id(line.arg(2))
    # Up to gen 4 Sketch has the same line.
    if not (state.using and state.using.move.id == "sketch"):
        active.volatiles["mimic"] = Effect(name=move)
    if foe := state.foe_of(active):
        moves.shows_move(state, foe, move)


def _confuse(_: BattleState, active: Active, line: Line) -> None:
    # `count` is the turns that it has been confused for.
    active.volatiles["confusion"] = Effect()
    if "fatigue" in line.tags or "silent" in line.tags:
        active.volatiles.pop("lockedmove", None)


def _future_move(state: BattleState, active: Active, line: Line) -> None:
    effect = Effect(turns=3, name=parse_name(line.arg(1)).id, source=active.pokemon)
    state.sides[1 - active.side].conditions["futuremove"] = effect


def _chi_strike(_: BattleState, active: Active, __: Line) -> None:
    active.volatiles.setdefault("gmaxchistrike", Effect()).count += 1


def _slow_start(_: BattleState, active: Active, __: Line) -> None:
    active.volatiles["slowstart"] = Effect(count=5)


def _lighten(state: BattleState, active: Active, _: Line) -> None:
    active.lightened = True
    if state.dex.move("autotomize").raw.get("volatileStatus"):
        active.volatiles.setdefault("autotomize", Effect()).count += 1


def _bide(state: BattleState, active: Active, _: Line) -> None:
    timed = state.mechanics.locks_count_turns
    active.volatiles["bide"], active.bided = _timed(state, "bide", False) if timed else Effect(), ()


_STARTS: Final[dict[str, _Handler]] = {
    "typechange": _type_change,
    "typeadd": _type_add,
    "dynamax": _dynamax,
    "taunt": _taunt,
    "bide": _bide,
    "uproar": _uproar,
    "healblock": _heal_block,
    "encore": _encore,
    "disable": _disable,
    "mimic": _mimic,
    "confusion": _confuse,
    "futuresight": _future_move,
    "doomdesire": _future_move,
    "gmaxchistrike": _chi_strike,
    "slowstart": _slow_start,
    "autotomize": _lighten,
}


def _end(state: BattleState, active: Active, line: Line) -> None:
    name = parse_name(line.arg(1)).id
    if name == "substitute" and state.using and state.using.user is not active:
        state.using.substitute_hits += 1
        if state.mechanics.substitute_leaves_trace:
            active.volatiles["substitutebroken"] = Effect(name=state.using.move.id)
    elif name in ("futuresight", "doomdesire"):
        # The damage that follows is not from the last move used.
        moves.finish(state)
        active.foreseen = True
        state.sides[active.side].conditions.pop("futuremove", None)
    elif name == "typechange":
        active.types, active.retyped = state.dex.species(active.species).types, False
    elif name == "toxiccounter":
        name = "residualdmg"
    elif name == "bide":
        moves.finish(state)
        moves.attempt(state, active)
    if "partiallytrapped" in line.tags and name != "octolock":
        name = "partiallytrapped"
    active.volatiles.pop(name, None)


def _single(state: BattleState, active: Active, line: Line) -> None:
    name = parse_name(line.arg(1)).id
    use = state.using
    if name in ("focuspunch", "beakblast", "shelltrap"):
        moves.shows_move(state, active, name)
    elif name == "protect" and use:
        name = use.move.raw.get("volatileStatus", name)
    active.volatiles[name] = Effect(turns=int(line.kind == "-singleturn"))


def _activate(state: BattleState, active: Active, line: Line) -> None:
    name = parse_name(line.arg(1))
    items_abilities.shows_named(state, active, line)
    foe, use = state.foe_of(active), state.using
    if name.id in _ACTIVATIONS:
        _ACTIVATIONS[name.id](state, active, line)
    elif "broken" in line.tags or name.id == "feint":
        active.volatiles.pop("stall", None)
    elif use and name.id in _SHIELDS:
        use.blocked = True
    elif use and name.id == "psychicterrain":
        use.failed = True
    elif foe and name.kind == "move" and _binds(state, name.id):
        effect = Effect(name=name.id, source=foe.pokemon, source_item=foe.pokemon.item)
        active.volatiles["partiallytrapped"] = effect


def _binds(state: BattleState, move_id: str) -> bool:
    move = state.dex.all_moves.get(move_id)
    if move is None:
        return False
    return move.raw.get("volatileStatus") == "partiallytrapped" or move_id in (
        "gmaxcentiferno",
        "gmaxsandblast",
    )


def _confused(state: BattleState, active: Active, _: Line) -> None:
    moves.finish(state)
    moves.attempt(state, active)
    active.volatiles.setdefault("confusion", Effect()).count += 1
    if active.pokemon.status != "slp":
        # Unless a move follows, it hurt itself.
        active.failed_this_turn = True


def _substitute_hit(state: BattleState, active: Active, line: Line) -> None:
    if "block" in line.tags:
        if state.using:
            state.using.failed = True
        return
    if "substitute" in active.volatiles:
        active.volatiles["substitute"].count += 1
    if state.using:
        state.using.substitute_hits += 1


def _trapped(state: BattleState, active: Active, _: Line) -> None:
    foe = state.foe_of(active)
    self_made = state.using is not None and state.using.move.id == "noretreat"
    active.volatiles["trapped"] = Effect(source=active.pokemon if self_made else None)
    if foe and not self_made:
        foe.volatiles["trapper"] = Effect()


def _boosted(_: BattleState, active: Active, line: Line) -> None:
    active.volatiles[parse_name(line.arg(1)).id] = Effect(count=int("fromitem" in line.tags))


def _drain_pp(state: BattleState, active: Active, line: Line) -> None:
    moves.shows_move(state, active, to_id(line.arg(2)), parse_number(line.arg(3) or "0"))


def _restore_pp(state: BattleState, active: Active, line: Line) -> None:
    move = to_id(line.arg(2))
    moves.shows_move(state, active, move, -min(10, active.pokemon.moves.get(move, 0)))


def _grudge(state: BattleState, active: Active, line: Line) -> None:
    move = state.dex.move(line.arg(2))
    moves.shows_move(state, active, move.id, move.max_pp)


def _forewarn(state: BattleState, active: Active, line: Line) -> None:
    if foe := state.foe_of(active):
        moves.shows_move(state, foe, to_id(line.arg(2)))


def _poltergeist(state: BattleState, active: Active, line: Line) -> None:
    items_abilities.shows_item(state, active, to_id(line.arg(2)))


def _lock_on(_: BattleState, active: Active, __: Line) -> None:
    active.volatiles["lockon"] = Effect(turns=2)


def _biding(state: BattleState, active: Active, _: Line) -> None:
    moves.finish(state)
    moves.attempt(state, active)
    bide = active.volatiles.setdefault("bide", Effect())
    if state.mechanics.counter_uses_last_damage:
        active.bided = (*(active.bided if bide.count else ()), *filter(None, [state.last_damage]))
    bide.count += 1


def _stat_source(active: Active, stat: int) -> StatSource:
    owner = active.transformed.target if active.transformed else active.pokemon
    return active.restatted.get(stat, OwnStat(owner, active.species))


def _share_stats(state: BattleState, active: Active, line: Line) -> None:
    foe, name = state.foe_of(active), parse_name(line.arg(1)).id
    if foe is None:
        return
    for stat in _SHARED_STATS[name]:
        mine, theirs = _stat_source(active, stat), _stat_source(foe, stat)
        if name == "speedswap":
            active.restatted[stat], foe.restatted[stat] = theirs, mine
        elif mine is not theirs:
            active.restatted[stat] = foe.restatted[stat] = SplitStat(mine, theirs)


def _grounded(_: BattleState, active: Active, __: Line) -> None:
    active.volatiles.pop("magnetrise", None)
    active.end_charge()


_ACTIVATIONS: Final[dict[str, _Handler]] = {
    "confusion": _confused,
    "substitute": _substitute_hit,
    "trapped": _trapped,
    "protosynthesis": _boosted,
    "quarkdrive": _boosted,
    "spite": _drain_pp,
    "eeriespell": _drain_pp,
    "gmaxdepletion": _drain_pp,
    "leppaberry": _restore_pp,
    "grudge": _grudge,
    "forewarn": _forewarn,
    "poltergeist": _poltergeist,
    "lockon": _lock_on,
    "mindreader": _lock_on,
    "bide": _biding,
    "mimic": _mimic,
    "gravity": _grounded,
    **dict.fromkeys(_SHARED_STATS, _share_stats),
    "skillswap": items_abilities.swap_abilities,
    "wanderingspirit": items_abilities.swap_abilities,
    "mummy": items_abilities.spread_ability,
    "lingeringaroma": items_abilities.spread_ability,
}

ACTIVE_HANDLERS: Final[ActiveHandlers] = {
    "-start": _start,
    "-end": _end,
    "-singleturn": _single,
    "-singlemove": _single,
    "-activate": _activate,
}
