"""One process plays many games; its memory at the end is compared with that after a tenth of them."""

import asyncio
import sys

from benchmarks.soak.audit import FORMAT, Plan, Report, stop_and_audit
from benchmarks.soak.bot_process import BotProcess
from benchmarks.soak.opponent import Opponent
from bot.client.local.server import LocalServer

_MOST_GROWTH = 0.10


async def run(plan: Plan) -> Report:
    async with (
        LocalServer() as server,
        Opponent(server.url, "Sparring") as foe,
        BotProcess(plan.folder, plan.settings(server.url) | {"challenges.enabled": False}) as bot,
    ):
        _, growth = await asyncio.gather(foe.ladder(FORMAT, plan.games), watch_memory(bot, foe, plan.games))
        return await stop_and_audit(bot, [foe], plan) | growth


async def watch_memory(bot: BotProcess, foe: Opponent, games: int) -> Report:
    """The resident megabytes of the bot and its workers after each tenth of the games."""
    samples = []
    for due in (max(1, games * tenth // 10) for tenth in range(1, 11)):
        await foe.until(lambda: foe.finished >= due)  # noqa: B023
        samples.append(bot.memory()["total"])
        print(f"after {due} games: {samples[-1]} MB", file=sys.stderr)
    growth = samples[-1] / samples[0] - 1
    figures = {"memory": [{"megabytes_by_tenth": samples, "growth": round(growth, 4)}]}
    return Report(figures, {"grew_too_much": int(growth > _MOST_GROWTH)})
