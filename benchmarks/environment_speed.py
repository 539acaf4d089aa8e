"""Steps a second of our parallel environment beside poke-env's on a local server, with random actions."""

import argparse
import asyncio
import random
import time
from typing import Any

import numpy as np
from gymnasium.spaces import Box
from poke_env.environment import SinglesEnv
from poke_env.ps_client import ServerConfiguration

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


def steps_per_second(env: Any, seconds: float) -> float:
    rng, steps, start = random.Random(1), 0, time.perf_counter()
    while time.perf_counter() - start < seconds:
        seen, _ = env.reset()
        while env.agents:
            actions = {agent: rng.choice(seen[agent]["action_mask"].nonzero()[0]) for agent in env.agents}
            seen, *_ = env.step(actions)
            steps += 1
    return steps / (time.perf_counter() - start)


def compare(url: str, seconds: float) -> None:
    theirs = Bare(battle_format=FORMAT, server_configuration=ServerConfiguration(url, ""), strict=False)
    rates = []
    for env in (ParallelBattleEnv(FORMAT), theirs):
        steps_per_second(env, seconds / 2)
        rates.append(steps_per_second(env, seconds))
        env.close()
    print(f"Forewarn {rates[0]:,.0f} steps/s, poke-env {rates[1]:,.0f}: {rates[0] / rates[1]:.0f} times")


async def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10)
    seconds = parser.parse_args().seconds
    async with LocalServer() as server:
        await asyncio.to_thread(compare, server.url, seconds)


if __name__ == "__main__":
    asyncio.run(main())
