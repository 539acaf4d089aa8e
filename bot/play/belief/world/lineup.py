"""Which of the foe's Pokémon a world holds, and in what order."""

import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from bot.play.tracker.roster import credit_stay
from bot.play.tracker.state import MOST_POKEMON, BattleState, Pokemon, Side
from engine.sets import PokemonSet


@dataclass
class FoeTeam:
    """One guess at the foe's whole team."""

    seen: Mapping[Pokemon, PokemonSet]
    unseen: Sequence[PokemonSet] = ()
    # The set of the Illusion user that is in play under a teammate's name, and its own entry if it has one.
    impostor: PokemonSet | None = None
    impostor_entry: Pokemon | None = None


class Lineup(NamedTuple):
    # The one in play comes first, and the teammate that it poses as comes last.
    members: list[Pokemon]
    unseen: Sequence[PokemonSet]
    # The entries that stand for the Illusion user in play, if there is one.
    posing: tuple[Pokemon, ...]


def line_up(state: BattleState, side: Side, foes: FoeTeam, rng: random.Random) -> Lineup:
    active = side.active
    front, back = [active.pokemon] if active else [], []
    posing: tuple[Pokemon, ...] = ()
    if active and foes.impostor:
        name = state.dex.species(foes.impostor.species).name
        real = (foes.impostor_entry or Pokemon(active.side, active.pokemon.place, name, name)).snapshot()
        credit_stay(active, real)
        front, back, posing = [real], [active.before], (real, active.pokemon)
    size = min(side.team_size, MOST_POKEMON)
    members = [*front, *_bench(side, foes, size - len(front) - len(back), rng), *back]
    return Lineup(members, foes.unseen[: max(0, size - len(members))], posing)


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
