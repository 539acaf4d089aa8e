"""The tracked state against the simulator's.

The tracker's state is completed with what it cannot know: the true sets, and who is behind an Illusion in
play. It must then equal the simulator's, and each hidden number must lie in the range that it allows.
"""

import random
from collections.abc import Iterator, Sequence
from typing import Any, Final

from bot.lab.verify.states import differences, to_state
from bot.lab.verify.traces import State
from bot.play.belief.observer import Observation
from bot.play.belief.sampling import FoeTeam, build_world
from bot.play.tracker.lookup import family
from engine.sets import PokemonSet
from sets_db.ids import ids

# They follow from a choice or a roll that no line has shown yet.
_SECRET_EFFECTS: Final = ids(
    "flinch counter mirrorcoat metalburst comeuppance chillyreception selectedmove announcedmove "
    "disabledslot fakepartiallytrapped"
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


def _true_team(observation: Observation, roster: Sequence[PokemonSet], truth: State) -> FoeTeam | None:
    """None if the tracker lists a Pokémon that the team does not have."""
    dex, side = observation.state.dex, observation.state.sides[1 - observation.side]
    by_family = {family(dex, it.species): it for it in roster}
    if any(family(dex, it.species) not in by_family for it in side.team):
        return None
    team = FoeTeam({it: by_family[family(dex, it.species)] for it in side.team})
    if truth["active"] and truth["active"]["illusion"] is not None:
        team.impostor = roster[truth["team"][0]["set"]]
        team.impostor_entry = next((it for it, own in team.seen.items() if own is team.impostor), None)
    team.unseen = [it for it in roster if it not in team.seen.values() and it is not team.impostor]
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
        sides.append(side | changed | {"pending_move": waiting})
    return {key: it for key, it in state.items() if key not in _ESTIMATED} | {"sides": sides}


def _public(effects: State) -> State:
    return {name: effect for name, effect in effects.items() if name not in _SECRET_EFFECTS}


def state_faults(
    observation: Observation, teams: Sequence[Sequence[PokemonSet]], truth: State
) -> Iterator[tuple[str, Any, Any]]:
    """Each field where the tracker is wrong, with what it holds and what the simulator does."""
    dex, order = observation.state.dex, (observation.side, 1 - observation.side)
    rosters = [teams[side] for side in order]
    truth = truth | {"sides": [truth["sides"][side] for side in order]}
    foes = _true_team(observation, rosters[1], truth["sides"][1])
    if foes is None:
        yield "sides[1].team", "a Pokémon that is not there", None
        return
    # Neither a Max move nor one known twice over by Mimic says which slot paid, so only the sum is public.
    pooled_pp = {
        (index, place)
        for index, side in enumerate(order)
        for pokemon in observation.state.sides[side].team
        for place, it in enumerate(rosters[index])
        if family(dex, it.species) == family(dex, pokemon.species)
        and (pokemon.max_moves or not pokemon.mimicked.keys().isdisjoint(it.moves))
    }
    for index, side in enumerate(order):
        active = observation.state.sides[side].active
        if active and active.transformed and active.transformed.max_moves:
            pooled_pp.add((index, _COPY))
    expected = _comparable(truth, pooled_pp)
    low, high = (_comparable(_tracked(observation, foes, rosters, end), pooled_pp) for end in (0, -1))
    at_high = {path: ours for path, ours, _ in differences(high, expected)}
    for path, ours, theirs in differences(low, expected):
        # The same difference at one end only means that the other end is right.
        other = at_high.get(path, theirs)
        if other != theirs and not _between(ours, theirs, other):
            yield path, ours, theirs


def _between(low: Any, value: Any, high: Any) -> bool:
    return all(isinstance(it, int) for it in (low, value, high)) and bool(low <= value <= high)


def _tracked(
    observation: Observation, foes: FoeTeam, rosters: Sequence[Sequence[PokemonSet]], end: int
) -> State:
    dex = observation.state.dex
    world = build_world(
        observation.format, observation.state, observation.request, observation.own, foes, _Extreme(end)
    )
    own = {family(dex, it.species): it for it in rosters[0]}
    for member in world.sides[0].team:
        member.species = member.species or member.set.species
        member.set = own[family(dex, member.set.species)]
    return to_state(world, rosters)
