"""The games of Play: those that run, those that wait in the store, and the last that ended."""

import asyncio
import secrets
from functools import partial

from bot.app.store.store import Store
from bot.app.web.play.game import Game
from bot.app.web.play.saved import Step, forget, save_plan, saved_plans, saved_steps
from bot.app.web.play.setup import Plan, Setup, make_plan
from bot.app.web.site import Json, RequestError, Site

MOST_UNFINISHED = 4
_MOST_KEPT = 20


class Games:
    def __init__(self, site: Site) -> None:
        self._site = site
        self._games: dict[str, Game] = {}
        self._tasks: set[asyncio.Task[None]] = set()
        self._one_at_a_time = asyncio.Lock()

    async def start(self, setup: Setup) -> str:
        plan = await asyncio.to_thread(make_plan, setup, self._site)
        async with self._one_at_a_time:
            if len(await self._site.use_store(saved_plans)) >= MOST_UNFINISHED:
                raise RequestError(
                    429, f"{MOST_UNFINISHED} games are unfinished; finish or forfeit one first"
                )
            game_id = secrets.token_hex(8)
            await self._site.use_store(partial(save_plan, game_id=game_id, plan=plan), create=True)
            self._run(game_id, plan, [])
            return game_id

    async def unfinished(self) -> list[Json]:
        """Oldest first."""
        return await self._site.use_store(_describe_unfinished)

    async def find(self, game_id: str) -> Game:
        """A game that is only in the store is resumed."""
        if game_id not in self._games:
            async with self._one_at_a_time:
                if game_id not in self._games:
                    self._run(game_id, *await self._site.use_store(partial(_load, game_id=game_id)))
        return self._games[game_id]

    async def watch(self, game_id: str, after: int, seconds: float) -> Json:
        game = await self.find(game_id)
        await game.wait_past(after, seconds)
        # Its failure is told once. Whoever asks again resumes it.
        if game.state == "failed" and self._games.get(game_id) is game:
            del self._games[game_id]
        return game.view()

    async def choose(self, game_id: str, rqid: int, command: str) -> None:
        game = await self.find(game_id)
        await game.wait_while("starting")
        game.choose(rqid, command)

    async def forfeit(self, game_id: str) -> None:
        """A game that cannot be played on is dropped, so that it does not hold a place for ever."""
        game = await self.find(game_id)
        await game.wait_while("starting")
        if game.state == "failed":
            self._games.pop(game_id, None)
            await self._site.use_store(partial(forget, game_id=game_id), create=True)
        else:
            game.forfeit()
            await game.wait_while("playing")

    async def close(self) -> None:
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)

    def _run(self, game_id: str, plan: Plan, steps: list[Step]) -> None:
        for old in [key for key, game in self._games.items() if game.state == "over"][:-_MOST_KEPT]:
            del self._games[old]
        game = self._games[game_id] = Game(self._site, game_id, plan, steps)
        task = asyncio.create_task(game.run())
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)


def _load(store: Store, game_id: str) -> tuple[Plan, list[Step]]:
    if (plan := saved_plans(store).get(game_id)) is None:
        raise RequestError(404, "that game is no longer here; a finished one is in the history")
    return plan, saved_steps(store, game_id)


def _describe_unfinished(store: Store) -> list[Json]:
    return [
        {
            "id": game_id,
            **{key: getattr(plan, key) for key in ("format", "agent", "think_ms", "name", "started_at")},
            "turn": max((step.turn for step in saved_steps(store, game_id)), default=0),
        }
        for game_id, plan in sorted(saved_plans(store).items(), key=lambda pair: pair[1].started_at)
    ]
