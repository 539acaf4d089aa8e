"""Self-play as arrays for other people's training code. Each side sees only its own lines."""

import asyncio
import io
import random
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bot.errors import ForewarnError
from bot.files import write_whole
from bot.lab.research.agent_side import AgentSide
from bot.lab.research.battle import dealt_battle
from bot.lab.research.encoding import SIZE, observation_vector
from bot.lab.training.job_pool import open_job_pool
from bot.play.agents.registry import make_agent
from bot.play.decider import Answer
from bot.play.tracker.request import legal_choices
from engine.choices import CHOICE_COUNT
from engine.formats import get_format
from sets_db.teams import Team

VERSION = 1
_COLUMNS: dict[str, tuple[type, tuple[int, ...]]] = {
    "observation": (np.float16, (SIZE,)),
    "action_mask": (np.int8, (CHOICE_COUNT,)),
    "choice": (np.int8, ()),
    "visits": (np.int32, (CHOICE_COUNT,)),
    "side": (np.int8, ()),
    "game": (np.int32, ()),
    "result": (np.int8, ()),
}
_Table = dict[str, NDArray[Any]]


@dataclass(frozen=True)
class SelfPlay:
    format_id: str
    agent: str
    think_ms: int
    seed: int
    teams: Sequence[Team | None]


async def write_self_play(
    run: SelfPlay, games: int, out: Path, jobs: int | None, scheduler: str | None, done: Callable[[int], None]
) -> int:
    """Returns the number of decisions. An interrupted run writes the games that it finished."""
    tables: dict[int, _Table] = {}

    def record(game: int, table: _Table) -> None:
        tables[game] = table
        done(len(tables))

    try:
        async with open_job_pool(jobs, scheduler) as pool:
            await pool.run(((game, partial(play_game, run, game)) for game in range(games)), record)
    finally:
        if tables:
            _save(run, [tables[game] for game in sorted(tables)], out)
    return sum(len(table["game"]) for table in tables.values())


def _save(run: SelfPlay, tables: list[_Table], out: Path) -> None:
    arrays: dict[str, Any] = {name: np.concatenate([it[name] for it in tables]) for name in _COLUMNS}
    file = io.BytesIO()
    np.savez_compressed(file, version=VERSION, format=run.format_id, agent=run.agent, **arrays)
    write_whole(out, file.getvalue())


def play_game(run: SelfPlay, game: int) -> _Table:
    # On a thread of its own, since the job's process already runs an event loop.
    with ThreadPoolExecutor(1) as thread:
        rows = thread.submit(asyncio.run, _play(run, game)).result()
    return {
        name: np.array([row[name] for row in rows], kind).reshape(-1, *shape)
        for name, (kind, shape) in _COLUMNS.items()
    }


async def _play(run: SelfPlay, game: int) -> list[dict[str, Any]]:
    rng = random.Random(f"{run.seed} {game}")
    battle = dealt_battle(get_format(run.format_id), [run.teams] * 2, rng)
    agents = [make_agent(run.agent, workers=0, seed=rng.getrandbits(32)) for _ in range(2)]
    sides = [AgentSide(agent, battle, side, run.think_ms) for side, agent in enumerate(agents)]
    rows: list[dict[str, Any]] = []
    try:
        while not battle.over:
            answers = [await side.answer() for side in sides]
            rows += [_row(it) | {"side": side, "game": game} for side, it in enumerate(answers) if it]
            first, second = (it.decision.choice if it else None for it in answers)
            battle.step(first, second)
    finally:
        for agent in agents:
            await agent.close()
    winner = battle.winner
    return [row | {"result": 0 if winner is None else 1 if winner == row["side"] else -1} for row in rows]


def _row(answer: Answer) -> dict[str, Any]:
    observation, decision = answer.observation, answer.decision
    if observation is None or decision.fallback:
        raise ForewarnError(f"the agent did not decide: {decision.fallback}")
    shares = {it.label: it.share for it in decision.candidates}
    mask, visits = [0] * CHOICE_COUNT, [0] * CHOICE_COUNT
    for choice in legal_choices(answer.request, observation.format):
        mask[choice.code] = 1
        visits[choice.code] += round(shares.pop(choice.label, 0.0) * decision.iterations)
    vector = observation_vector(observation)
    return {"observation": vector, "action_mask": mask, "choice": decision.choice.code, "visits": visits}
