"""What one player knows, as numbers from -1 to 1. They are public, and docs/research.md lists them.

Our own side and the field are read from the engine. The foe is read only from `Sighting`s, apart from what is
always announced: its stages, its side's conditions and some volatiles.
"""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from bot.play.belief.observer import Observation
from bot.play.tracker import state as tracked
from engine.build import build_battle
from engine.chance import Chance
from engine.dex import to_id
from engine.gen1.names import Vol as Gen1Vol
from engine.move import Move
from engine.rules.names import Field, Hazard, Timer, Vol, read_field
from engine.ruleset import IMMUNE, Rules
from engine.species import Species
from engine.state import Battle, Side
from engine.terms import STATUS_NAMES, Category, Type, pack_types, stage_of

Vector = NDArray[np.float32]

_TYPES = Type.WATER
_POKEMON = 3 + (len(STATUS_NAMES) - 1) + _TYPES + 6
_MOVE = 7
_HAZARDS = (Hazard.STEALTH_ROCK, Hazard.SPIKES, Hazard.TOXIC_SPIKES, Hazard.STICKY_WEB)
_TIMERS = (Timer.REFLECT, Timer.LIGHT_SCREEN, Timer.AURORA_VEIL, Timer.TAILWIND)
_VOLATILES = {
    "rules": (Vol.SUBSTITUTE, Vol.CONFUSION, Vol.LEECH_SEED, Vol.TAUNT, Vol.ENCORE, Vol.DYNAMAX),
    "gen1": (Gen1Vol.SUBSTITUTE, Gen1Vol.CONFUSION, Gen1Vol.LEECH_SEED, 0, 0, 0),
}
_SIDE = 6 * _POKEMON + 4 * _MOVE + 7 + len(_HAZARDS) + len(_TIMERS) + 6 + 1
_WEATHERS, _TERRAINS = 5, 4
SIZE = 2 * _SIDE + _WEATHERS + _TERRAINS + 2


@dataclass(slots=True)
class Sighting:
    """One of the foe's Pokémon as it was last seen."""

    species: Species
    # Packed, as in the engine.
    types: int
    percent: int = 100
    status: int = 0
    moves: tuple[Move, ...] = ()


def encode(battle: Battle, side: int, foes: Sequence[Sighting]) -> Vector:
    """`foes` begins with the one in play."""
    own = battle.side(side)
    rules, active, foe = battle.rules, own.active, foes[0]
    team = [own.at(place) for place in range(own.size)]
    ours = [
        _pokemon(it.species, it.live_types, it.status, 100 * it.hp // it.max_hp or it.hp > 0) for it in team
    ]
    theirs = [_pokemon(it.species, it.types, it.status, it.percent) for it in foes]
    own_moves = [active.move(slot) for slot in range(active.move_count())]
    parts = [
        *ours,
        _blank((6 - len(ours)) * _POKEMON),
        _moves(rules, tuple(own_moves), active.live_types, foe.types),
        _side(own),
        *theirs,
        _blank((6 - len(theirs)) * _POKEMON),
        _moves(rules, foe.moves, foe.types, active.live_types),
        _side(own.foe),
        _field(battle.weather, battle.terrain, battle.field & Field.TRICK_ROOM != 0, battle.turn == 0),
    ]
    # Each part is cached as bytes, since joining those is several times quicker than joining arrays.
    return np.frombuffer(bytearray().join(parts), np.float32)


def observation_vector(observation: Observation) -> Vector:
    """The vector that an environment would give, for an agent that plays from the protocol."""
    battle = build_battle(observation.sample_worlds(1, random.Random(0))[0], Chance(0))
    foes = observation.state.sides[1 - observation.side]
    active = foes.active
    ordered = sorted(foes.playing, key=lambda it: not (active and it is active.pokemon))
    return encode(battle, 0, [_tracked(battle.rules, it, active) for it in ordered[:6]])


def _tracked(rules: Rules, pokemon: tracked.Pokemon, active: tracked.Active | None) -> Sighting:
    here = active if active and active.pokemon is pokemon else None
    species = rules.species(to_id((here or pokemon).species))
    types = pack_types(here.current_types) if here else pack_types((pokemon.tera_type,)) or species.types
    percent = -(-100 * pokemon.hp // pokemon.max_hp)
    moves = tuple(map(rules.move, pokemon.moves))[:4]
    return Sighting(species, types, percent, STATUS_NAMES.index(pokemon.status if pokemon.hp else ""), moves)


def _packed(values: Sequence[float]) -> bytes:
    return np.array(values, np.float32).tobytes()


def _one_hot(number: int, size: int) -> list[bool]:
    """0 is none."""
    return [number == it for it in range(1, size + 1)]


def _type_numbers(packed: int) -> list[int]:
    return [packed >> shift & 31 for shift in (0, 5, 10) if packed >> shift]


@cache
def _blank(size: int) -> bytes:
    return _packed([0.0] * size)


def _pokemon(species: Species, types: int, status: int, percent: int) -> bytes:
    return _condition(status, percent) + _identity(species, types)


@cache
def _condition(status: int, percent: int) -> bytes:
    return _packed([1.0, percent / 100, percent == 0, *_one_hot(status, len(STATUS_NAMES) - 1)])


@cache
def _identity(species: Species, types: int) -> bytes:
    stats = [species.base_hp, *(species.base_stats >> 12 * stat & 4095 for stat in range(5))]
    held = _type_numbers(types)
    return _packed([*(kind in held for kind in range(1, _TYPES + 1)), *(it / 255 for it in stats)])


@lru_cache(maxsize=1 << 14)
def _moves(rules: Rules, moves: tuple[Move, ...], user_types: int, target_types: int) -> bytes:
    values: list[float] = []
    for move in moves:
        doublings = [rules.chart[32 * move.type + kind] for kind in _type_numbers(target_types)]
        effect = -1.0 if IMMUNE in doublings else sum(doublings) / 4
        attacks = move.category != Category.STATUS
        values += [1.0, min(move.power / 250, 1.0), (move.accuracy or 100) / 100, move.priority / 8]
        values += [
            attacks * (1 - 2 * int(move.category)),
            attacks * effect,
            move.type in _type_numbers(user_types),
        ]
    return _packed(values) + _blank((4 - len(moves)) * _MOVE)


def _side(side: Side) -> bytes:
    active = side.active
    volatiles = _VOLATILES[side.battle.rules.mechanics.rule_set]
    return _conditions(
        active.boosts, side.hazards, side.timers, active.volatiles, volatiles, side.gimmick_spent
    )


@lru_cache(maxsize=1 << 14)
def _conditions(
    boosts: int, hazards: int, timers: int, held: int, volatiles: tuple[int, ...], gimmick_spent: bool
) -> bytes:
    # How long a screen has left would give a Light Clay away, so only its presence counts.
    return _packed(
        [
            *(stage_of(boosts, stat) / 6 for stat in range(7)),
            *(read_field(hazards, it) / 3 for it in _HAZARDS),
            *(timers & it != 0 for it in _TIMERS),
            *(held & it != 0 for it in volatiles),
            gimmick_spent,
        ]
    )


@cache
def _field(weather: int, terrain: int, trick_room: bool, preview: bool) -> bytes:
    return _packed([*_one_hot(weather, _WEATHERS), *_one_hot(terrain, _TERRAINS), trick_room, preview])
