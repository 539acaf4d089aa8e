"""One game between a person and the bot.

Each choice is saved as it is made, so the game can be played again up to where it stopped. The bot's team and
its reasons reach the stored games, and so the API, only once it is over.
"""

import asyncio
import contextlib
import json
import time
from functools import partial

from bot.app.store.records import GameRecord
from bot.app.store.store import Store
from bot.app.web.display.games import BOT_NAME
from bot.app.web.play.menu import NO_MENU
from bot.app.web.play.saved import Step, forget, save_step
from bot.app.web.play.seats import BOT, PERSON, BotSeat, PersonSeat
from bot.app.web.play.setup import Plan, agent_spec
from bot.app.web.play.simulator import Simulator
from bot.app.web.site import OUR_FAULT, Json, RequestError, Site
from bot.client.showdown.address import LOCAL_URL
from bot.client.showdown.protocol import user_id
from bot.errors import ForewarnError
from bot.logs import get_logger
from bot.play.agents.base import Agent
from bot.play.agents.registry import make_agent
from bot.play.decider import get_ready
from engine.formats import get_format
from sets_db.errors import SetsError

log = get_logger(__name__)

# A person who walks away for this long has forfeited.
IDLE_SECONDS = 1800.0
_FORFEIT = "forfeit"
_UNSEATED = {"board": None, "log": [], "rqid": None, **NO_MENU, "notice": "", "result": None}


