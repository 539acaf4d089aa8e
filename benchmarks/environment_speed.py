"""Steps a second of our parallel environment beside poke-env's on a local server, with random actions."""

import argparse
import asyncio
import os
import random
import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import psutil
from gymnasium.spaces import Box
from poke_env.environment import SinglesEnv
from poke_env.ps_client import ServerConfiguration

from bot.lab.arena.processes import cpu_seconds
from forewarn import LocalServer, ParallelBattleEnv

FORMAT = "gen9randombattle"


class Bare(SinglesEnv):
    """poke-env's environment at its quickest: it computes neither an observation nor a reward."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.observation_spaces = {agent: Box(0, 1, (1,)) for agent in self.possible_agents}

    def embed_battle(self, battle: Any) -> Any:
        return np.zeros(1, np.float32)

    def calc_reward(self, battle: Any) -> float:
        return 0.0


@dataclass
class Run:
    steps: int = 0
    seconds: float = 0.0
    # Of this process, and of it together with the server's.
    own_cpu: float = 0.0
    all_cpu: float = 0.0

    def play(self, env: Any, seconds: float, rng: random.Random) -> None:
        """Whole battles, with their resets."""
        family, own, start = cpu_seconds(os.getpid()), time.process_time(), time.perf_counter()
        while time.perf_counter() - start < seconds:
            seen, _ = env.reset()
            while env.agents:
                actions = {agent: rng.choice(seen[agent]["action_mask"].nonzero()[0]) for agent in env.agents}
                seen, *_ = env.step(actions)
                self.steps += 1
        self.seconds += time.perf_counter() - start
        self.own_cpu += time.process_time() - own
        self.all_cpu += cpu_seconds(os.getpid()) - family


CLOCKS = {
    "by the clock": "seconds",
    "of CPU, with the server": "all_cpu",
    "of CPU, in Python alone": "own_cpu",
}


def compare(url: str, seconds: float, rounds: int) -> None:
    theirs = Bare(battle_format=FORMAT, server_configuration=ServerConfiguration(url, ""), strict=False)
    envs, rng = (ParallelBattleEnv(FORMAT), theirs), random.Random(1)
    # Node compiles its hot code, and we fill our caches.
    for env in envs:
        Run().play(env, 3 * seconds, rng)
    # They take turns, so that a change in the machine's load falls on both.
    pairs = [(Run(), Run()) for _ in range(rounds)]
    for pair in pairs:
        for env, run in zip(envs, pair, strict=True):
            run.play(env, seconds, rng)
    for env in envs:
        env.close()
    for name, clock in CLOCKS.items():
        ours, other = (rate(runs, clock) for runs in zip(*pairs, strict=True))
        ratios = [rate([one], clock) / rate([two], clock) for one, two in pairs]
        print(
            f"Steps a second {name}: Forewarn {ours:,.0f}, poke-env {other:,.0f}, "
            f"{ours / other:.0f} times ({min(ratios):.0f} to {max(ratios):.0f} by round)"
        )
    print(f"Load {psutil.getloadavg()[0]:.1f} on {os.cpu_count()} cores")


def rate(runs: Sequence[Run], clock: str) -> float:
    return sum(run.steps for run in runs) / sum(getattr(run, clock) for run in runs)


async def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=4, help="for each side in a round")
    parser.add_argument("--rounds", type=int, default=6)
    options = parser.parse_args()
    async with LocalServer() as server:
        await asyncio.to_thread(compare, server.url, options.seconds, options.rounds)


if __name__ == "__main__":
    asyncio.run(main())
