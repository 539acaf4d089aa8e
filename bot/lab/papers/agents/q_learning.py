"""Tabular Q-learning, with full or lite observations.

"Combining Reinforcement Learning and Monte Carlo Search Algorithms for Pokémon Battling", 2023. The
utilities are those of its Figure 1.
"""

import random
from collections.abc import Callable
from typing import Literal, NamedTuple, Self

from pydantic import Field, TypeAdapter, model_validator

from bot.lab.papers.agents.models import load_table
from bot.lab.papers.agents.preview import choose_lead
from bot.lab.papers.agents.worlds import GIMMICKS, PolicyAgent, any_choice, best_of, codes, health
from bot.play.agents.base import Agent
from bot.play.agents.options import Options
from engine.choices import SWITCH
from engine.pokemon import Pokemon
from engine.rules.names import Hazard, read_field
from engine.state import Battle, Side

Detail = Literal["lite", "full"]
# By state, then by the id of a move or species.
Table = dict[str, dict[str, float]]
INITIAL_VALUE = 1.0
EXPLORATION = 0.2
STATUS, BOOST, STEALTH_ROCK, SPIKES = 0.2, 0.05, 0.2, 0.1
_SHAPE = TypeAdapter(Table)


class EncodedState(NamedTuple):
    state: str
    utility: float


def rounded_hp(pokemon: Pokemon) -> float:
    return max(round(health(pokemon), 1), 0.01) if pokemon.hp else 0.0


def stages_of(pokemon: Pokemon) -> dict[int, int]:
    if not pokemon.boosts or not pokemon.hp:
        return {}
    return {stat: pokemon.stage(stat) for stat in range(7) if pokemon.stage(stat)}


def hazard_cost(side: Side) -> float:
    rocks = STEALTH_ROCK if side.hazards & Hazard.STEALTH_ROCK else 0.0
    return rocks + SPIKES * int(read_field(side.hazards, Hazard.SPIKES))


def _encode_side(side: Side) -> EncodedState:
    stages = stages_of(side.active)
    utility = BOOST * sum(stages.values()) - hazard_cost(side)
    members = []
    for member in side.team:
        hp, status = rounded_hp(member), member.status if member.hp else 0
        utility -= 1 - hp + (STATUS if status else 0.0)
        lost_item = bool(member.hp and member.build.set.item and not member.item.id)
        members.append(f"{member.own_species.id} {hp} {status} {lost_item:d}")
    hazards = side.hazards & (Hazard.STEALTH_ROCK | Hazard.SPIKES)
    return EncodedState(
        f"{side.active.own_species.id} {stages} {hazards} {','.join(sorted(members))}", utility
    )


def _encode_full(side: Side) -> EncodedState:
    ours, theirs = _encode_side(side), _encode_side(side.foe)
    return EncodedState(f"{ours.state} v {theirs.state}", ours.utility - theirs.utility)


def _encode_lite(side: Side) -> EncodedState:
    active = side.active
    ours, theirs, stages = rounded_hp(active), rounded_hp(side.foe.active), stages_of(active)
    bench = sorted(member.own_species.id for member in side.team if member.hp and member is not active)
    fainted = int(side.size) - 1 - len(bench)
    utility = ours - theirs + BOOST * sum(stages.values()) - fainted
    return EncodedState(f"{active.own_species.id} {ours} {theirs} {stages} {','.join(bench)}", utility)


STATE_ENCODERS: dict[Detail, Callable[[Side], EncodedState]] = {"lite": _encode_lite, "full": _encode_full}


def action_name(side: Side, code: int) -> str:
    return side.active.move(code & 3).id if code < SWITCH else side.team[code - SWITCH].own_species.id


class QPolicy:
    def __init__(self, detail: Detail, table: Table, explore: float = EXPLORATION) -> None:
        self.encode = STATE_ENCODERS[detail]
        self.table = table
        self._explore = explore

    def __call__(self, battle: Battle, side: int, allowed: int, rng: random.Random) -> int:
        if not battle.turn:
            return choose_lead(battle, side, allowed)
        ours = battle.side(side)
        return self.choose(ours, self.encode(ours).state, allowed, rng)

    def choose(self, side: Side, state: str, allowed: int, rng: random.Random) -> int:
        allowed = allowed & ~GIMMICKS or allowed
        if rng.random() < self._explore:
            return any_choice(side.battle, side.index, allowed, rng)
        return best_of(self.values(side, state, allowed), rng)

    def values(self, side: Side, state: str, allowed: int) -> dict[int, float]:
        known = self.table.get(state, {})
        return {code: known.get(action_name(side, code), INITIAL_VALUE) for code in codes(allowed)}


def kind_of(detail: Detail) -> str:
    return f"q-learning-{detail}"


class QLearningOptions(Options):
    observe: Detail = "lite"
    # The share of its choices that are random. The report's agents explored in their test games too.
    explore: float = Field(default=EXPLORATION, ge=0, le=1)
    # A file from `forewarn train q-learning`; empty for the shipped model.
    model: str = ""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.model:
            self.policy()
        return self

    def policy(self) -> QPolicy:
        return QPolicy(self.observe, load_table(kind_of(self.observe), self.model, _SHAPE), self.explore)

    def build(self, workers: int | None, seed: int | None) -> Agent:
        return PolicyAgent(self.policy(), seed)
