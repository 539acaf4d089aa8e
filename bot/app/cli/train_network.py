"""`forewarn train forewarn`."""

import asyncio
import json
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import typer

from bot.app.cli.progress import progress_bar
from bot.client.local.interrupts import stop_on_signal
from bot.errors import ForewarnError
from bot.files import write_whole
from bot.lab.arena.reports import check_writable
from bot.lab.training.checkpoints import Checkpoints, Round
from bot.lab.training.job_pool import open_job_pool
from bot.play.network.network import Network, choose_network
from engine.formats import Format

if TYPE_CHECKING:
    from bot.lab.training.rounds import Trainer

_BAR_WIDTH = 40
_HEADING = f"{'Games':>9}  Result loss  Policy loss  Against the best so far"


class Flags(NamedTuple):
    games: int
    round_games: int
    test_games: int
    iterations: int
    seed: int
    start: str
    resume: Path
    out: Path
    jobs: int | None
    scheduler: str | None
    as_json: bool


def train_network(format: Format, flags: Flags) -> None:
    if not (find_spec("jax") and find_spec("optax")):
        raise ForewarnError("this needs JAX and Optax: install Forewarn with its extra, as 'forewarn[train]'")
    from bot.lab.training.rounds import Plan, Trainer

    start = choose_network(flags.start, format.gen, any_gen=True)
    plan = Plan(format, flags.games, flags.round_games, flags.test_games, flags.iterations, flags.seed)
    with Checkpoints(flags.resume, format.id, flags.seed) as checkpoints, progress_bar() as progress:
        check_writable(flags.out)
        if start and not checkpoints.record.rounds:
            checkpoints.save_network(0, Network(format.gen, start.traits, start.parameters, start.training))
        trainer = Trainer(plan, checkpoints, progress)
        interrupted = asyncio.run(stop_on_signal(_train(trainer, checkpoints.record.rounds, flags)))
        best = trainer.best()
    if best:
        write_whole(flags.out, best.to_bytes())
    if flags.as_json:
        print(json.dumps(checkpoints.record.model_dump() | {"model": str(flags.out) if best else None}))
    elif best:
        print(f"Wrote {flags.out}. Play it as forewarn:network={flags.out}")
    else:
        print("No network has beaten the hand-written evaluation yet. Raise --games to carry on.")
    if interrupted:
        print("Interrupted; the same command carries on.", file=sys.stderr)
        raise typer.Exit(130)


async def _train(trainer: "Trainer", rounds: list[Round], flags: Flags) -> None:
    screen = sys.stderr if flags.as_json else sys.stdout

    def show(it: Round) -> None:
        losses = f"{it.result_loss:11.4f}  {it.policy_loss:11.4f}"
        score = f"{it.score:6.1%} ± {it.margin:5.1%} {'kept' if it.promoted else '    '}"
        bar = "#" * round(it.score * _BAR_WIDTH)
        print(f"{it.games:>9,}  {losses}  {score}  {bar}".rstrip(), file=screen, flush=True)

    print(_HEADING, file=screen, flush=True)
    for finished in rounds:
        show(finished)
    async with open_job_pool(flags.jobs, flags.scheduler) as pool:
        await trainer.train(pool, show)
