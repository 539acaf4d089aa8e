"""The Max Damage and Max Damage Plan agents, and the lead that all of the report's agents choose.

"Combining Reinforcement Learning and Monte Carlo Search Algorithms for Pokémon Battling", 2023.
"""

import math
import random
from functools import cache

from bot.lab.papers.agents.worlds import MOVES, SWITCHES, PolicyAgent, any_choice, codes
from bot.play.agents.base import Agent
from bot.play.agents.options import Options
from engine.choices import SWITCH
from engine.dex import load_dex
from engine.pokemon import Pokemon
from engine.state import Battle
from engine.terms import TYPE_NAMES, type_names

_SAME_TYPE_BONUS = 1.5


@cache
def _effectiveness(gen: int, attacking: int, defending: int) -> float:
    row = load_dex(gen).type_chart.get(TYPE_NAMES[attacking], {})
    return math.prod(row.get(name, 1.0) for name in type_names(defending))


def choose_lead(battle: Battle, side: int, allowed: int) -> int:
    """The Pokémon whose types do best, on average, against the foe's team."""
    ours, gen = battle.side(side), battle.rules.format.gen

    def threat(user: Pokemon, target: Pokemon) -> float:
        kinds = (user.live_types & 31, user.live_types >> 5 & 31)
        return max(_effectiveness(gen, kind, target.live_types) for kind in kinds if kind)

    def advantage(code: int) -> float:
        lead = ours.team[code - SWITCH]
        return sum(threat(lead, foe) - threat(foe, lead) for foe in ours.foe.team)

    return max(codes(allowed), key=advantage)


def max_damage(battle: Battle, side: int, allowed: int, rng: random.Random) -> int:
    if not battle.turn:
        return choose_lead(battle, side, allowed)
    if not allowed & MOVES:
        return any_choice(battle, side, allowed, rng)
    user = battle.side(side).active
    return max(codes(allowed & MOVES), key=lambda slot: user.move(slot).power)


def max_damage_plan(battle: Battle, side: int, allowed: int, rng: random.Random) -> int:
    if not battle.turn:
        return choose_lead(battle, side, allowed)
    ours, gen = battle.side(side), battle.rules.format.gen
    user, foe = ours.active, ours.foe.active

    def danger(pokemon: Pokemon) -> float:
        return _effectiveness(gen, foe.live_types & 31, pokemon.live_types)

    def power(slot: int) -> float:
        move = user.move(slot)
        bonus = _SAME_TYPE_BONUS if user.has_type(move.type) else 1.0
        return int(move.power) * bonus * _effectiveness(gen, move.type, foe.live_types)

    if allowed & SWITCHES and (not allowed & MOVES or danger(user) > 1):
        safest = min(codes(allowed & SWITCHES), key=lambda code: danger(ours.team[code - SWITCH]))
        if not allowed & MOVES or danger(ours.team[safest - SWITCH]) < danger(user):
            return safest
    return max(codes(allowed & MOVES), key=power, default=codes(allowed)[0])


class MaxDamageOptions(Options):
    def build(self, workers: int | None, seed: int | None) -> Agent:
        return PolicyAgent(max_damage, seed)


class MaxDamagePlanOptions(Options):
    def build(self, workers: int | None, seed: int | None) -> Agent:
        return PolicyAgent(max_damage_plan, seed)
