"""Training linear action values by softmax self-play.

Norström, "Comparison of Artificial Intelligence Algorithms for Pokémon Battles", 2019, sections 2.5.3,
3.1.1 and 3.3.3.
"""

import random
from collections.abc import Callable

from bot.lab.papers.agents.baselines import any_move
from bot.lab.papers.agents.linear import Action, LinearPolicy, Weights, battle_actions
from bot.lab.papers.agents.worlds import AnyGame
from bot.lab.papers.training.games import TrainingPlan, play
from engine.terms import Winner

LAST_TURN = 100
_RATE, _TEMPERATURE = 0.01, 0.1
_FIRST_GAMES = 10_000
_KNOCKED_OUT_BELOW = 0.75
_AVERAGED = 1000
_DIGITS = 4


def learn_from_self_play(
    policy: LinearPolicy[AnyGame], game: AnyGame, rate: float, temperature: float, rng: random.Random
) -> None:
    """One game. A tie is a win for both, and a game that runs out of turns is a loss for both."""
    taken: list[tuple[int, Action]] = []

    def explore(game: AnyGame, side: int, allowed: int, rng: random.Random) -> int:
        code, action = policy.draw(game, side, allowed, temperature, rng)
        taken.append((side, action))
        return code

    winner = play(game, explore, explore, rng, LAST_TURN)
    policy.learn([(action, 1.0 if winner in (side, Winner.TIE) else -1.0) for side, action in taken], rate)


def train_averaged(
    policy: LinearPolicy[AnyGame],
    deal: Callable[[random.Random], AnyGame],
    games: int,
    rate: float,
    temperature: float,
    rng: random.Random,
) -> None:
    """For the small scenarios: each weight ends as its mean over the whole training."""
    snapshots: list[Weights] = []
    for played in range(games):
        learn_from_self_play(policy, deal(rng), rate, temperature, rng)
        if played % max(games // _AVERAGED, 1) == 0:
            snapshots.append(dict(policy.weights))
    for name in policy.weights:
        rows = [weights[name] for weights in snapshots if name in weights] or [policy.weights[name]]
        policy.weights[name] = [sum(column) / len(rows) for column in zip(*rows, strict=True)]


def train_linear(plan: TrainingPlan) -> Weights:
    """The weights that tested best against `random-moves`. A run that falls far back starts again."""
    policy = LinearPolicy(battle_actions, {})
    best: Weights = {}
    best_rate, run_began, run_best = -1.0, 0, 0.0
    for games, played in plan.stages():
        for _ in range(games):
            learn_from_self_play(policy, plan.deal(plan.rng), _RATE, _TEMPERATURE, plan.rng)
        rate = plan.measure(played, policy, any_move, LAST_TURN).win_rate
        if rate > best_rate:
            best, best_rate = dict(policy.weights), rate
        if played - run_began >= _FIRST_GAMES:
            run_best = max(run_best, rate)
            if rate < _KNOCKED_OUT_BELOW * run_best:
                policy.weights, run_began, run_best = {}, played, 0.0
    return {name: [round(weight, _DIGITS) for weight in row] for name, row in sorted(best.items())}
