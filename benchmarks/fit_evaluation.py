"""Fit one generation's evaluation weights to self-play, starting from those in the weights file.

Value weights are a logistic regression on TD(lambda) returns (Sutton, 1988), then scaled to predict the
results themselves. Prior weights are a softmax regression on the root's visits. Run it again to go on.

    python benchmarks/fit_evaluation.py --gen 9 --games 4000
"""

import argparse
import json
import random
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import engine.search
from bot.lab.training.perfect_information import MOST_STEPS, draw_battle, first_side_score
from engine.choices import choices_in
from engine.formats import FORMATS
from engine.search.hand import HandEvaluator
from engine.search.linear import Weights
from engine.search.mcts import Search
from engine.search.priors import POLICY_FEATURES
from engine.search.value import FEATURES
from engine.terms import Winner

Array = NDArray[np.float64]

# Of the games, those in which players bring their own teams.
_OWN_TEAMS_SHARE = 0.2
_LAMBDA = 0.85
# The search also evaluates what follows bad choices, so some are played.
_BLUNDER_RATE = 0.04
_POLICY_RATE = 0.25
# Pulls the weight of a rare feature towards where it was.
_RIDGE = 30.0
_NEWTON_STEPS = 8


@dataclass
class Examples:
    features: list[Array] = field(default_factory=list)
    returns: list[float] = field(default_factory=list)
    results: list[float] = field(default_factory=list)
    # A row for each legal choice of a decision, and its share of the visits.
    policy_features: list[Array] = field(default_factory=list)
    shares: list[Array] = field(default_factory=list)


def play(
    format_id: str, seed: int, weights: Weights, search: Search, iterations: int, into: Examples
) -> None:
    """One search serves both sides."""
    rng = random.Random(f"choices {seed}")
    battle = draw_battle(format_id, seed)
    evaluator = HandEvaluator(battle, weights)
    values: list[float] = []
    features, blunders = [], []
    while battle.winner == Winner.UNDECIDED and len(values) < MOST_STEPS:
        search.begin([battle], [evaluator], rng.getrandbits(60))
        search.run(iterations)
        features.append(evaluator.features(battle))
        values.append(sum(search.wins(0)) / iterations)
        blunderer = rng.randrange(2) if rng.random() < 2 * _BLUNDER_RATE else None
        blunders.append(blunderer is not None)
        choices = []
        for side in (0, 1):
            legal, visits = choices_in(battle.legal(side)), search.visits(side)
            if len(legal) > 1 and rng.random() < _POLICY_RATE:
                shares = np.array([visits[choice] for choice in legal])
                into.policy_features.append(
                    np.array([evaluator.policy_features(battle, side, choice) for choice in legal])
                )
                into.shares.append(shares / shares.sum())
            choices.append(rng.choice(legal) if side == blunderer else visits.index(max(visits)))
        battle.step(choices[0], choices[1])
    if battle.winner != Winner.UNDECIDED:
        into.features.append(np.array(features))
        into.returns += lambda_returns(values, blunders, first_side_score(battle))
        into.results += [first_side_score(battle)] * len(values)


def lambda_returns(values: list[float], blunders: list[bool], result: float) -> list[float]:
    """What came after a deliberate blunder says nothing of the state before it."""
    returns = []
    for value, blundered in zip(reversed(values), reversed(blunders), strict=True):
        result = value if blundered else (1 - _LAMBDA) * value + _LAMBDA * result
        returns.append(result)
    return returns[::-1]


def fit_logistic(features: Array, targets: Array, start: Array, ridge: float = _RIDGE) -> Array:
    weights = start.copy()
    for _ in range(_NEWTON_STEPS):
        chance = 1 / (1 + np.exp(-features @ weights))
        slope = features.T @ (chance - targets) + ridge * (weights - start)
        curvature = (features.T * (chance * (1 - chance))) @ features + ridge * np.eye(len(start))
        weights -= np.linalg.solve(curvature, slope)
    return weights


def fit_softmax(policy_features: list[Array], shares: list[Array], start: Array) -> Array:
    sizes = np.array([len(rows) for rows in policy_features])
    firsts = np.cumsum(sizes) - sizes
    rows, targets = np.concatenate(policy_features), np.concatenate(shares)
    weights = start.copy()
    for _ in range(2 * _NEWTON_STEPS):
        odds = np.exp(rows @ weights)
        chance = odds / np.repeat(np.add.reduceat(odds, firsts), sizes)
        weighted = rows * chance[:, None]
        means = np.add.reduceat(weighted, firsts)
        slope = rows.T @ (chance - targets) + _RIDGE * (weights - start)
        curvature = weighted.T @ rows - means.T @ means + _RIDGE * np.eye(len(start))
        # Half steps, as a whole one can overshoot from far away.
        weights -= np.linalg.solve(curvature, slope) / 2
    return weights


def log_loss(log_odds: Array, results: Array) -> float:
    return float(np.mean(np.logaddexp(0, log_odds) - results * log_odds))


def fit(examples: Examples, old: Weights) -> Weights:
    features, results = np.concatenate(examples.features), np.array(examples.results)
    start = np.array([old["value"].get(name, 0.0) for name in FEATURES])
    value = fit_logistic(features, np.array(examples.returns), start)
    value *= fit_logistic((features @ value)[:, None], results, np.ones(1), ridge=1.0)
    before, after = log_loss(features @ start, results), log_loss(features @ value, results)
    print(f"{len(results)} states: log loss on their results {before:.4f} before, {after:.4f} after")
    prior = fit_softmax(
        examples.policy_features,
        examples.shares,
        np.array([old["prior"].get(it, 0.0) for it in POLICY_FEATURES]),
    )
    # What never came up keeps its weight, unscaled.
    value = np.where(features.any(axis=0), value, start)
    return {"value": _named(FEATURES, value), "prior": _named(POLICY_FEATURES, prior)}


def _named(names: list[str], weights: Array) -> dict[str, float]:
    rounded = {name: round(float(weight), 3) for name, weight in zip(names, weights, strict=True)}
    return {name: weight for name, weight in rounded.items() if weight}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--gen", type=int, choices=sorted({it.gen for it in FORMATS.values()}), required=True)
    parser.add_argument("--games", type=int, default=4000)
    parser.add_argument("--iterations", type=int, default=300)
    parser.add_argument("--seed", type=int, default=100, help="keep it apart from the seeds of test matches")
    parser.add_argument(
        "--weights", type=Path, default=Path(engine.search.__file__).with_name("weights.json")
    )
    args = parser.parse_args()
    key = f"gen{args.gen}"
    weights = json.loads(args.weights.read_bytes())[key]
    examples, search = Examples(), Search()
    # By whether it deals the teams, the generation's first format.
    formats = {it.random_teams: it.id for it in reversed(FORMATS.values()) if it.mod == key}
    for game in range(args.games):
        format_id = formats[game >= _OWN_TEAMS_SHARE * args.games]
        play(format_id, args.seed * 1_000_000 + game, weights, search, args.iterations, examples)
    fitted = {key: fit(examples, weights)}
    # Read again, since another generation may have been fitted meanwhile.
    text = json.dumps(json.loads(args.weights.read_bytes()) | fitted, indent=2)
    args.weights.write_text(text + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
