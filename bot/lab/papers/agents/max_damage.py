"""The Max Damage and Max Damage Plan agents.

"Combining Reinforcement Learning and Monte Carlo Search Algorithms for Pokémon Battling", 2023.
"""

import random

from bot.lab.papers.agents.preview import choose_lead, effectiveness
from bot.lab.papers.agents.worlds import MOVES, SWITCHES, PolicyAgent, any_choice, codes
from bot.play.agents.base import Agent
from bot.play.agents.options import Options
from engine.choices import SWITCH
from engine.pokemon import Pokemon
from engine.state import Battle

_SAME_TYPE_BONUS = 1.5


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
    ours, dex = battle.side(side), battle.rules.dex
    user, foe = ours.active, ours.foe.active

    def danger(pokemon: Pokemon) -> float:
        return effectiveness(dex, foe.live_types & 31, pokemon.live_types)

    def power(slot: int) -> float:
        move = user.move(slot)
        bonus = _SAME_TYPE_BONUS if user.has_type(move.type) else 1.0
        return int(move.power) * bonus * effectiveness(dex, move.type, foe.live_types)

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
