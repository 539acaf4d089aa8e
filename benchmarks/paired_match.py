"""A quick match between two settings of the search, on our engine, with nothing hidden and fixed iterations.

Each pair of games has the same teams and luck, with the sides swapped. A setting is key=value,... with the
keys iterations, exploration, evenness, redraws, priors (on, off) and weights (a file like
engine/search/weights.json).

    python benchmarks/paired_match.py priors=on priors=off --games 1000
"""

import argparse
import json
import statistics
from pathlib import Path

from open_games import MOST_STEPS, draw_battle, first_side_score

from engine.formats import FORMATS
from engine.search.hand import HandEvaluator
from engine.search.linear import shipped_weights
from engine.search.mcts import Search
from engine.terms import Winner

_CONSTANTS = ("exploration", "evenness", "redraws")
_KEYS = ("iterations", *_CONSTANTS, "weights", "priors")


class Player:
    def __init__(self, setting: str, gen: int, iterations: int) -> None:
        values = dict(pair.split("=") for pair in setting.split(",") if pair)
        if not values.keys() <= set(_KEYS):
            raise ValueError(f"the keys are {', '.join(_KEYS)}")
        self.iterations = int(values.get("iterations", iterations))
        self.search = Search()
        for key in values.keys() & _CONSTANTS:
            setattr(self.search, key, float(values[key]))
        self.weights = shipped_weights(gen)
        if "weights" in values:
            self.weights = json.loads(Path(values["weights"]).read_bytes())[f"gen{gen}"]
        if values.get("priors") == "off":
            self.weights = self.weights | {"prior": {}}


def play(format_id: str, seed: int, players: tuple[Player, Player]) -> float:
    battle = draw_battle(format_id, seed)
    evaluators = [HandEvaluator(battle, player.weights) for player in players]
    for step in range(MOST_STEPS):
        choices = []
        for side, player in enumerate(players):
            legal = int(battle.legal(side))
            if legal.bit_count() == 1:
                choices.append(legal.bit_length() - 1)
                continue
            player.search.begin([battle], [evaluators[side]], (seed * MOST_STEPS + step) * 2 + side)
            player.search.run(player.iterations)
            visits = player.search.visits(side)
            choices.append(visits.index(max(visits)))
        battle.step(choices[0], choices[1])
        if battle.winner != Winner.UNDECIDED:
            break
    return first_side_score(battle)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("a")
    parser.add_argument("b")
    parser.add_argument("--format", default="gen9randombattle", choices=FORMATS)
    parser.add_argument("--games", type=int, default=400)
    parser.add_argument("--iterations", type=int, default=500)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    try:
        a, b = (Player(setting, FORMATS[args.format].gen, args.iterations) for setting in (args.a, args.b))
    except (OSError, ValueError) as error:
        parser.error(f"bad setting: {error}")
    seeds = [args.seed * 1_000_000 + pair for pair in range(max(args.games // 2, 2))]
    pairs = [(play(args.format, seed, (a, b)) + 1 - play(args.format, seed, (b, a))) / 2 for seed in seeds]
    margin = 1.96 * statistics.stdev(pairs) / len(pairs) ** 0.5
    print(f"A scores {statistics.mean(pairs):.1%} ± {margin:.1%} in {2 * len(pairs)} games")


if __name__ == "__main__":
    main()
