"""Challenge games, four at a time, under the public server's limits on messages and battles."""

import asyncio
import contextlib
import sys

from benchmarks.soak.audit import FORMAT, Plan, Report, stop_and_audit
from benchmarks.soak.bot_process import BotProcess
from benchmarks.soak.opponent import Opponent
from benchmarks.soak.proxy import FaultyProxy
from bot.client.local.server import LocalServer

# One more than the bot has seats, so that someone is always queueing.
_FOES = 5
_CHALLENGE_GAP = 11.0


async def run(plan: Plan, most_turns: int = 1000) -> Report:
    """The foes give up a game after `most_turns`."""
    if sys.platform == "darwin":
        raise SystemExit("this run needs the loopback addresses 127.0.0.2 to 127.0.0.6, which macOS lacks")
    talkative = {"play.greeting": "Hello, and good luck!", "play.sign_off": "Good game."}
    async with LocalServer(throttle=True) as server, contextlib.AsyncExitStack() as stack:
        proxy = await stack.enter_async_context(FaultyProxy(server.url))
        settings = plan.settings(proxy.url) | talkative | {"throttle": True, "ladder.enabled": False}
        bot = await stack.enter_async_context(BotProcess(plan.folder, settings))
        # The limit on battles goes by address, and the foes must not spend the bot's share.
        foes = [
            await stack.enter_async_context(
                Opponent(server.url, f"Challenger {number}", paced=True, address=f"127.0.0.{number + 2}")
            )
            for number in range(min(_FOES, plan.games))
        ]
        tickets = iter(range(plan.games))

        async def challenge(foe: Opponent) -> None:
            for played, _ in enumerate(tickets):
                gap = asyncio.create_task(asyncio.sleep(_CHALLENGE_GAP))
                foe.send(f"/challenge {bot.name}, {FORMAT}")
                await _see_out(foe, played + 1, most_turns)
                if sum(len(each.games) for each in foes) < plan.games:
                    await gap
                gap.cancel()

        await asyncio.gather(*map(challenge, foes))
        noticed = (await bot.metrics())["forewarn_dropped_messages_total"]
        report = await stop_and_audit(bot, foes, plan)
        await asyncio.gather(*(foe.catch_up() for foe in foes))
    said = [f"[bot] {text}" for text in talkative.values()]
    heard = sum(game.chat == said for foe in foes for game in foe.games.values())
    failures = {
        "messages_dropped": max(proxy.complaints, int(noticed)),
        "games_with_lost_chat": plan.games - heard,
    }
    return Report(report.figures, report.failures | failures)


async def _see_out(foe: Opponent, games: int, most_turns: int) -> None:
    await foe.until(lambda: foe.finished >= games or any(game.turn > most_turns for game in foe.running))
    for game in foe.running:
        foe.send("/forfeit", game.room)
    await foe.until(lambda: not foe.running)
