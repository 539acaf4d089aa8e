"""The numbers that a move's effect begins with, found by using the move."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Final

from engine.build import build_battle, pack_stats, rules_for
from engine.chance import Chance
from engine.choices import MOVE
from engine.describe import describe, unpack_stats
from engine.gen1.stats import apply_status_drop, change_stages
from engine.lines import Line
from engine.position import PokemonState, Position, SideState
from engine.probe.scratch import PLAIN_SPECIES
from engine.sets import PokemonSet
from engine.state import Battle
from engine.terms import BOOST_NAMES, STATUS_NAMES, stages

# Enough to meet each of eight values of a move that often misses.
_TRIALS: Final = 200


def _duel(format_id: str, move: str, item: str = "", weather: str = "") -> Battle:
    """The first side is hurt, and moves last, so that none of an effect is spent before the turn ends."""
    user = PokemonState(PokemonSet(PLAIN_SPECIES, (move,), 50, item=item), hp=100)
    target = PokemonState(PokemonSet(PLAIN_SPECIES, ("splash",)))
    sides = [SideState([user]), SideState([target])]
    return build_battle(Position(format_id, sides, weather=weather, weather_turns=5), Chance(0))


def _after_turn(start: Battle, trials: int) -> Iterator[Position]:
    battle = start.clone()
    for _ in range(trials):
        battle.copy_from(start)
        battle.step(MOVE, MOVE)
        yield describe(battle)


@lru_cache(maxsize=256)
def sleep_counts(format_id: str, move: str) -> tuple[int, int]:
    """The least and the most that the counter of a move's sleep begins at."""
    after = _after_turn(_duel(format_id, move), _TRIALS)
    counts = [side.team[0].status_count for it in after for side in it.sides if side.team[0].status == "slp"]
    return min(counts), max(counts)


@lru_cache(maxsize=256)
def volatile_counts(format_id: str, move: str, name: str) -> tuple[int, int]:
    """The least and the most that is left of a volatile's `count` after the turn in which a move began it."""
    after = _after_turn(_duel(format_id, move), _TRIALS)
    counts = [
        side.active.volatiles[name].count
        for it in after
        for side in it.sides
        if name in side.active.volatiles
    ]
    return min(counts), max(counts)


@lru_cache(maxsize=256)
def binding(format_id: str, item: str) -> tuple[int, int, int]:
    """The fewest and the most turns that a holder of this item binds for, and the divisor of the damage."""
    after = (it.sides[1].active.volatiles for it in _after_turn(_duel(format_id, "firespin", item), 24))
    effects = [it["partiallytrapped"] for it in after if "partiallytrapped" in it]
    turns = [it.turns + 1 for it in effects]
    return min(turns), max(turns), effects[0].count


@lru_cache(maxsize=1024)
def substitute_hp(format_id: str, max_hp: int) -> int:
    start = _duel(format_id, "substitute")
    user = start.first.active
    user.hp = user.max_hp = user.base_max_hp = max_hp
    made = next(_after_turn(start, 1)).sides[0].active.volatiles.get("substitute")
    return max(1, made.count if made else 0)


@lru_cache(maxsize=2048)
def field_turns(format_id: str, name: str, item: str) -> int:
    """How long a weather, a terrain or a side condition lasts from a holder of this item; 0 if it stays."""
    rules = rules_for(format_id)
    move = rules.dex.all_moves.get(name)
    if move is None or not any(key in move.raw for key in ("weather", "terrain", "sideCondition")):
        return 0
    # Aurora Veil needs it.
    weather = "" if "weather" in move.raw else rules.mechanics.snow_warning_weather
    after = next(_after_turn(_duel(format_id, name, item, weather), 1))
    left = {after.weather: after.weather_turns, after.terrain: after.terrain_turns}
    left |= {key: it.turns for key, it in after.sides[0].conditions.items()}
    if left.get(name):
        return left[name] + 1
    # An Assault Vest bars the move, but its holder may begin the same effect by an ability or a Max move.
    return field_turns(format_id, name, "") if item else 0


@lru_cache(maxsize=1024)
def stats_after(
    format_id: str, stats: tuple[int, ...], changes: tuple[tuple[str, int], ...]
) -> tuple[int, ...]:
    """Where stats change in place: their values after each stat's new stage, or each status, in turn."""
    pokemon = _duel(format_id, "splash").first.active
    pokemon.stats = pokemon.modified_stats = pack_stats(stats)
    for name, stage in changes:
        if name in STATUS_NAMES:
            pokemon.status = STATUS_NAMES.index(name)
            apply_status_drop(pokemon)
        elif name in BOOST_NAMES:
            stat = BOOST_NAMES.index(name)
            change_stages(pokemon, stages(stat, stage - pokemon.stage(stat)), Line.NONE)
    return unpack_stats(stats[0], pokemon.modified_stats)