class Game:
    """It begins by playing `steps` again."""

    _seats: tuple[PersonSeat, BotSeat]
    _simulator: Simulator

    def __init__(self, site: Site, game_id: str, plan: Plan, steps: list[Step]) -> None:
        self._site = site
        self._id = game_id
        self._plan = plan
        self._spec = agent_spec(site, plan.agent)
        self._steps = steps
        # The protocol needs two names that differ and hold no bar.
        is_usable = user_id(plan.name) not in ("", user_id(BOT_NAME)) and "|" not in plan.name
        self._names = plan.name if is_usable else "Guest", BOT_NAME
        self._arrived: asyncio.Queue[Step] = asyncio.Queue()
        self._news = asyncio.Event()
        # A page that outlives a restart must find the version risen.
        self._version = time.time_ns() // 1_000_000
        self._shown: Json = _UNSEATED
        self._stored_as: int | None = None
        self._error = ""

    @property
    def state(self) -> str:
        if self._error or self._stored_as is not None:
            return "failed" if self._error else "over"
        return "starting" if self._shown is _UNSEATED else "playing"

    def view(self) -> Json:
        setup = {"format": self._plan.format, "agent": self._plan.agent, "think_ms": self._plan.think_ms}
        outcome = {"game": self._stored_as, "error": self._error}
        return {"version": self._version, "state": self.state, **setup, **self._shown, **outcome}

    async def wait_past(self, version: int, seconds: float) -> None:
        if self._version <= version:
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(self._news.wait(), seconds)

    async def wait_while(self, state: str) -> None:
        while self.state == state:
            await self._news.wait()

    def choose(self, rqid: int, command: str) -> None:
        commands = [choice["command"] for choice in self._shown["choices"]]
        if rqid != self._shown["rqid"] or not commands or self._error:
            raise RequestError(409, "that choice is no longer open")
        if command not in commands:
            raise RequestError(400, f"{command!r} is not one of the choices")
        self._seats[PERSON].answer(command)
        self._arrived.put_nowait(Step(PERSON, command, self._turn))
        self._show(self._shown | NO_MENU | {"notice": ""})

    def forfeit(self) -> None:
        if self.state != "playing" or self._shown["result"]:
            raise RequestError(409, "the game is not running")
        self._arrived.put_nowait(Step(PERSON, _FORFEIT, self._turn))

    @property
    def _turn(self) -> int:
        return self._seats[PERSON].transcript.turn

    def _show(self, shown: Json) -> None:
        self._shown = shown
        self._version += 1
        self._news.set()
        self._news = asyncio.Event()

    async def run(self) -> None:
        try:
            async with contextlib.AsyncExitStack() as resources:
                # Beside a bot that has games of its own, this one takes a single core.
                agent = make_agent(self._spec, workers=1 if self._site.feed else self._site.workers)
                resources.push_async_callback(agent.close)
                self._simulator = Simulator(self._plan, self._names)
                resources.push_async_callback(asyncio.to_thread, self._simulator.close)
                await self._resume(agent)
                await self._play()
            self._stored_as = await self._site.use_store(self._store, create=True)
        except (ForewarnError, SetsError, RequestError) as error:
            self._error = str(error)
        except Exception:
            log.exception("a game in the page failed")
            self._error = OUR_FAULT
        self._show(self._shown)

    async def _resume(self, agent: Agent) -> None:
        person, bot = self._names
        self._seats = PersonSeat(self._plan, person, agent), BotSeat(self._plan, BOT, bot, agent)
        await get_ready(agent, [get_format(self._plan.format)])
        self._tell(await asyncio.to_thread(self._simulator.start))
        for step in self._steps:
            seat = self._seats[step.side]
            if step.command != _FORFEIT and step.command not in [it.command for it in seat.choices()]:
                raise ForewarnError("this game cannot be resumed, as the simulator now plays it differently")
            await seat.catch_up()
            seat.answer(step.command)
            await self._take(step)

    async def _play(self) -> None:
        """The bot thinks while the person does."""
        bot = self._seats[BOT]
        thinking: asyncio.Task[None] | None = None
        try:
            await self._show_person()
            while not bot.transcript.result:
                if bot.choices() and (thinking is None or thinking.done()):
                    thinking = asyncio.create_task(self._think())
                step = await self._next_step()
                save = partial(save_step, game_id=self._id, number=len(self._steps), step=step)
                await self._site.use_store(save, create=True)
                self._steps.append(step)
                if await self._take(step):
                    await self._show_person()
        finally:
            if thinking:
                thinking.cancel()
                await asyncio.gather(thinking, return_exceptions=True)

    async def _think(self) -> None:
        bot = self._seats[BOT]
        decision = await bot.decide(self._plan.think_ms)
        bot.answer(decision.command)
        self._arrived.put_nowait(Step(BOT, decision.command, decision.turn, decision))

    async def _next_step(self) -> Step:
        try:
            return await asyncio.wait_for(self._arrived.get(), IDLE_SECONDS)
        except TimeoutError:
            return Step(PERSON, _FORFEIT, self._turn)

    async def _take(self, step: Step) -> bool:
        """Whether the person was told anything."""
        if step.command == _FORFEIT:
            lines = [[f"|-message|{self._names[PERSON]} forfeited.", f"|win|{BOT_NAME}"]] * 2
        else:
            lines = await asyncio.to_thread(self._simulator.choose, step.side, step.command)
        self._tell(lines)
        return bool(lines[PERSON])

    def _tell(self, lines: list[list[str]]) -> None:
        for seat, told in zip(self._seats, lines, strict=True):
            seat.hear(told)

    async def _show_person(self) -> None:
        self._show(await self._seats[PERSON].view())

    def _store(self, store: Store) -> int:
        plan, (person, bot) = self._plan, self._seats
        picks = next((it.command for it in self._steps if it.side == PERSON and it.command != _FORFEIT), "")
        notes = {
            "think_ms": plan.think_ms,
            "experience": plan.experience,
            "opponent_team": plan.team_names[PERSON],
            "opponent_packed_team": plan.packed_teams[PERSON],
            "opponent_picks": picks if person.format.picked_size else None,
            "opponent_request": None if plan.packed_teams[PERSON] else json.loads(person.first_request),
        }
        battle = f"battle-{plan.format}-{int(self._id, 16) % 10**9}"
        game = GameRecord(
            account=user_id(BOT_NAME),
            battle=battle,
            started_at=plan.started_at,
            server=LOCAL_URL,
            room=battle,
            format=plan.format,
            source="play",
            side=bot.transcript.side,
            opponent=plan.name,
            opponent_id=user_id(plan.name),
            agent=self._spec,
            team=plan.team_names[BOT],
            packed_team=plan.packed_teams[BOT],
            turns=bot.transcript.turn,
            result=bot.transcript.result,
            ending=bot.transcript.ending,
            ended_at=time.time(),
            closed=True,
            notes={name: value for name, value in notes.items() if value},
        )
        with store.transaction():
            store.save_game(game, "\n".join(bot.transcript.lines))
            for step in self._steps:
                if step.decision:
                    store.save_decision(game.key, step.decision)
            forget(store, self._id)
            return store.id_of(game.key)
