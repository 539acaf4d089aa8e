"""How quickly each view of the web page answers over a large store: python -m benchmarks.web_views"""

import argparse
import asyncio
import random
import statistics
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import aiohttp

from bot.app.service.settings import WebSettings
from bot.app.store.store import Store
from bot.app.web.app import make_site, serving
from bot.app.web.site import Site

_REPEATS = 7
# Only these keep their log and decisions, which are found by the game's id alone.
_WHOLE_GAMES = 200
_OPPONENTS = 5000


async def play_one_game(session: aiohttp.ClientSession) -> None:
    async with session.post("/api/play", json={"think_ms": 50}) as started:
        path = f"/api/play/{(await started.json())['id']}"
    view = {"version": -1, "state": "starting"}
    while view["state"] in ("starting", "playing"):
        async with session.get(path, params={"after": view["version"]}) as response:
            view = await response.json()
        if choices := view["choices"]:
            move = {"rqid": view["rqid"], "command": random.choice(choices[:4])["command"]}
            (await session.post(f"{path}/choose", json=move, raise_for_status=False)).release()
    if view["error"]:
        raise SystemExit(view["error"])


def multiply(path: Path, games: int) -> None:
    """Copy the store's first game until there are `games`."""
    rng, rating = random.Random(0), 1000
    with Store(path, create=True) as store, store.transaction():
        first, log, decisions = store.game(1), store.log(1), store.decisions(1)
        assert first
        for number in range(1, games):
            won = rng.random() < 1 / (1 + 10 ** ((rating - 1900) / 400))
            before, rating = rating, rating + (12 if won else -12)
            name, when = f"Player{rng.randrange(_OPPONENTS)}", first.started_at - 300 * (games - number)
            ratings = {"rating_before": before, "rating_after": rating, "result": "win" if won else "loss"}
            game = replace(first, source="ladder", started_at=when, ended_at=when + 200, **ratings)
            game = replace(game, opponent=name, opponent_id=name.lower())
            is_whole = games - number <= _WHOLE_GAMES
            store.save_game(game, log if is_whole else None)
            for decision in decisions if is_whole else ():
                store.save_decision(game.key, decision)


async def measure(path: Path, games: int) -> None:
    views = {
        "History": ["/api/filters", "/api/stats", "/api/games"],
        "History, last page": ["/api/stats", f"/api/games?page={games // 25}"],
        "History, filtered": ["/api/stats?result=loss", "/api/games?result=loss"],
        "Review": [f"/api/games/{games}"],
        "Play": ["/api/play", "/api/trials"],
    }
    async with (
        serving(make_site(Site(path)), WebSettings(port=0)) as url,
        aiohttp.ClientSession(url, raise_for_status=True) as session,
    ):
        await play_one_game(session)
        multiply(path, games)
        for view, routes in views.items():
            times, cpu_before = [], time.process_time()
            for _ in range(_REPEATS):
                began = time.perf_counter()
                for route in routes:
                    await (await session.get(route)).read()
                times.append(1000 * (time.perf_counter() - began))
            cpu = 1000 * (time.process_time() - cpu_before) / _REPEATS
            waits = f"median {statistics.median(times):.0f} ms, longest {max(times):.0f} ms"
            print(f"{view}: {waits}, mean CPU time {cpu:.0f} ms")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--games", type=int, default=100_000)
    with tempfile.TemporaryDirectory() as folder:
        asyncio.run(measure(Path(folder) / "games.db", parser.parse_args().games))
