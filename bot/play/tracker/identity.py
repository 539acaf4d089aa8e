"""Which member of a team a line or a request means. Without Species Clause, two may share even a name."""

from collections.abc import Container
from typing import NamedTuple

from bot.play.tracker.line import Condition, Details
from bot.play.tracker.lookup import family
from bot.play.tracker.state import BattleState, Pokemon
from engine.dex import to_id


class Sighting(NamedTuple):
    side: int
    details: Details
    # Empty where it is not known.
    nickname: str = ""
    condition: Condition | None = None
    # It is the Pokémon that the tracker has in play. One that is switching in is not.
    in_play: bool = False


class _Mismatch(NamedTuple):
    """How a known Pokémon differs from a sighting, the most telling first."""

    whereabouts: bool
    looks: int
    own_nickname: bool
    # 1 if it may have healed on the bench.
    hp: int
    status: bool
    unnamed: bool


def _mismatch(state: BattleState, known: Pokemon, seen: Sighting) -> _Mismatch:
    active, details, now = state.sides[seen.side].active, seen.details, seen.condition
    in_play = active is not None and active.pokemon is known
    whereabouts = in_play != seen.in_play or known.fainted != (now is not None and not now.hp)
    other_forme = known.species != details.species and not known.species.endswith("-*")
    looks = other_forme + (known.level != details.level) + (known.gender != details.gender)
    nicknamed = to_id(seen.nickname) != family(state.dex, details.species)
    hp = 0
    if now and known.appeared:
        hp = 0 if now.hp == known.hp else 1 if now.hp > known.hp else 2
    elif now and now.hp < now.max_hp:
        hp = 2
    status = now is not None and bool(now.status) != bool(known.status)
    return _Mismatch(whereabouts, looks, nicknamed and not known.nickname, hp, status, not known.nickname)


def _is_new_twin(state: BattleState, known: Pokemon, seen: Sighting) -> bool:
    """Whether a team that was not previewed must hold a second Pokémon of this name."""
    format, side = state.format, state.sides[seen.side]
    # The server's generators never repeat a species.
    if format.random_teams or format.team_preview or len(side.team) >= side.team_size:
        return False
    mismatch = _mismatch(state, known, seen)
    differs = bool(mismatch.looks or mismatch.hp)
    return seen.condition is not None and (
        mismatch.whereabouts or (differs and "speciesclause" not in format.team_rules)
    )


def add_member(state: BattleState, side: int, details: Details) -> Pokemon:
    team, species = state.sides[side].team, details.species
    team.append(Pokemon(side, len(team), species, species, level=details.level, gender=details.gender))
    return team[-1]


def identify(state: BattleState, seen: Sighting, taken: Container[Pokemon] = ()) -> Pokemon:
    """The member of the team that fits best and is not `taken`, or else a new one."""
    details, kin = seen.details, family(state.dex, seen.details.species)
    alike = [
        member
        for member in state.sides[seen.side].team
        if family(state.dex, member.species) == kin
        and (not seen.nickname or member.nickname in ("", seen.nickname))
        and member not in taken
    ]
    if len(alike) > 1:
        alike.sort(key=lambda member: _mismatch(state, member, seen))
    found = (
        alike[0]
        if alike and not _is_new_twin(state, alike[0], seen)
        else add_member(state, seen.side, details)
    )
    if found.first_species.endswith("-*"):
        found.first_species = found.species = details.species
    found.nickname = seen.nickname or found.nickname
    found.gender = details.gender
    return found
