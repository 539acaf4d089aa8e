"""The effects on a Pokémon in play: their hidden numbers, and those that no line announces."""

from collections.abc import Callable
from typing import Final

from bot.play.belief.world import counters
from bot.play.belief.world.assumptions import Assumptions
from bot.play.tracker import state as tracked
from bot.play.tracker.moves import is_max_move, mimic_payer
from bot.play.tracker.state import Active
from engine.position import ActiveState, Effect, PokemonState, SideState
from engine.probe.counters import binding
from engine.probe.unannounced import mimicked_pp, starting_turns
from sets_db.spreads import CHOICE_ITEMS

_ENDLESS_CONFUSION: Final = 256


def _substitute(assumed: Assumptions, active: Active, seen: tracked.Effect, built: Effect) -> None:
    max_hp = assumed.max_hp(seen.source or active.pokemon)
    built.count = assumed.pick(counters.substitute_hp(assumed.format, seen, max_hp))


def _confusion(assumed: Assumptions, _: Active, seen: tracked.Effect, built: Effect) -> None:
    left = counters.count_left(assumed.format, "confuseray", "confusion", seen)
    built.count = _ENDLESS_CONFUSION - seen.count if seen.endless else assumed.pick(left)


def _rampage(assumed: Assumptions, active: Active, seen: tracked.Effect, built: Effect) -> None:
    ability = active.ability or assumed.set_of(active.pokemon).ability
    calm = ability == "owntempo" or assumed.state.terrain == "mistyterrain"
    silent_end = (calm or "confusion" in active.volatiles) and seen.source is None
    uncounted = assumed.state.mid_turn and seen.turns == 2
    least, most = starting_turns(assumed.format.id, "thrash", False)
    if least != most:
        # Gen 2 keeps its length in `turns`.
        gone = seen.count - uncounted
        built.turns, built.count = (
            assumed.pick(range(max(1, least - gone), max(1, most - gone) + 1)),
            0,
        )
        return
    built.count = assumed.pick(
        counters.rampage_left(assumed.format, seen, assumed.state.mid_turn, silent_end)
    )
    if uncounted and seen.count == 2 and not assumed.format.mechanics.rampage_ends_with_move:
        # Only the end of the turn will show whether this was the last.
        built.turns = built.count = assumed.pick((1, 2))
    elif not built.count:
        built.name = ""


def _encore(assumed: Assumptions, active: Active, seen: tracked.Effect, built: Effect) -> None:
    if is_max_move(assumed.dex.move(seen.name or "struggle")):
        built.name = assumed.move_behind(assumed.set_of(active.pokemon), seen.name) or seen.name


def _mimic(assumed: Assumptions, _: Active, seen: tracked.Effect, built: Effect) -> None:
    built.count = max(0, mimicked_pp(assumed.format.id, seen.name) - seen.count)


def _bound(assumed: Assumptions, _: Active, seen: tracked.Effect, built: Effect) -> None:
    if not assumed.format.mechanics.binding_stops_moves:
        item = assumed.source_item(seen)
        built.turns = assumed.pick(counters.binding_left(assumed.format, seen, item))
        built.count, built.name = binding(assumed.format.id, item)[2], ""


def _trapping(assumed: Assumptions, _: Active, seen: tracked.Effect, built: Effect) -> None:
    built.turns, built.count = assumed.pick(counters.trap_left(seen)), assumed.drawn_last_damage()


def _bide(assumed: Assumptions, active: Active, seen: tracked.Effect, built: Effect) -> None:
    if assumed.format.mechanics.counter_uses_last_damage:
        built.count = assumed.pick(counters.count_left(assumed.format, "bide", "bide", seen))
        built.name = str(sum(map(assumed.damage, active.bided if seen.count else ())))
    else:
        built.count = sum(map(assumed.drawn_damage, active.bided))


def _disable(assumed: Assumptions, _: Active, seen: tracked.Effect, built: Effect) -> None:
    if not assumed.format.mechanics.locks_count_turns:
        built.count = assumed.pick(counters.count_left(assumed.format, "disable", "disable", seen))


# Each puts the engine's number where the tracker holds only what was seen.
_FILLERS: Final[dict[str, Callable[[Assumptions, Active, tracked.Effect, Effect], None]]] = {
    "substitute": _substitute,
    "confusion": _confusion,
    "lockedmove": _rampage,
    "encore": _encore,
    "mimic": _mimic,
    "partiallytrapped": _bound,
    "partialtrappinglock": _trapping,
    "bide": _bide,
    "disable": _disable,
}


def add_volatiles(assumed: Assumptions, active: Active, member: PokemonState, built: ActiveState) -> None:
    volatiles, guess = built.volatiles, member.set
    for name, seen in active.volatiles.items():
        volatiles[name] = Effect(assumed.pick(counters.turns_left(seen)), seen.count, seen.name)
        if name in _FILLERS:
            _FILLERS[name](assumed, active, seen, volatiles[name])
    shares_pp = "mimic" in volatiles and assumed.format.mechanics.mimic_shares_pp
    if shares_pp and member.pp and (payer := mimic_payer(guess.moves)):
        volatiles["mimic"].count = member.pp[guess.moves.index(payer)]
    if "lockedmove" in volatiles and not volatiles["lockedmove"].name:
        del volatiles["lockedmove"]
    item = guess.item if member.item is None else member.item
    ability = built.ability or guess.ability
    moves = built.transformation.moves if built.transformation else guess.moves
    _add_unannounced(volatiles, active, item, ability, moves)


def _add_unannounced(
    volatiles: dict[str, Effect], active: Active, item: str, ability: str, moves: tuple[str, ...]
) -> None:
    choosy = item in CHOICE_ITEMS and ability != "klutz"
    if active.first_move in moves:
        if choosy:
            volatiles["choicelock"] = Effect(name=active.first_move)
        if ability == "gorillatactics":
            volatiles[ability] = Effect(name=active.first_move)
    elif choosy and "dynamax" in volatiles and active.acted and not active.failed_this_turn:
        # The lock on a Max move lasts only until the next turn begins.
        volatiles["choicelock"] = Effect(name=active.last_move)
    if item == "metronome":
        volatiles[item] = Effect(count=active.repeats.times, name=active.repeats.move)
    if ability == "zenmode" and active.species.endswith("-Zen"):
        volatiles[ability] = Effect()
    if ability == "unburden" and active.lost_item:
        volatiles[ability] = Effect()
    if ability == "truant" and active.truant:
        volatiles[ability] = Effect()
    if ability == "cudchew" and active.cud and active.cud.age < 2:
        volatiles[ability] = Effect(count=2 - active.cud.age, name=active.cud.name)


def end_spent_traps(ours: SideState, theirs: SideState) -> None:
    """A gen 1 trapping move ends without a word, so a world may have drawn one that is over."""
    for user, victim in ((ours, theirs), (theirs, ours)):
        lock = user.active.volatiles.get("partialtrappinglock")
        if lock and not lock.turns:
            del user.active.volatiles["partialtrappinglock"]
            victim.active.volatiles.pop("partiallytrapped", None)
