"""What the priors, the value and the beliefs are each worth, at equal iterations and with the sets hidden.

In every pair of games each part is taken from one of the two players, so all games count for all parts. Four
pairs make a block, in which the other parts' effects cancel.

    python benchmarks/ablation.py --games 400
"""

import argparse
import asyncio
import itertools
import random
import statistics
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from bot.lab.arena.dealing import deal_team
from bot.lab.training.gate import estimate
from bot.lab.training.perfect_information import MOST_STEPS, Player, SearchSettings, first_side_score
from bot.play.agents.base import Budget
from bot.play.agents.forewarn import ForewarnOptions
from bot.play.belief.observer import Observer
from bot.play.network.network import Network, choose_network
from bot.play.network.threads import one_blas_thread
from bot.play.tracker.request import legal_choices, parse_request
from engine.chance import Chance
from engine.formats import FORMATS, Format
from engine.protocol.battle import NarratedBattle
from engine.search.batch import PokemonFeature
from engine.terms import Winner

STAND_INS = {
    "priors": "even priors",
    "value": "a count of Pokémon and HP",
    "beliefs": "only what is announced",
}
# What the first player lacks in each pair of a block. The second lacks the rest.
_BLOCK = ({"priors", "value", "beliefs"}, {"priors"}, {"value"}, {"beliefs"})
# A Pokémon counts this much beside its HP, and a healthy one's lead is worth about 75%.
_STANDING = 0.5
_LOG_ODDS_PER_UNIT = 1.8
_UNHURRIED = Budget(3600, 3600)


def without_priors(network: Network) -> Network:
    silent = {name: 0 * network.parameters[name] for name in ("score", "linear_policy")}
    return replace(network, parameters=network.parameters | silent)


def without_value(network: Network) -> Network:
    """One more unit in each layer carries the count, and the priors still read the others."""
    grown = dict(network.parameters)
    body = len(grown["member_bias"])
    for name in ("own_team", "foe_team"):
        grown[name] = np.insert(grown[name], [body, 2 * body], 0, axis=0)
    for name in ("head", "context", "active", "switch_in"):
        grown[name] = np.insert(grown[name], len(grown[name]), 0, axis=0)
    wider = "traits member member_bias own_team foe_team own_side foe_side trunk_bias head head_bias value"
    for name in wider.split():
        grown[name] = np.insert(grown[name], grown[name].shape[-1], 0, axis=-1)
    grown["member"][PokemonFeature.HP, -1] = grown["own_team"][-1, -1] = grown["head"][-1, -1] = 1
    grown["member_bias"][-1] = _STANDING
    grown["value"][:-1], grown["value"][-1] = 0, _LOG_ODDS_PER_UNIT
    return replace(network, parameters=grown)


def network_lacking(parts: set[str], whole: Network, folder: Path) -> str:
    network = without_priors(whole) if "priors" in parts else whole
    network = without_value(network) if "value" in parts else network
    path = folder / f"without-{'-'.join(sorted(parts))}.npz"
    if not path.exists():
        path.write_bytes(network.to_bytes())
    return str(path)


class _MeasuredBattle(NarratedBattle):
    def __init__(self, format: Format, seed: int, luck_meter: Player) -> None:
        teams = [deal_team(format.id, 2 * seed + side, tier_seed=seed) for side in (0, 1)]
        super().__init__(format, ("one", "other"), teams, Chance(seed), Chance(seed + 1))
        self.teams = teams
        self.luck = 0.0
        self._luck_meter = luck_meter
        self._rng = random.Random(seed)
        luck_meter.start_game(self.battle)

    def step(self, first: int, second: int) -> None:
        self.luck += self._luck_meter.step(self.battle, (first, second), self._rng, super().step)


async def first_side_skill(format: Format, seed: int, players: list[tuple[ForewarnOptions, bool]]) -> float:
    """Its score less its luck. A player is its options, and whether it infers."""
    game = _MeasuredBattle(format, seed, Player(SearchSettings(choose_network("on", format.gen), 1)))
    agents = [options.build(0, 2 * seed + side) for side, (options, _) in enumerate(players)]
    own_teams = [None, None] if format.random_teams else game.teams
    observers = [Observer(format, "game", own_teams[side], infer=it[1]) for side, it in enumerate(players)]
    for side in itertools.islice(itertools.cycle((0, 1)), 2 * MOST_STEPS):
        request = None
        for line in game.take_lines(side):
            observers[side].feed(line)
            request = parse_request(line) if line.startswith("|request|") else request
        if game.battle.winner != Winner.UNDECIDED:
            break
        if request and not request.wait:
            observation, choices = observers[side].observe(request), legal_choices(request, format)
            game.choose(side, (await agents[side].decide(observation, choices, _UNHURRIED)).choice.command)
    return first_side_score(game.battle) - game.luck


async def play_block(format: Format, seed: int, iterations: int, folder: Path) -> dict[str, float]:
    """By part, the mean score of the player that lacked it."""
    whole = choose_network("on", format.gen)
    assert whole
    scores: dict[str, list[float]] = {part: [] for part in STAND_INS}
    for pair_seed, lacks in enumerate(_BLOCK, seed * len(_BLOCK)):
        players = [
            (
                ForewarnOptions(iterations=iterations, network=network_lacking(it, whole, folder)),
                "beliefs" not in it,
            )
            for it in (lacks, set(STAND_INS) - lacks)
        ]
        first, swapped = [await first_side_skill(format, pair_seed, it) for it in (players, players[::-1])]
        score = (first + 1 - swapped) / 2
        for part in STAND_INS:
            scores[part].append(score if part in lacks else 1 - score)
    return {part: statistics.fmean(each) for part, each in scores.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument(
        "--format",
        default="gen9randombattle",
        choices=[key for key, it in FORMATS.items() if not it.picked_size],
        metavar="FORMAT",
    )
    parser.add_argument("--games", type=int, default=400)
    parser.add_argument("--iterations", type=int, default=600)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    per_block, blocks = 2 * len(_BLOCK), []
    with tempfile.TemporaryDirectory() as folder, one_blas_thread():
        for block in range(max(args.games // per_block, 2)):
            seed = args.seed * 1_000_000 + block
            blocks.append(asyncio.run(play_block(FORMATS[args.format], seed, args.iterations, Path(folder))))
            print(f"{per_block * len(blocks)} games", end="\r", file=sys.stderr)
    print(f"The player that lacks a part, in {per_block * len(blocks)} games, with the luck taken off:")
    for part, stand_in in STAND_INS.items():
        print(f"  {part:8} {estimate([it[part] for it in blocks])}  with {stand_in}")


if __name__ == "__main__":
    main()
