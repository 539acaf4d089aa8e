"""Training a Q-table against the Max Damage Plan agent.

"Combining Reinforcement Learning and Monte Carlo Search Algorithms for Pokémon Battling", 2023.
"""

import random
from collections import Counter

from bot.lab.papers.agents.max_damage import max_damage_plan
from bot.lab.papers.agents.preview import choose_lead
from bot.lab.papers.agents.q_learning import INITIAL_VALUE, Detail, EncodedState, QPolicy, Table, action_name
from bot.lab.papers.training.games import TrainingPlan, play
from engine.state import Battle

_LAST_TURN = 300
# The weight of the next state's best value. With full observations an action only gathers changes of utility.
_DISCOUNT: dict[Detail, float] = {"lite": 0.8, "full": 0.0}
# Most states never come up again, and a model keeps only those that do.
_LEAST_VISITS = 3
_DIGITS = 2


class _Learner:
    """A policy for one game, which updates the value of each choice when it meets the next."""

    def __init__(self, policy: QPolicy, discount: float, visits: Counter[str]) -> None:
        self._policy = policy
        self._discount = discount
        self._visits = visits
        self._last: tuple[EncodedState, str] | None = None

    def __call__(self, battle: Battle, side: int, allowed: int, rng: random.Random) -> int:
        if not battle.turn:
            return choose_lead(battle, side, allowed)
        ours, policy = battle.side(side), self._policy
        encoded = policy.encode(ours)
        if self._last:
            before, action = self._last
            row = policy.table.setdefault(before.state, {})
            old, best = (
                row.get(action, INITIAL_VALUE),
                max(policy.values(ours, encoded.state, allowed).values()),
            )
            row[action] = old + encoded.utility - before.utility + self._discount * (best - old)
            self._visits[before.state] += 1
        code = policy.choose(ours, encoded.state, allowed, rng)
        self._last = encoded, action_name(ours, code)
        return code


def train_q_learning(plan: TrainingPlan, detail: Detail) -> Table:
    policy, visits = QPolicy(detail, {}), Counter[str]()
    for games, played in plan.stages():
        for _ in range(games):
            learner = _Learner(policy, _DISCOUNT[detail], visits)
            play(plan.deal(plan.rng), learner, max_damage_plan, plan.rng, _LAST_TURN)
        plan.measure(played, policy, max_damage_plan, _LAST_TURN)
    return {
        state: {action: round(value, _DIGITS) for action, value in sorted(row.items())}
        for state, row in sorted(policy.table.items())
        if visits[state] >= _LEAST_VISITS
    }
