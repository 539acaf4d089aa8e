"""Ladder games, four at a time, timer on, while the link, the workers and the bot are made to fail."""

import asyncio
import contextlib
import itertools
import random
from collections import Counter
from collections.abc import Sequence

import psutil

from benchmarks.soak.audit import FORMAT, Plan, Report, stop_and_audit
from benchmarks.soak.bot_process import BotProcess
from benchmarks.soak.opponent import Opponent
from benchmarks.soak.proxy import FaultyProxy
from bot.client.local.server import LocalServer

# Longer than the bot's keep-alive, so it gives the link up while the server still holds its name.
_DEAD_LINK_SECONDS = 22.0


class _Saboteur:
    """Each fault says whether it found anything to do."""

    def __init__(self, bot: BotProcess, proxy: FaultyProxy, foe: Opponent, rng: random.Random) -> None:
        self._bot, self._proxy, self._foe, self._random = bot, proxy, foe, rng

    async def cut(self) -> bool:
        logins = self._bot.read_log()["logged in"]
        self._proxy.cut()
        await self._bot.until_logged("logged in", logins + 1)
        return True

    async def stall(self) -> bool:
        await self._proxy.stall(self._random.uniform(0.5, 2.0))
        return True

    async def dead_link(self) -> bool:
        await self._proxy.stall(_DEAD_LINK_SECONDS)
        return True

    async def outage(self) -> bool:
        self._proxy.refusing = True
        coming_back = asyncio.create_task(self.cut())
        self._forfeit_one()
        await asyncio.sleep(self._random.uniform(0.5, 3.0))
        self._proxy.refusing = False
        return await coming_back

    async def kill_worker(self) -> bool:
        with contextlib.suppress(psutil.Error, IndexError):
            self._random.choice(self._bot.workers()).kill()
            return True
        return False

    async def freeze_worker(self) -> bool:
        frozen = self._bot.workers()[:1]
        for worker in frozen:
            with contextlib.suppress(psutil.Error):
                worker.suspend()
                # A frozen process cannot notice that the bot is gone, so it is the bot that must end it.
                while worker in self._bot.workers() and self._foe.running:  # noqa: ASYNC110
                    await asyncio.sleep(0.2)
        return bool(frozen)

    async def kill_bot(self) -> bool:
        await self._bot.kill()
        self._forfeit_one()
        await self._bot.start()
        return True

    def _forfeit_one(self) -> None:
        """So that a game ends while the bot is away."""
        for game in [game for game in self._foe.running if game.turn > 3][:1]:
            self._foe.send("/forfeit", game.room)


QUICK_FAULTS = ("cut", "kill_worker", "kill_bot", "stall", "outage")
_ALL_FAULTS = (*QUICK_FAULTS, "freeze_worker", "dead_link")


async def run(plan: Plan, faults: Sequence[str] = (), turns_apart: int = 100) -> Report:
    """`faults` come once each, or else all kinds over and over, about `turns_apart` turns of play apart."""
    done: Counter[str] = Counter()
    rng = random.Random(plan.seed)
    async with (
        LocalServer() as server,
        FaultyProxy(server.url) as proxy,
        Opponent(server.url, "Sparring") as foe,
        BotProcess(plan.folder, plan.settings(proxy.url) | {"challenges.enabled": False}) as bot,
    ):
        saboteur = _Saboteur(bot, proxy, foe, rng)

        async def sabotage() -> None:
            for name in faults or itertools.cycle(_ALL_FAULTS):
                due = _turns(foe) + turns_apart * rng.uniform(0.5, 1.5)
                await foe.until(lambda: _turns(foe) >= due or foe.finished >= plan.games)  # noqa: B023
                if foe.finished >= plan.games:
                    return
                done[name] += await getattr(saboteur, name)()

        await asyncio.gather(foe.ladder(FORMAT, plan.games), sabotage())
        await foe.until(lambda: foe.finished >= plan.games)
        report = await stop_and_audit(bot, [foe], plan)
    timed = sum(game.timer_on for game in foe.games.values())
    return Report(report.figures | {"games_with_timer": timed, "faults": dict(done)}, report.failures)


def _turns(foe: Opponent) -> int:
    return sum(game.turn for game in foe.games.values())
