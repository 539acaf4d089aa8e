"""Rate the levels on our engine: each plays the next one down, and the cheap ones also play the anchor.

python benchmarks/rate_levels.py --resume levels.jsonl
"""

import argparse
import itertools
from pathlib import Path

from bot.lab.arena.contestants import parse_contestant
from bot.lab.arena.games import Conditions
from bot.lab.arena.match import Match
from bot.lab.arena.session import Files, run_matches
from bot.lab.arena.stats import fit_elo
from bot.play.agents.levels import LEVELS

ANCHOR, ANCHOR_ELO = "max-damage-plan", 1000
# Only the hard limit follows the clock, and a busy machine must not reach it.
_UNHURRIED_MS = 100_000
# A level that searches more than this plays fewer games, and only against the next one down.
_CHEAP_ITERATIONS = 1000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--games", type=int, default=160)
    parser.add_argument("--dear-games", type=int, default=100)
    parser.add_argument("--seed", type=int, default=2030)
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--resume", type=Path)
    args = parser.parse_args()
    names = [ANCHOR, *(level.spec for level in LEVELS.values())]
    cheap = {level.spec for level in LEVELS.values() if level.iterations <= _CHEAP_ITERATIONS}
    pairings = [(stronger, weaker) for weaker, stronger in itertools.pairwise(names[1:])]
    pairings += ((name, ANCHOR) for name in names if name in cheap)
    conditions = Conditions("gen9randombattle", _UNHURRIED_MS, args.seed, rate_boards=False)
    matches = [
        Match(
            conditions,
            (parse_contestant(a), parse_contestant(b)),
            args.games if a in cheap else args.dear_games,
        )
        for a, b in pairings
    ]
    run_matches(matches, Files(resume=args.resume), args.jobs)
    scores = {}
    for match in matches:
        (a, b), summary = match.names, match.summary()
        scores[names.index(a), names.index(b)] = match.points, summary["games"]
        print(a, "v", b, *(f"{key} {summary[key]}" for key in ("games", "score", "ci95")), end=" ")
        print(*(f"{key} {summary['a'][key]}" for key in ("mean_cpu_ms", "fallbacks", "search_errors")))
    for name, rating in zip(names, fit_elo(len(names), scores, anchor=0), strict=True):
        print(f"{name:16} {ANCHOR_ELO + rating.elo:5.0f} ± {rating.margin:.0f}")


if __name__ == "__main__":
    main()
