"""A quick match between two settings of the search, on our engine, with nothing hidden and fixed iterations.

Each pair of games has the same teams and luck, with the sides swapped. A setting is key=value,... with the
keys iterations, network (on, off or a file), exploration, evenness, redraws and prior_visits.

    python benchmarks/paired_match.py network=on network=off --games 1000
"""

import argparse

from bot.errors import ForewarnError
from bot.lab.training.gate import estimate, play_pairs
from bot.lab.training.perfect_information import SearchSettings
from bot.play.network.network import choose_network
from bot.play.network.threads import one_blas_thread
from engine.formats import FORMATS

_CONSTANTS = ("exploration", "evenness", "redraws", "prior_visits")
_KEYS = ("iterations", "network", *_CONSTANTS)


def read_settings(setting: str, gen: int, iterations: int) -> SearchSettings:
    values = dict(pair.split("=") for pair in setting.split(",") if pair)
    if not values.keys() <= set(_KEYS):
        raise ValueError(f"the keys are {', '.join(_KEYS)}")
    return SearchSettings(
        choose_network(values.get("network", "on"), gen, any_gen=True),
        int(values.get("iterations", iterations)),
        {key: float(values[key]) for key in values.keys() & _CONSTANTS},
    )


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
        a, b = (read_settings(it, FORMATS[args.format].gen, args.iterations) for it in (args.a, args.b))
    except (ForewarnError, ValueError) as error:
        parser.error(f"bad setting: {error}")
    first = args.seed * 1_000_000
    with one_blas_thread():
        pairs = play_pairs(args.format, range(first, first + max(args.games // 2, 2)), a, b)
    played, skill = estimate([it.score for it in pairs]), estimate([it.skill for it in pairs])
    print(f"A scores {played} in {2 * len(pairs)} games, and {skill} with the measured luck taken off")


if __name__ == "__main__":
    main()
