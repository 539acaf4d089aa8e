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
from engine.sets import HIDDEN_POWER
from engine.species import Species
from engine.state import Battle, Side
from engine.terms import STATUS_NAMES, Category, Type, pack_types, stage_of

Vector = NDArray[np.float32]

_TYPES = Type.WATER
_MOVE_TYPES = range(Type.TYPELESS + 1)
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
    # Kept, since only the one in play changes.
    encoded: bytes = b""

    def __post_init__(self) -> None:
        self.update(self.species, self.types, self.percent, self.status)

    def update(self, species: Species, types: int, percent: int, status: int) -> None:
        self.species, self.types, self.percent, self.status = species, types, percent, status
        self.encoded = _CONDITIONS[status][percent] + _identity(species, types)


def encode(battle: Battle, side: int, foes: Sequence[Sighting]) -> Vector:
    """`foes` begins with the one in play."""
    own = battle.side(side)
    rules, active, foe = battle.rules, own.active, foes[0]
    types = active.live_types
    # Each part is cached as bytes, since joining those is several times quicker than joining arrays.
    parts: list[bytes] = []
    team = own.team
    for slot in _slots(own.order, own.size):
        ours = team[slot]
        hp = ours.hp
        parts.append(_CONDITIONS[ours.status][100 * hp // ours.max_hp or hp > 0])
        parts.append(_identity(ours.species, ours.live_types))
    parts.append(_NO_POKEMON[6 - own.size])
    _add_moves(parts, rules, _known_moves(rules, active.moves), types, foe.types, active.hidden_power & 31)
    volatiles = _VOLATILES[rules.mechanics.rule_set]
    parts.append(_side(own, volatiles))
    for theirs in foes:
        parts.append(theirs.encoded)
    parts.append(_NO_POKEMON[6 - len(foes)])
    _add_moves(parts, rules, foe.moves, foe.types, types, Type.NORMAL)
    parts.append(_side(own.foe, volatiles))
    parts.append(
        _field(battle.weather, battle.terrain, battle.field & Field.TRICK_ROOM != 0, battle.turn == 0)
    )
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


# Zeros, by the number of empty places.
_NO_POKEMON = [_packed([0.0] * count * _POKEMON) for count in range(7)]
_NO_MOVES = [_packed([0.0] * count * _MOVE) for count in range(5)]
# By status, and then by percentage of HP.
_CONDITIONS = [
    [_packed([1.0, it / 100, it == 0, *_one_hot(status, len(STATUS_NAMES) - 1)]) for it in range(101)]
    for status in range(len(STATUS_NAMES))
]


@cache
def _identity(species: Species, types: int) -> bytes:
    stats = [species.base_hp, *(species.base_stats >> 12 * stat & 4095 for stat in range(5))]
    held = _type_numbers(types)
    return _packed([*(kind in held for kind in range(1, _TYPES + 1)), *(it / 255 for it in stats)])


@cache
def _slots(order: int, size: int) -> list[int]:
    return [order >> 3 * place & 7 for place in range(size)]


@lru_cache(maxsize=64)
def _known_moves(rules: Rules, packed: int) -> tuple[Move, ...]:
    return tuple(
        [rules.moves[packed >> shift & 4095] for shift in (0, 12, 24, 36) if packed >> shift or not shift]
    )


def _add_moves(
    parts: list[bytes], rules: Rules, moves: tuple[Move, ...], user: int, target: int, hidden_power: int
) -> None:
    """`user` and `target` are packed types, and `hidden_power` is the type to give that move."""
    effects, own_types = _effects(rules, target), _is_among(user)
    for move in moves:
        kind = hidden_power if move.id == HIDDEN_POWER else move.type
        parts.append(_move(move, effects[kind], own_types[kind]))
    parts.append(_NO_MOVES[4 - len(moves)])


@cache
def _effects(rules: Rules, target_types: int) -> list[float]:
    """By the move's type."""
    rows = ([rules.chart[32 * kind + it] for it in _type_numbers(target_types)] for kind in _MOVE_TYPES)
    return [-1.0 if IMMUNE in doublings else sum(doublings) / 4 for doublings in rows]


@cache
def _is_among(types: int) -> list[bool]:
    return [kind in _type_numbers(types) for kind in _MOVE_TYPES]


@cache
def _move(move: Move, effect: float, same_type: bool) -> bytes:
    attacks = move.category != Category.STATUS
    facts = [1.0, min(move.power / 250, 1.0), (move.accuracy or 100) / 100, move.priority / 8]
    return _packed([*facts, attacks * (1 - 2 * int(move.category)), attacks * effect, same_type])


def _side(side: Side, volatiles: tuple[int, ...]) -> bytes:
    active = side.active
    spent = side.gimmick_spent or side.powers_spent != 0
    return _conditions(active.boosts, side.hazards, side.timers, active.volatiles, volatiles, spent)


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
