"""Stages and modified stats. Gen 1 keeps the modified value and changes it in place, hence its quirks."""

from typing import Final

from mypy_extensions import i64

from engine.lines import Line
from engine.narration import say
from engine.pokemon import Pokemon
from engine.terms import Stat, Status, stage_of, stages

_HIGHEST_STAT: Final = 999
# The percentages of stages 0 to -6, a byte each.
_LOWERED: Final = 100 | 66 << 8 | 50 << 16 | 40 << 24 | 33 << 32 | 28 << 40 | 25 << 48


def at_stage(value: i64, stage: i64) -> i64:
    lowered: i64 = _LOWERED
    percent = 100 + 50 * stage if stage >= 0 else lowered >> -8 * stage & 255
    return value * percent // 100


def modified(pokemon: Pokemon, stat: i64) -> i64:
    return pokemon.modified_stats >> 12 * stat & 4095


def _set_modified(pokemon: Pokemon, stat: i64, value: i64) -> None:
    if value < 1:
        value = 1
    pokemon.modified_stats += (value - modified(pokemon, stat)) << 12 * stat


def apply_status_drop(pokemon: Pokemon) -> None:
    """Cut Speed for paralysis or Attack for a burn, however often that has been done before."""
    if pokemon.status == Status.PARALYSIS:
        _set_modified(pokemon, Stat.SPE, modified(pokemon, Stat.SPE) >> 2)
    elif pokemon.status == Status.BURN:
        _set_modified(pokemon, Stat.ATK, modified(pokemon, Stat.ATK) >> 1)


def derive_modified_stats(pokemon: Pokemon) -> None:
    """The values that its stages and then its status give, with no history."""
    pokemon.modified_stats = pokemon.stats
    if pokemon.boosts:
        for stat in range(i64(5)):
            _recalculate(pokemon, stat, pokemon.stage(stat) > 0)
    apply_status_drop(pokemon)


def _recalculate(pokemon: Pokemon, stat: i64, capped: bool) -> None:
    value = at_stage(pokemon.stat(stat), pokemon.stage(stat))
    _set_modified(pokemon, stat, i64(_HIGHEST_STAT) if capped and value > _HIGHEST_STAT else value)


def _change_stage(pokemon: Pokemon, stat: i64, change: i64, line: str) -> bool:
    before = pokemon.stage(stat)
    after = before + change
    after = i64(6) if after > 6 else i64(-6) if after < -6 else after
    if after == before:
        return False
    say(pokemon, line, stages(stat, change))
    if stat <= Stat.SPE and modified(pokemon, stat) == (_HIGHEST_STAT if change > 0 else 1):
        # A stat at its limit gives one stage back and keeps its value.
        pokemon.boosts += stages(stat, after - before + (-1 if change > 0 else 1))
        say(pokemon, Line.FALLS if change > 0 else Line.RISES, stages(stat, 1))
        return False
    pokemon.boosts += stages(stat, after - before)
    if stat <= Stat.SPE:
        _recalculate(pokemon, stat, change > 0)
    return True


def change_stages(pokemon: Pokemon, boosts: i64, line: str) -> bool:
    """Whether any stat changed."""
    changed = False
    for stat in range(i64(7)):
        change = stage_of(boosts, stat)
        if change and _change_stage(pokemon, stat, change, line):
            changed = True
    return changed
