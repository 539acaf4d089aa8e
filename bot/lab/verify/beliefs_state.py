"""The tracked state against the simulator's.

The tracker's state is completed with what it cannot know: the true sets, and who is behind an Illusion in
play. It must then equal the simulator's, and each hidden number must lie in the range that it allows.
"""

import random
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any, Final

from bot.lab.verify.states import differences, to_state
from bot.lab.verify.traces import State
from bot.play.belief.observer import Observation
from bot.play.belief.world.build import build_world
from bot.play.belief.world.lineup import FoeTeam
from bot.play.tracker.lookup import family
from bot.play.tracker.sets import with_plain_moves
from bot.play.tracker.state import Pokemon
from engine.probe.passives import with_starting_moves
from engine.sets import PokemonSet
from sets_db.ids import ids

# They follow from a choice or a roll that no line has shown yet.
_SECRET_EFFECTS: Final = ids(
    "flinch counter mirrorcoat metalburst comeuppance chillyreception selectedmove announcedmove "
    "disabledslot fakepartiallytrapped futuredamage"
)
# The simulator's own bookkeeping, of which the tracker keeps only an estimate.
_ESTIMATED: Final = ("last_move_failed", "last_damage")
# In place of a roster index: the moves that Transform copied.
_COPY: Final = -1


class _Extreme(random.Random):
    """Always takes the first, or always the last, of the values possible."""

    def __init__(self, place: int) -> None:
        super().__init__(0)
        self._place = place

    def choice(self, seq: Any) -> Any:
        return seq[self._place]


def true_places(observation: Observation, roster: Sequence[PokemonSet], truth: State) -> dict[Pokemon, int]:
    """Where each tracked foe stands in its roster, if it does. `truth` is the foe's side."""
    dex, side = observation.state.dex, observation.state.sides[1 - observation.side]
    now = {it["set"]: it for it in truth["team"]}
    in_play = side.active and side.active.pokemon

    def likeness(pokemon: Pokemon, place: int) -> tuple[bool, ...]:
        own, state = roster[place], now.get(place)
        return (
            dex.species(own.species).id == dex.species(pokemon.first_species).id,
            (own.level, own.gender) == (pokemon.level, pokemon.gender),
            (pokemon is in_play) == (state is truth["team"][0]),
            pokemon.moves.keys() <= set(own.moves),
            pokemon.fainted == (state is not None and not state["hp"]),
            place == pokemon.place,
        )

    places: dict[Pokemon, int] = {}
    # Of two of one species, the one that has shown more chooses first.
    for pokemon in sorted(side.team, key=lambda it: (it is not in_play, not it.appeared, -len(it.moves))):
        kin = family(dex, pokemon.species)
        free = [
            at for at, it in enumerate(roster) if family(dex, it.species) == kin and at not in places.values()
        ]
        if free:
            places[pokemon] = max(free, key=partial(likeness, pokemon))
    return places


def _true_team(places: dict[Pokemon, int], roster: Sequence[PokemonSet], truth: State) -> FoeTeam:
    playing = [it["set"] for it in truth["team"]]
    team = FoeTeam({it: roster[place] for it, place in places.items() if it.picked or place in playing})
    if truth["active"] and truth["active"]["illusion"] is not None:
        team.impostor = roster[playing[0]]
        team.impostor_entry = next((it for it, place in places.items() if place == playing[0]), None)
    team.unseen = [
        roster[at] for at in playing if at not in places.values() and roster[at] is not team.impostor
    ]
    return team


def _comparable(state: State, pooled_pp: set[tuple[int, int]]) -> State:
    """Each team by roster index, since the order of the foe's is not public."""
    sides = []
    for index, side in enumerate(state["sides"]):
        order = [member["set"] for member in side["team"]]
        team = {
            str(it["set"]): it | {"pp": sum(it["pp"])} if (index, it["set"]) in pooled_pp else it
            for it in side["team"]
        }
        active = side["active"] and {key: it for key, it in side["active"].items() if key not in _ESTIMATED}
        if active and active["transformation"] and (index, _COPY) in pooled_pp:
            active["transformation"] = active["transformation"] | {"pp": sum(active["transformation"]["pp"])}
        if active:
            active["volatiles"] = _public(active["volatiles"])
            active["illusion"] = None if active["illusion"] is None else order[active["illusion"]]
        conditions = _public(side["conditions"])
        if future := conditions.get("futuremove"):
            conditions["futuremove"] = future | {
                "count": state["sides"][1 - index]["team"][future["count"]]["set"]
            }
        changed = {"team": team, "active": active, "conditions": conditions, "in_play": active and order[0]}
        # Which move is still to come is secret, and a side that must switch loses its own.
        waiting = bool(side["pending_move"]) and not side["must_switch"]
        sides.append(side | changed | {"pending_move": waiting, "pending_z_move": False})
    return {key: it for key, it in state.items() if key not in _ESTIMATED} | {"sides": sides}


def _public(effects: State) -> State:
    return {name: effect for name, effect in effects.items() if name not in _SECRET_EFFECTS}


def state_faults(
    observation: Observation, teams: Sequence[Sequence[PokemonSet]], truth: State
) -> Iterator[tuple[str, Any, Any]]:
    """Each field where the tracker is wrong, with what it holds and what the simulator does."""
    order = (observation.side, 1 - observation.side)
    rosters = [[with_plain_moves(observation.format.mechanics, it) for it in teams[side]] for side in order]
    if observation.state.has_begun:
        rosters = [[with_starting_moves(observation.format.id, it) for it in roster] for roster in rosters]
    truth = truth | {"sides": [truth["sides"][side] for side in order]}
    own_places = dict(
        zip(observation.own.order, (it["set"] for it in truth["sides"][0]["team"]), strict=True)
    )
    foe_places = true_places(observation, rosters[1], truth["sides"][1])
    if len(foe_places) < len(observation.state.sides[order[1]].team):
        yield "sides[1].team", "a Pokémon that is not there", None
        return
    foes = _true_team(foe_places, rosters[1], truth["sides"][1])
    # Neither a Max move nor one known twice over by Mimic says which slot paid, so only the sum is public.
    pooled_pp = {
        (index, place)
        for index, places in enumerate((own_places, foe_places))
        for pokemon, place in places.items()
        if pokemon.max_moves or not pokemon.mimicked.keys().isdisjoint(rosters[index][place].moves)
    }
    for index, side in enumerate(order):
        active = observation.state.sides[side].active
        if active and active.transformed and active.transformed.max_moves:
            pooled_pp.add((index, _COPY))
    expected = _comparable(truth, pooled_pp)
    low, high = (
        _comparable(_tracked(observation, foes, rosters, own_places.values(), end), pooled_pp)
        for end in (0, -1)
    )
    at_high = {path: ours for path, ours, _ in differences(high, expected)}
    for path, ours, theirs in differences(low, expected):
        # The same difference at one end only means that the other end is right.
        other = at_high.get(path, theirs)
        if other != theirs and not _between(ours, theirs, other):
            yield path, ours, theirs


def _between(low: Any, value: Any, high: Any) -> bool:
    return all(isinstance(it, int) for it in (low, value, high)) and bool(low <= value <= high)


def _tracked(
    observation: Observation,
    foes: FoeTeam,
    rosters: Sequence[Sequence[PokemonSet]],
    own_places: Iterable[int],
    end: int,
) -> State:
    world = build_world(observation.state, observation.request, observation.own, foes, _Extreme(end))
    for member, place in zip(world.sides[0].team, own_places, strict=True):
        member.species = member.species or member.set.species
        member.set = rosters[0][place]
    return to_state(world, rosters)
