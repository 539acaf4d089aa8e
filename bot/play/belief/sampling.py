"""Whole worlds for one decision: the foe's team filled in, and the turn taken up where it stopped."""

import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from bot.play.belief.worlds import WorldBuilder, untouched
from bot.play.tracker.own import OwnTeam
from bot.play.tracker.request import Request
from bot.play.tracker.roster import credit_stay
from bot.play.tracker.state import MOST_POKEMON, Active, BattleState, Pokemon, Side
from engine.dex import Dex
from engine.formats import Format
from engine.position import Position, SideState
from engine.sets import PokemonSet


@dataclass
class FoeTeam:
    """One guess at the foe's whole team."""

    seen: Mapping[Pokemon, PokemonSet]
    unseen: Sequence[PokemonSet] = field(default_factory=list)
    # The set of the Illusion user that is in play under a teammate's name, and its own entry if it has one.
    impostor: PokemonSet | None = None
    impostor_entry: Pokemon | None = None


def build_world(
    format: Format, state: BattleState, request: Request, own: OwnTeam, foes: FoeTeam, rng: random.Random
) -> Position:
    foe_side = state.sides[1 - request.side]
    active = foe_side.active
    front, back = [active.pokemon] if active else [], []
    posing: tuple[Pokemon, ...] = ()
    if active and foes.impostor:
        name = state.dex.species(foes.impostor.species).name
        real = (foes.impostor_entry or Pokemon(active.side, active.pokemon.place, name, name)).snapshot()
        credit_stay(active, real)
        front, back, posing = [real], [active.before], (real, active.pokemon)
    size = min(foe_side.team_size, MOST_POKEMON)
    members = [*front, *_bench(foe_side, foes, size - len(front) - len(back), rng), *back]

    def set_of(pokemon: Pokemon) -> PokemonSet:
        if pokemon.side == request.side:
            return own.set_of(pokemon)
        return (
            foes.impostor if foes.impostor and pokemon in posing else foes.seen[foe_side.team[pokemon.place]]
        )

    builder = WorldBuilder(format, state, set_of, rng)
    ours, theirs = builder.side(request.side, own.order), builder.side(1 - request.side, members)
    theirs.team += [untouched(guess) for guess in foes.unseen[: max(0, size - len(members))]]
    if foes.impostor:
        theirs.active.illusion = len(members) - 1
    position = builder.position([ours, theirs])
    for index, built, users in ((request.side, ours, members), (1 - request.side, theirs, own.order)):
        effect = state.sides[index].conditions.get("futuremove")
        if effect and effect.source in users:
            built.conditions["futuremove"].count = users.index(effect.source)
    _end_spent_traps(ours, theirs)
    if request.force_switch:
        _interrupt(state, request, position, rng)
    return position


def _bench(side: Side, foes: FoeTeam, room: int, rng: random.Random) -> list[Pokemon]:
    """The foes that are not in play. Those that are only known from a preview that picks are drawn."""
    in_play = (side.active.pokemon if side.active else None, foes.impostor_entry)
    bench = [it for it in side.team if it not in in_play and it in foes.seen]
    # A team that is too large for the engine does without its fainted first.
    dropped = [it for it in bench if it.fainted][: max(0, side.team_size - MOST_POKEMON)]
    bench = [it for it in bench if it not in dropped]
    if len(bench) <= room:
        return bench
    unsure = [it for it in bench if not it.picked]
    kept = [*(it for it in bench if it.picked), *rng.sample(unsure, len(unsure))][: max(0, room)]
    return [it for it in bench if it in kept]


def _end_spent_traps(ours: SideState, theirs: SideState) -> None:
    """A gen 1 trapping move ends without a word, so a world may have drawn one that is over."""
    for user, victim in ((ours, theirs), (theirs, ours)):
        lock = user.active.volatiles.get("partialtrappinglock")
        if lock and not lock.turns:
            del user.active.volatiles["partialtrappinglock"]
            victim.active.volatiles.pop("partiallytrapped", None)


def _interrupt(state: BattleState, request: Request, position: Position, rng: random.Random) -> None:
    ours, theirs = position.sides
    foe = state.sides[1 - request.side].active
    position.mid_turn = state.mid_turn
    ours.must_switch, ours.switch_move = True, state.sides[request.side].switch_move
    if foe is None:
        return
    if foe.pokemon.fainted:
        theirs.must_switch = not state.mid_turn and any(it.hp != 0 for it in theirs.team)
    elif state.mid_turn and not foe.acted:
        theirs.pending_move = _pending_move(state.dex, foe, theirs, ours.switch_move, rng)


def _pending_move(dex: Dex, foe: Active, side: SideState, our_move: str, rng: random.Random) -> str:
    """A move that the foe can have chosen, given that ours came first."""
    volatiles, member, copied = side.active.volatiles, side.team[0], side.active.transformation
    if "mustrecharge" in volatiles:
        return "recharge"
    locks = ["twoturnmove", "lockedmove", "encore"]
    for name in locks if "dynamax" in volatiles else [*locks, "choicelock", "gorillatactics"]:
        if name in volatiles and volatiles[name].name:
            return volatiles[name].name
    moves, pp = (copied.moves, copied.pp) if copied else (member.set.moves, member.pp)
    if announced := [move for move in moves if move in ("focuspunch", "beakblast") and move in foe.volatiles]:
        return announced[0]
    usable = [dex.move(move) for slot, move in enumerate(moves) if pp is None or pp[slot]]
    allowed = [
        move
        for move in usable
        if not (move.category == "Status" and "taunt" in volatiles)
        and not ("disable" in volatiles and volatiles["disable"].name == move.id)
    ]
    ours = dex.move(our_move).priority if our_move else 6
    slower = [move for move in allowed if move.priority <= ours]
    return rng.choice(slower or allowed or usable).id if usable else "struggle"
