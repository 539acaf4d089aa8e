"""One process plays many games; its memory at the end is compared with that after a tenth of them."""

import asyncio
import sys

from benchmarks.soak.audit import FORMAT, Plan, Report, stop_and_audit
from benchmarks.soak.bot_process import BotProcess
from benchmarks.soak.opponent import Opponent
from bot.client.local.server import LocalServer

_MOST_GROWTH = 0.10


async def run(plan: Plan) -> Report:
    samples = {}
    async with (
        LocalServer() as server,
        Opponent(server.url, "Sparring") as foe,
        BotProcess(plan.folder, plan.settings(server.url) | {"challenges.enabled": False}) as bot,
    ):
        searching = asyncio.create_task(foe.ladder(FORMAT, plan.games))
        for games in (max(1, plan.games * tenth // 10) for tenth in range(1, 11)):
            await foe.until(lambda: foe.finished >= games)  # noqa: B023
            samples[games] = bot.memory()
            print(f"after {games} games: {samples[games]}", file=sys.stderr)
        await searching
        report = await stop_and_audit(bot, [foe], plan)
    first, last = samples[min(samples)], samples[max(samples)]
    growth = last["total"] / first["total"] - 1
    figures = {"megabytes_after_a_tenth": first, "megabytes_at_the_end": last, "growth": round(growth, 4)}
    return Report(report.figures | figures, report.failures | {"grew_too_much": int(growth > _MOST_GROWTH)})
