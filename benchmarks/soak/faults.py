"""Ladder games, four at a time, timer on, while the link, the server and the bot are made to fail."""

import asyncio
import contextlib
import itertools
import random
from collections import Counter
from collections.abc import Sequence

import psutil

from benchmarks.soak.audit import Plan, Report, stop_and_audit
from benchmarks.soak.bot_process import BotProcess
from benchmarks.soak.memory import watch_memory
from benchmarks.soak.opponent import Opponent
from benchmarks.soak.proxy import FaultyProxy
from benchmarks.soak.server import RestartableServer
from engine.formats import FORMATS
from sets_db.teams import load_teams

# Longer than the bot's keep-alive, so it gives the link up while the server still holds its name.
_DEAD_LINK_SECONDS = 22.0
# For what the server said last to reach both players, so that they agree on which games were still open.
_SETTLING_SECONDS = 1.0


class _Saboteur:
    """Each fault says whether it found anything to do."""

    def __init__(
        self,
        bot: BotProcess,
        server: RestartableServer,
        proxy: FaultyProxy,
        foe: Opponent,
        rng: random.Random,
    ) -> None:
        self._bot, self._server, self._proxy, self._foe, self._random = bot, server, proxy, foe, rng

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

    async def restart_server(self, *, restore: bool = True) -> bool:
        await self._server.freeze()
        await asyncio.sleep(_SETTLING_SECONDS)
        await self._foe.catch_up()
        for game in self._foe.running:
            game.lost, game.restored = not restore, restore
        logins, self._proxy.refusing = self._bot.read_log()["logged in"], True
        await self._server.restart(restore=restore)
        self._proxy.refusing = False
        await self._foe.reconnect()
        await self._bot.until_logged("logged in", logins + 1)
        return True

    async def crash_server(self) -> bool:
        return await self.restart_server(restore=False)

    def _forfeit_one(self) -> None:
        """So that a game ends while the bot is away."""
        for game in [game for game in self._foe.running if game.turn > 3][:1]:
            self._foe.send("/forfeit", game.room)


QUICK_FAULTS = ("cut", "kill_worker", "kill_bot", "stall", "outage")
_LINK_FAULTS = ("cut", "stall", "outage")
# These leave the bot's processes alone.
OUTSIDE_FAULTS = (*_LINK_FAULTS, "restart_server", *_LINK_FAULTS, "dead_link", *_LINK_FAULTS, "crash_server")
ALL_FAULTS = (
    "kill_bot",
    "kill_worker",
    *OUTSIDE_FAULTS[:6],
    "kill_bot",
    "freeze_worker",
    *OUTSIDE_FAULTS[6:],
)


async def run(plan: Plan, faults: Sequence[str] = ALL_FAULTS, turns_apart: int = 150) -> Report:
    """`faults` come in their order, over and over, about `turns_apart` turns of play apart."""
    done: Counter[str] = Counter()
    rng = random.Random(plan.seed)
    teams = {
        name: "" if FORMATS[name].random_teams else load_teams(None, name)[0].packed for name in plan.formats
    }
    ladder = {"challenges.enabled": False, "ladder.formats": plan.formats}
    async with (
        RestartableServer() as server,
        FaultyProxy(server.url) as proxy,
        Opponent(server.url, "Sparring") as foe,
        BotProcess(plan.folder, plan.settings(proxy.url) | ladder) as bot,
    ):
        saboteur = _Saboteur(bot, server, proxy, foe, rng)

        async def sabotage() -> None:
            for name in itertools.cycle(faults):
                due = _turns(foe) + turns_apart * rng.uniform(0.5, 1.5)
                await foe.until(lambda: _turns(foe) >= due or foe.finished >= plan.games)  # noqa: B023
                if foe.finished >= plan.games:
                    return
                done[name] += await getattr(saboteur, name)()

        watching = [watch_memory(bot, foe, plan.games)] if set(faults) <= set(OUTSIDE_FAULTS) else []
        _, _, *memory = await bot.outlive(
            asyncio.gather(foe.keep_searching(teams, plan.games), sabotage(), *watching)
        )
        await bot.outlive(foe.until(lambda: not foe.running))
        report = await stop_and_audit(bot, [foe], plan)
    timed = sum(game.timer_on for game in foe.games.values())
    report |= Report({"games_with_timer": timed, "faults": dict(done)}, {})
    return report | memory[0] if memory else report


def _turns(foe: Opponent) -> int:
    return sum(game.turn for game in foe.games.values())
